import type { Catalog } from '../catalog/catalog.ts';
import { RANKS, type Candidate, type Layer } from '../catalog/layer.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { isScript } from '../modules/parse-module.ts';
import { traceExport } from '../modules/trace-export.ts';
import { coveredFiles } from '../modules/tsconfig.ts';
import { definitionOf } from '../modules/types.ts';
import { unlessBroken, type Location } from '../shared/diagnostic.ts';
import { quote } from '../shared/identifiers.ts';
import { groupBy, remember } from '../shared/maps.ts';
import { isAbsolute, isOwnFile, isRelative, relativeSpecifier } from '../shared/paths.ts';

export const BRIDGE_FILE = 'packages.mdx';

/** A module with more names is taken for a pack of icons, which has too many files to open. */
const PACK_SIZE = 200;

export interface TypedName {
  name: string;
  type: string;
  /** The type of the kit that has its name. */
  members?: string;
  definition: Location | undefined;
  isFound: boolean;
}

/** Writes the type of each name, as seen from the declaration file. */
export class TypeNames {
  readonly #catalog: Catalog;
  readonly #graph: ModuleGraph;
  readonly #declarationFile: string;
  readonly #used: ReadonlySet<string>;
  readonly #layers = new Map<Layer, Promise<TypedName[]>>();
  readonly #isCovered: Promise<(file: string) => boolean>;
  readonly #bridged = new Map<string, number>();

  /** `used` has the names that some document mentions. */
  constructor(catalog: Catalog, declarationFile: string, used: ReadonlySet<string>) {
    this.#used = used;
    this.#catalog = catalog;
    this.#graph = catalog.graph;
    this.#declarationFile = declarationFile;
    this.#isCovered = coveredFiles(catalog.graph.root);
  }

  /** A layer's names, in alphabetical order. Those whose module is missing are left out. */
  of(layer: Layer): Promise<TypedName[]> {
    return remember(this.#layers, layer, async () => {
      const typed = new Map<string, TypedName>();
      for (const item of await this.#describeAll(layer.names)) typed.set(item.name, item);
      for (const kit of await this.#describeAll(layer.kits)) {
        const component = typed.get(kit.name);
        if (!component) typed.set(kit.name, kit);
        else if (component.isFound && component.type !== kit.type) component.members = kit.type;
      }
      return [...typed.values()].toSorted(byName);
    });
  }

  async #describeAll(claims: Map<string, Candidate[]>): Promise<TypedName[]> {
    const best: Candidate[] = [];
    for (const candidates of claims.values()) {
      const chosen =
        candidates.length > 1 ? await unlessBroken(() => this.#catalog.choose(candidates)) : undefined;
      best.push(chosen?.candidate ?? candidates.reduce(stronger));
    }
    // Sorted here too, as packages are numbered in the order in which they are met.
    const byModule = groupBy(
      best.toSorted(byName),
      ({ reference }) => `${reference.importer}\0${reference.specifier}`,
    );
    const typed: TypedName[][] = [];
    for (const candidates of byModule.values()) typed.push(await this.#describe(candidates));
    return typed.flat();
  }

  /**
   * Packages, and the files that tsconfig.json leaves out, reach the declarations through an MDX file, which only
   * the editor's MDX plugin can open. Plain `tsc` would otherwise load them and report their errors.
   */
  printBridge(): string {
    return [...this.#bridged]
      .map(([specifier, index]) => `export * as module${index} from ${quote(specifier)};\n`)
      .join('');
  }

  /** Types the candidates of one module together, as an icon set has thousands. */
  async #describe(candidates: Candidate[]): Promise<TypedName[]> {
    const { specifier, importer } = candidates[0]!.reference;
    const id = await this.#graph.resolve(specifier, importer);
    if (id === undefined) return [];
    const moduleType = await this.#moduleType(id, specifier);
    const typed: TypedName[] = [];
    for (const candidate of candidates) {
      const { name, reference, key, rank } = candidate;
      const isTraced = candidates.length <= PACK_SIZE || this.#used.has(name);
      const found = isTraced ? await locateDefinition(this.#graph, candidate) : { file: id };
      typed.push({
        name,
        type: moduleType + member(reference.name) + member(key),
        definition: found && isAbsolute(found.file) ? found : undefined,
        isFound: rank === 'found',
      });
    }
    return typed;
  }

  async #moduleType(id: string, written: string): Promise<string> {
    const { root } = this.#graph;
    const isPath = isRelative(written) || isAbsolute(written);
    const isOwn = isOwnFile(root, id);
    const specifier =
      isOwn || (isPath && isAbsolute(id)) ? relativeSpecifier(this.#declarationFile, id) : written;
    if ((isOwn && (await this.#isCovered)(id)) || !isAbsolute(id)) {
      return `typeof import(${quote(specifier)})`;
    }
    const index = remember(this.#bridged, specifier, () => this.#bridged.size);
    return `typeof import(${quote(`./${BRIDGE_FILE}`)}).module${index}`;
  }
}

/** Where "go to definition" is to land. A name that leads into a broken file has no such place. */
async function locateDefinition(
  graph: ModuleGraph,
  { reference, key }: Candidate,
): Promise<Location | undefined> {
  if (key !== undefined && typeof reference.place === 'object') return reference.place;
  const route = await unlessBroken(() => traceExport(graph, reference));
  if (!route) return undefined;
  const { id, name } = definitionOf(route);
  const exported = name !== null && isScript(id) ? (await graph.describe(id))?.exports.get(name) : undefined;
  return exported ? graph.files.locate(id, exported.at) : { file: id };
}

function stronger(a: Candidate, b: Candidate): Candidate {
  return RANKS.indexOf(b.rank) < RANKS.indexOf(a.rank) ? b : a;
}

function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : 1;
}

function member(name: string | null | undefined): string {
  return typeof name === 'string' ? `[${quote(name)}]` : '';
}
