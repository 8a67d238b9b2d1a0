import { posix } from 'node:path';
import type { Catalog } from '../catalog/catalog.ts';
import { valueId, type ResolvedComponent } from '../catalog/layer.ts';
import { nameFromFile } from '../catalog/name-from-file.ts';
import { isGlobal, isReserved } from '../catalog/reserved-names.ts';
import { isAliasOrPackage, islandEntry, needsEntry, pathFromRoot } from '../modules/island-entry.ts';
import { bareImportFor, shortestImport, type Import, type Load } from '../modules/shortest-import.ts';
import { traceExport } from '../modules/trace-export.ts';
import type { Route } from '../modules/types.ts';
import { attempt, Diagnostic } from '../shared/diagnostic.ts';
import { capitalise, isIdentifier, isIdentifierName } from '../shared/identifiers.ts';
import { createCache, groupBy, remember } from '../shared/maps.ts';
import { AS_URL } from '../shared/pictures.ts';
import { islandOf, type Facts, type IslandKind, type Use } from './facts.ts';
import type { Locator } from './locator.ts';
import type { Constant, PlannedImport } from './plan.ts';

export interface BindingOptions {
  /** The file that will hold the imports. */
  importer: string;
  /** The imports are to be written into the document, so tags keep their names and no generated module is used. */
  isForEject: boolean;
}

/** Collects the variables that we add to one document, each with a name that is free there. */
export class Bindings {
  readonly imports: PlannedImport[] = [];
  readonly constants = new Map<string, Constant>();
  readonly islandNames = new Map<string, string>();
  readonly #catalog: Catalog;
  readonly #locator: Locator;
  readonly #file: string;
  readonly #isForEject: boolean;
  readonly #taken: Set<string>;
  readonly #byValue = new Map<string, string>();

  constructor(catalog: Catalog, { declared, uses, own }: Facts, locator: Locator, options: BindingOptions) {
    this.#catalog = catalog;
    this.#locator = locator;
    this.#file = options.importer;
    this.#isForEject = options.isForEject;
    this.#taken = new Set([...declared, ...uses.map(({ name }) => name), ...(own?.keys ?? [])]);
  }

