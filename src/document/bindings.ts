import { posix } from 'node:path';
import type { Catalog } from '../catalog/catalog.ts';
import { valueId, type Supply } from '../catalog/layer.ts';
import { isGlobal, isReserved } from '../catalog/reserved-names.ts';
import type { GeneratedModule } from '../modules/generated-module.ts';
import { isAliasOrPackage, islandEntry, needsEntry, pathFromRoot } from '../modules/island-entry.ts';
import { linkBareImport, linkRoute, type Link, type Load } from '../modules/link-route.ts';
import { traceExport } from '../modules/trace-export.ts';
import type { Route } from '../modules/types.ts';
import { attempt, Fault } from '../shared/fault.ts';
import { capitalise, isIdentifier, isIdentifierName, propertyKey, quote } from '../shared/identifiers.ts';
import { groupBy, remember } from '../shared/maps.ts';
import { useLocator } from './locate-use.ts';
import { islandOf, type Facts, type IslandKind, type Use } from './read-facts.ts';

export interface Import extends Link {
  local: string;
  /** For an island: the module that is imported in the place of the component's own. */
  entry?: GeneratedModule;
}

/** The variables that we add to one document, each with a name that is free there. */
export class Bindings {
  readonly imports: Import[] = [];
  /** Variables that are worked out from imports, as code. */
  readonly constants = new Map<string, string>();
  /** Islands such as `<UI.Card client:load>` need an import of their own, and go by its name. */
  readonly islandNames = new Map<string, string>();
  readonly #catalog: Catalog;
  readonly #file: string;
  readonly #isForEject: boolean;
  readonly #taken: Set<string>;
  readonly #byValue = new Map<string, string>();

  constructor(
    catalog: Catalog,
    file: string,
    { declared, uses, own, hostNames = [], isForEject = false }: Facts,
  ) {
    this.#isForEject = isForEject;
    this.#catalog = catalog;
    this.#file = file;
    this.#taken = new Set([...declared, ...hostNames, ...uses.map(({ name }) => name), ...(own?.keys ?? [])]);
  }

  /** A component's name that means nothing else in the document. */
  freeName(wish: string): string {
    const base = capitalise(isIdentifier(wish) ? wish : `_${wish.replace(/[^\p{ID_Continue}]/gu, '_')}`);
    let name = base;
    for (let count = 2; this.#taken.has(name) || isReserved(name) || isGlobal(name); count++) {
      name = base + count;
    }
    this.#taken.add(name);
    return name;
  }

  /** Some variable for a value, for code of our own to refer to. */
  async variableFor(supply: Supply, island?: IslandKind): Promise<string> {
    // The import that serves the server may not do for the browser.
    const bound = island ? undefined : this.#byValue.get(valueId(supply));
    if (bound) return bound;
    const local = this.freeName(supply.candidate.name);
    const use = { name: local, members: [], isTag: true, inEsm: false, island, start: undefined, skip: 0 };
    await this.bind(local, supply, [use]);
    return local;
  }

