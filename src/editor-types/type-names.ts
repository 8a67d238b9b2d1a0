import { RANKS, type Candidate, type Layer } from '../catalog/layer.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { attempt, Fault, type Location } from '../shared/fault.ts';
import { quote } from '../shared/identifiers.ts';
import { remember } from '../shared/maps.ts';
import { isAbsolute, isInside, isInstalled, isRelative, relativeSpecifier } from '../shared/paths.ts';
import { findDefinition, findFile } from './find-definition.ts';

export const BRIDGE_FILE = 'packages.mdx';

export interface TypedName {
  type: string;
  definition: Location | undefined;
  isFound: boolean;
}

/** Writes the type of each name, as seen from the declaration file. */
export class TypeNames {
  readonly #graph: ModuleGraph;
  readonly #declarationFile: string;
  readonly #layers = new Map<Layer, Promise<Map<string, TypedName>>>();
  readonly #bridged = new Set<string>();

  constructor(graph: ModuleGraph, declarationFile: string) {
    this.#graph = graph;
    this.#declarationFile = declarationFile;
  }

  /** A layer's names, sorted. Those whose module is missing are left out. */
  of(layer: Layer): Promise<Map<string, TypedName>> {
    return remember(this.#layers, layer, async () => {
      const typed = new Map<string, TypedName>();
      for (const name of [...layer.names.keys()].toSorted()) {
        const [best] = layer.names
          .get(name)!
          .toSorted((a, b) => RANKS.indexOf(a.rank) - RANKS.indexOf(b.rank));
        const entry = await this.#describe(best!);
        if (entry) typed.set(name, entry);
      }
      return typed;
    });
  }

  /**
   * Packages reach the declarations through an MDX file, which only the editor's MDX plugin can open.
   * Many ship TypeScript that imports `.astro` files, and plain `tsc` would report errors in them.
   */
  printBridge(): string {
    return [...this.#bridged]
      .map((specifier, index) => `export * as module${index} from ${quote(specifier)};\n`)
      .join('');
  }

  async #describe({ reference, key, rank }: Candidate): Promise<TypedName | undefined> {
    const { specifier, importer, name, place } = reference;
    const id = await findFile(this.#graph, specifier, importer);
    if (id === undefined) return undefined;
    const members = [name, key].filter((member) => typeof member === 'string');
    const type = this.#moduleType(id, specifier) + members.map((member) => `[${quote(member)}]`).join('');
    const found =
      key !== undefined && typeof place === 'object'
        ? place
        : await attempt(() => findDefinition(this.#graph, id, name));
    const definition = found instanceof Fault || !isAbsolute(found.file) ? undefined : found;
    return { type, definition, isFound: rank === 'found' };
  }

  #moduleType(id: string, written: string): string {
    const { root } = this.#graph;
    return this.#graph.once(this, `${id}\0${written}`, () => {
      const isPath = isRelative(written) || isAbsolute(written);
      const isOwn = isAbsolute(id) && isInside(root, id) && !isInstalled(root, id);
      const specifier =
        isOwn || (isPath && isAbsolute(id)) ? relativeSpecifier(this.#declarationFile, id) : written;
      if (isOwn || !isAbsolute(id)) return `typeof import(${quote(specifier)})`;
      const index = [...this.#bridged.add(specifier)].indexOf(specifier);
      return `typeof import(${quote(`./${BRIDGE_FILE}`)}).module${index}`;
    });
  }
}