  /** A component's name that means nothing else in the document. */
  freeName(wanted: string): string {
    return this.#firstFree(
      capitalise(isIdentifier(wanted) ? wanted : `_${wanted.replace(/[^\p{ID_Continue}]/gu, '_')}`),
    );
  }

  #firstFree(base: string): string {
    let name = base;
    for (let count = 2; this.#taken.has(name) || isReserved(name) || isGlobal(name); count++) {
      name = base + count;
    }
    this.#taken.add(name);
    return name;
  }

  /** Some variable for a value, for code of our own to refer to. */
  async variableFor(resolved: ResolvedComponent, island?: IslandKind): Promise<string> {
    // The import that serves the server may not do for the browser.
    const bound = island ? undefined : this.#byValue.get(valueId(resolved));
    if (bound) return bound;
    const local = this.freeName(resolved.candidate.name);
    const use = { name: local, members: [], isTag: true, inEsm: false, island };
    await this.bind(local, resolved, [use]);
    return local;
  }

  /** A variable for an image, named after its file: `chartImage` for `chart.png`. Another file gives its URL. */
  importPicture(id: string, path: string, asUrl: boolean): string {
    return remember(this.#byValue, id, () => {
      const words = nameFromFile(id).replace(/^./u, (letter) => letter.toLowerCase());
      const kind = asUrl ? 'File' : 'Image';
      const local = this.#firstFree(isIdentifier(words) ? words + kind : kind.toLowerCase() + words);
      const specifier = asUrl ? path + AS_URL : path;
      return this.#import({ id, specifier, name: 'default', listed: id, order: [0], effects: [] }, local);
    });
  }

  /** Gives a dotted tag an import of its own, unless tags must stay as they are. */
  async bindIsland(tag: string, resolved: ResolvedComponent, island: IslandKind): Promise<void> {
    if (this.#isForEject || this.islandNames.has(tag)) return;
    this.islandNames.set(tag, await this.variableFor(resolved, island));
  }

  /** Makes `local` mean the supplied value. A namespace is cut down to the members that `uses` name. */
  async bind(local: string, resolved: ResolvedComponent, uses: readonly Use[]): Promise<Import> {
    const { key, direct = true } = resolved.candidate;
    const island = islandOf(uses);
    const imported = await importFor(this.#catalog, resolved, this.#file, island !== undefined);
    if (key !== undefined) {
      if (island) throw cannotHydrate(resolved);
      this.constants.set(local, { variable: this.#import(imported, this.freeName(`${local}Source`)), key });
    } else if (direct && (await this.#isSeparable(imported, uses, 0))) {
      this.constants.set(local, await this.#members(resolved, imported, uses, 0));
      return imported;
    } else {
      this.#import(
        island === 'client' ? await this.#forBrowser(resolved, imported, resolved.route) : imported,
        local,
      );
    }
    if (capitalise(local) === local) this.#byValue.set(valueId(resolved), local);
    return imported;
  }

  /** Changes an island's import so that the browser gets no more than the island. */
  async #forBrowser(
    { candidate }: ResolvedComponent,
    imported: Import,
    route: Route,
  ): Promise<Omit<PlannedImport, 'local'>> {
    const { graph } = this.#catalog;
    const isAliased = isAliasOrPackage(candidate.glob ?? candidate.reference.specifier) && !this.#isForEject;
    const portable = (id: string): string | undefined => (isAliased ? pathFromRoot(graph, id) : undefined);
    if (!(await needsEntry(graph, imported))) {
      // Astro finds the styles of a package's browser build only behind a relative or absolute import.
      return imported.stopped
        ? imported
        : { ...imported, specifier: portable(imported.id) ?? imported.specifier };
    }
    const entry = this.#isForEject ? undefined : await islandEntry(graph, imported);
    if (entry) return { ...imported, entry, specifier: portable(entry.id) ?? entry.id };
    return imported.ownBarrel ? shortestImport(graph, route, this.#file, { direct: false }) : imported;
  }

  #import(imported: Omit<PlannedImport, 'local'>, local: string): string {
    if (imported.name === null || isIdentifierName(imported.name)) {
      this.imports.push({ ...imported, local });
    } else {
      // Some releases of MDX cannot print `import { 'a name' as x }`.
      const namespace = this.#import({ ...imported, name: null }, this.freeName(`${local}Source`));
      this.constants.set(local, { variable: namespace, key: imported.name });
    }
    return local;
  }

  /** Whether a namespace is used only for its members, so that each can be imported by itself. */
  async #isSeparable(imported: Import, uses: readonly Use[], depth: number): Promise<boolean> {
    if (imported.name !== null || uses.length === 0 || uses.some(({ members }) => members.length <= depth)) {
      return false;
    }
    if (this.#isForEject && islandOf(uses)) return false;
    return (await this.#catalog.graph.describe(imported.id)) !== undefined;
  }

  /** An object literal with just the used members of a namespace, each imported from its own file. */
  async #members(
    resolved: ResolvedComponent,
    namespace: Import,
    uses: readonly Use[],
    depth: number,
  ): Promise<Constant> {
    const { graph } = this.#catalog;
    const members = new Map<string, Constant>();
    for (const [member, group] of groupBy(uses, (use) => use.members[depth]!)) {
      const path = [group[0]!.name, ...group[0]!.members.slice(0, depth + 1)];
      const request = { specifier: namespace.specifier, importer: this.#file, place: undefined };
      const route = await attempt(() => traceExport(graph, { ...request, name: member }));
      if (route instanceof Diagnostic) throw route.orAt(this.#locator.ofUse(group[0]!));
      if (!route) {
        throw new Diagnostic(
          undefined,
          `<${path.join('.')}> is a type, not a component.`,
          'Use a component here.',
        );
      }
      const island = islandOf(group);
      const own = await shortestImport(graph, route, this.#file, { isIsland: island !== undefined });
      const imported = within(namespace, own);
      if (await this.#isSeparable(imported, group, depth + 1)) {
        members.set(member, await this.#members(resolved, imported, group, depth + 1));
        continue;
      }
      const fitted = island === 'client' ? await this.#forBrowser(resolved, imported, route) : imported;
      const variable = this.#import(fitted, this.freeName(path.join('_')));
      if (island) this.islandNames.set(path.join('.'), variable);
      members.set(member, { variable });
    }
    return { members };
  }
}

const importsByComponent = createCache<Promise<Import>>();

/** The import that brings a supplied value into a document. It is the same for all of one folder and kind. */
export function importFor(
  catalog: Catalog,
  resolved: ResolvedComponent,
  file: string,
  isIsland = false,
): Promise<Import> {
  const key = `${isIsland} ${posix.extname(file)} ${posix.dirname(file)}`;
  return importsByComponent(resolved, key, () => findImport(catalog, resolved, file, isIsland));
}

async function findImport(
  { graph }: Catalog,
  { candidate, route }: ResolvedComponent,
  file: string,
  isIsland: boolean,
): Promise<Import> {
  const { bareImports = [], reference, direct } = candidate;
  const imported = await shortestImport(graph, route, file, { direct, isIsland });
  const effects = await Promise.all(
    bareImports.map((edge) => bareImportFor(graph, reference.importer, edge, file)),
  );
  const first = effects.flatMap((effect) => (effect ? [{ ...effect, order: [-1] }] : []));
  return { ...imported, effects: [...first, ...imported.effects] };
}

/** The import of a member, with all that the import of its namespace would have loaded. */
function within(namespace: Import, member: Import): Import {
  const nested = <T extends Load>(load: T): T => ({ ...load, order: [...namespace.order, ...load.order] });
  return {
    ...nested(member),
    listed: namespace.listed,
    ownBarrel: member.ownBarrel ?? namespace.ownBarrel,
    effects: [...namespace.effects, ...member.effects.map(nested)],
  };
}

function cannotHydrate({ candidate: { name, reference } }: ResolvedComponent): Diagnostic {
  return new Diagnostic(
    reference.place,
    `<${name}> is used as an island, but this value is made at run time, so Astro cannot tell which file to load.`,
    'Move it to a file of its own, import it here, and use the imported name as the value.',
  );
}