  /** Gives a dotted tag an import of its own, unless tags must stay as they are. */
  async bindIsland(tag: string, supply: Supply, island: IslandKind): Promise<void> {
    if (this.#isForEject || this.islandNames.has(tag)) return;
    this.islandNames.set(tag, await this.variableFor(supply, island));
  }

  /** Makes `local` mean the supplied value. A namespace is cut down to the members that `uses` name. */
  async bind(local: string, supply: Supply, uses: readonly Use[]): Promise<Link> {
    const { key, direct = true } = supply.candidate;
    const island = islandOf(uses);
    const link = await linkSupply(this.#catalog, supply, this.#file, island !== undefined);
    if (key !== undefined) {
      if (island) throw cannotHydrate(supply);
      this.constants.set(local, `${this.#import(link, this.freeName(`${local}Source`))}[${quote(key)}]`);
    } else if (direct && (await this.#isSeparable(link, uses, 0))) {
      this.constants.set(local, await this.#members(supply, link, uses, 0));
      return link;
    } else {
      this.#import(island === 'client' ? await this.#forBrowser(supply, link, supply.route) : link, local);
    }
    if (capitalise(local) === local) this.#byValue.set(valueId(supply), local);
    return link;
  }

  /** Changes an island's import so that the browser gets no more than the island. */
  async #forBrowser({ candidate }: Supply, link: Link, route: Route): Promise<Omit<Import, 'local'>> {
    const { graph } = this.#catalog;
    const isAliased = isAliasOrPackage(candidate.glob ?? candidate.reference.specifier) && !this.#isForEject;
    const portable = (id: string): string | undefined => (isAliased ? pathFromRoot(graph, id) : undefined);
    if (!(await needsEntry(graph, link))) {
      // Astro finds the styles of a package's browser build only behind a relative or absolute import.
      return link.stopped ? link : { ...link, specifier: portable(link.id) ?? link.specifier };
    }
    const entry = this.#isForEject ? undefined : await islandEntry(graph, link);
    if (entry) return { ...link, entry, specifier: portable(entry.id) ?? entry.id };
    return link.ownBarrel ? linkRoute(graph, route, this.#file, { direct: false }) : link;
  }

  #import(link: Omit<Import, 'local'>, local: string): string {
    if (link.name === null || isIdentifierName(link.name)) {
      this.imports.push({ ...link, local });
    } else {
      // Some releases of MDX cannot print `import { 'a name' as x }`.
      const namespace = this.#import({ ...link, name: null }, this.freeName(`${local}Source`));
      this.constants.set(local, `${namespace}[${quote(link.name)}]`);
    }
    return local;
  }

  async #isSeparable(link: Link, uses: readonly Use[], depth: number): Promise<boolean> {
    if (link.name !== null || uses.length === 0 || uses.some(({ members }) => members.length <= depth)) {
      return false;
    }
    if (this.#isForEject && islandOf(uses)) return false;
    return (await this.#catalog.graph.describe(link.id)) !== undefined;
  }

  /** An object literal with just the used members of a namespace, each imported from its own file. */
  async #members(supply: Supply, namespace: Link, uses: readonly Use[], depth: number): Promise<string> {
    const { graph } = this.#catalog;
    const entries: string[] = [];
    for (const [member, group] of groupBy(uses, ({ members }) => members[depth]!)) {
      const path = [group[0]!.name, ...group[0]!.members.slice(0, depth + 1)];
      const request = { specifier: namespace.specifier, importer: this.#file, place: undefined };
      const route = await attempt(() => traceExport(graph, { ...request, name: member }));
      if (route instanceof Fault) throw route.orAt(useLocator(this.#file)(group[0]!));
      if (!route) {
        throw new Fault(
          undefined,
          `<${path.join('.')}> is a type, not a component.`,
          'Use a component here.',
        );
      }
      const island = islandOf(group);
      const own = await linkRoute(graph, route, this.#file, { isIsland: island !== undefined });
      const link = within(namespace, own);
      let value: string;
      if (await this.#isSeparable(link, group, depth + 1)) {
        value = await this.#members(supply, link, group, depth + 1);
      } else {
        const imported = island === 'client' ? await this.#forBrowser(supply, link, route) : link;
        value = this.#import(imported, this.freeName(path.join('_')));
        if (island) this.islandNames.set(path.join('.'), value);
      }
      entries.push(`${propertyKey(member)}: ${value}`);
    }
    return `{ ${entries.join(', ')} }`;
  }
}

const links = new WeakMap<Supply, Map<string, Promise<Link>>>();

/** The import that brings a supplied value into a document. It is the same for all of one folder and kind. */
export function linkSupply(catalog: Catalog, supply: Supply, file: string, isIsland = false): Promise<Link> {
  const key = `${isIsland} ${posix.extname(file)} ${posix.dirname(file)}`;
  return remember(
    remember(links, supply, () => new Map<string, Promise<Link>>()),
    key,
    () => findLink(catalog, supply, file, isIsland),
  );
}

async function findLink(
  { graph }: Catalog,
  { candidate, route }: Supply,
  file: string,
  isIsland: boolean,
): Promise<Link> {
  const { bareImports = [], reference, direct } = candidate;
  const link = await linkRoute(graph, route, file, { direct, isIsland });
  const effects = await Promise.all(
    bareImports.map((edge) => linkBareImport(graph, reference.importer, edge, file)),
  );
  const first = effects.flatMap((effect) => (effect ? [{ ...effect, turn: [-1] }] : []));
  return { ...link, effects: [...first, ...link.effects] };
}

/** A member's link, as part of the link to its namespace. */
function within(namespace: Link, member: Link): Link {
  const nested = <T extends Load>(load: T): T => ({ ...load, turn: [...namespace.turn, ...load.turn] });
  return {
    ...nested(member),
    listed: namespace.listed,
    ownBarrel: member.ownBarrel ?? namespace.ownBarrel,
    effects: [...namespace.effects, ...member.effects.map(nested)],
  };
}

function cannotHydrate({ candidate: { name, reference } }: Supply): Fault {
  return new Fault(
    reference.place,
    `<${name}> is used as an island, but this value is made at run time, so Astro cannot tell which file to load.`,
    'Move it to a file of its own, import it here, and use the imported name as the value.',
  );
}
