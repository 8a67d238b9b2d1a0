import type { Catalog } from '../catalog/catalog.ts';
import { nameFromFile } from '../catalog/name-from-file.ts';
import type { Scope } from '../catalog/scope.ts';
import { definingFile } from '../modules/types.ts';
import { traceMembers } from '../props/read-props.ts';
import { Diagnostic, unlessBroken } from '../shared/diagnostic.ts';
import type { ImportedName } from '../shared/estree.ts';
import { displayPath, stat } from '../shared/paths.ts';
import type { Plan } from './plan.ts';
import { findDefinition } from './variable-of-tag.ts';

function isPartialFile(file: string): boolean {
  return /\.mdx?$/.test(file);
}

/** The file behind each of these tags that we supply, and that is a `.md` or `.mdx` file. */
export async function findPartials(
  catalog: Catalog,
  plan: Plan,
  tags: string[],
): Promise<Map<string, string>> {
  const partials = new Map<string, string>();
  const supplied = [...plan.supplied.values()].map(({ resolved }) => definingFile(resolved.route));
  if (![...supplied, ...plan.imports.map(({ id }) => id)].some(isPartialFile)) return partials;
  for (const tag of new Set(tags)) {
    const { id = '' } = (await findDefinition(catalog, plan, tag)) ?? {};
    if (isPartialFile(id)) partials.set(tag, id);
  }
  return partials;
}

/** The same for the tags that an `.mdx` file imports itself. */
export async function findOwnPartials(
  { graph }: Catalog,
  file: string,
  imports: ImportedName[],
  tags: string[],
): Promise<Map<string, string>> {
  const partials = new Map<string, string>();
  for (const tag of new Set(tags)) {
    const [root, ...members] = tag.split('.');
    const found = imports.find(({ local }) => local === root);
    if (!found) continue;
    const path = found.name === null ? members : [found.name, ...members];
    const { id = '' } =
      (await traceMembers(graph, { specifier: found.specifier, importer: file, place: undefined }, path)) ??
      {};
    if (isPartialFile(id)) partials.set(tag, id);
  }
  return partials;
}

/** Whether a name of the options, or of the file's own scope, means this very file. */
export async function isSuppliedAsPartial(catalog: Catalog, scope: Scope, file: string): Promise<boolean> {
  const layers = [...scope.layers, ...(await catalog.listedLayers())];
  for (const candidates of layers
    .map(({ names }) => names.get(nameFromFile(file)))
    .filter((found) => found !== undefined)) {
    const resolved = await unlessBroken(() => catalog.choose(candidates));
    if (resolved && definingFile(resolved.route) === file) return true;
  }
  return false;
}

/** Which document includes which, as far as they have been compiled. */
export class PartialGraph {
  readonly #includes = new Map<string, { partials: string[]; savedAt: number | undefined }>();

  /** Throws if the document closes a circle. */
  add(root: string, file: string, partials: string[]): void {
    if (partials.length === 0) return void this.#includes.delete(file);
    this.#includes.set(file, { partials, savedAt: stat(file)?.mtimeMs });
    const seen = new Set<string>();
    const search = (path: string[]): void => {
      const known = this.#includes.get(path.at(-1)!);
      // The dev server compiles a changed file only when it is asked for.
      if (known?.savedAt !== stat(path.at(-1)!)?.mtimeMs) return;
      for (const next of known?.partials ?? []) {
        if (next === file) {
          const circle = [...path, file].map((step) => displayPath(root, step)).join(' → ');
          throw new Diagnostic(
            { file },
            `This partial includes itself: ${circle}`,
            'Take one of these tags out.',
          );
        }
        if (!seen.has(next) && seen.add(next)) search([...path, next]);
      }
    };
    search([file]);
  }
}
