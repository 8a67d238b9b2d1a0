import type { Catalog } from '../catalog/catalog.ts';
import { traceExport } from '../modules/trace-export.ts';
import { definingFile, type Reference } from '../modules/types.ts';
import { attempt, Diagnostic } from '../shared/diagnostic.ts';
import { displayPath, stat } from '../shared/paths.ts';
import { isSyntaxKey } from '../syntax/claims.ts';
import { placeholderKey } from '../syntax/tag-node.ts';
import type { PlannedDocument } from './plan-document.ts';

export type OwnImport = Pick<Reference, 'name' | 'specifier'> & { local: string };

/** The file behind each of these tags that is a `.md` or `.mdx` file. `importer` is where the plan's imports start. */
export async function findPartials(
  { graph }: Catalog,
  { plan, file }: PlannedDocument,
  tags: string[],
  { importer = file, own = [] }: { importer?: string; own?: OwnImport[] },
): Promise<Map<string, string>> {
  const partials = new Map<string, string>();
  for (const tag of new Set(tags)) {
    const key = isSyntaxKey(tag) ? tag : placeholderKey(tag);
    const [variable, member] = ((key ? plan.syntax.get(key) : tag) ?? '').split('.');
    const found = [...plan.imports, ...own].find(({ local }) => local === variable);
    if (!found) continue;
    const reference = {
      specifier: found.specifier,
      name: found.name ?? member ?? null,
      importer,
      place: undefined,
    };
    const route = await attempt(() => traceExport(graph, reference));
    const source = route && !(route instanceof Diagnostic) ? definingFile(route) : '';
    if (/\.mdx?$/.test(source)) partials.set(tag, source);
  }
  return partials;
}

/** Which document includes which, as far as they have been compiled. */
export class PartialGraph {
  readonly #includes = new Map<string, { partials: string[]; savedAt: number | undefined }>();

  /** Throws if the document closes a circle. */
  add(root: string, file: string, partials: string[]): void {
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
