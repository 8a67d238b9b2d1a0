import { posix } from 'node:path';
import type { Config, ListConfig } from '../config-schema/config.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { remember } from '../shared/maps.ts';
import { foldersAbove, isFile, isInside, realPath } from '../shared/paths.ts';
import { walkFolder, type Walk } from '../shared/walk-folder.ts';
import { chooseCandidate } from './choose-candidate.ts';
import { directoryLayer, layoutLayer } from './file-layers.ts';
import type { Candidate, Layer, Supply, Warn } from './layer.ts';
import { listLayer } from './list-layer.ts';
import { matchesSet, type DocumentHead } from './match-set.ts';

export interface Site {
  root: string;
  srcDir: string;
  /** The folders that hold no source: Astro's output, and the files that it copies. */
  staticDirs: string[];
}

/** The names that a document may use. */
export interface Scope {
  /** Highest precedence first. */
  layers: Layer[];
  /** The sets that do not serve it. */
  missedSets: ListConfig[];
}

export function overridesElements({ layers }: Pick<Scope, 'layers'>): boolean {
  return layers.some(({ elements }) => elements.size > 0);
}

/** Knows which name means what, for the build, the editor types and the command line alike. */
export class Catalog {
  readonly config: Config;
  readonly graph: ModuleGraph;
  readonly site: Site;
  readonly warn: Warn;
  readonly #scopes = new WeakMap<DocumentHead, Promise<Scope>>();
  readonly #chosen = new Map<Candidate | Candidate[], Promise<Supply | undefined>>();

  constructor(config: Config, graph: ModuleGraph, site: Site, warn: Warn) {
    this.config = config;
    this.graph = graph;
    this.site = site;
    this.warn = warn;
  }

  /** Worked out once for each `document` object. Make a new one if its frontmatter may have changed. */
  scopeOf(document: DocumentHead): Promise<Scope> {
    return remember(this.#scopes, document, () => this.#findScope(document));
  }

  /** The order of the layers here is the precedence. Only the document's own names come before them. */
  async #findScope(document: DocumentHead): Promise<Scope> {
    const { graph, config } = this;
    const { layout: written } = document.frontmatter;
    const layout =
      typeof written === 'string' && written ? await this.#resolveLayout(written, document.file) : undefined;
    const paths = this.#pathsOf(document.file);
    const matches = await Promise.all(
      config.lists.map((set) => matchesSet(graph, set, { ...document, paths }, layout)),
    );
    const layers = await Promise.all([
      ...this.#directoryFiles(paths).map((file) => this.#fileLayer(directoryLayer, file)),
      layout === undefined ? undefined : this.#fileLayer(layoutLayer, layout),
      ...config.lists
        .filter((_, index) => matches[index])
        .toReversed()
        .map((set) => this.layerOf(set)),
    ]);
    return {
      layers: layers.filter((layer) => layer !== undefined),
      missedSets: config.lists.filter((_, index) => !matches[index]),
    };
  }

  /** The site's own files, and its links. */
  get walk(): Walk {
    return this.graph.once(walkFolder, '', () => walkFolder(this.site.root, this.site.staticDirs));
  }

  /** The layers of the directory files above a document. */
  async directoryLayers(document: string): Promise<Layer[]> {
    const files = this.#directoryFiles(this.#pathsOf(document));
    return (await Promise.all(files.map((file) => this.#fileLayer(directoryLayer, file)))).filter(
      (layer) => layer !== undefined,
    );
  }

  layerOf(list: ListConfig): Promise<Layer> {
    const { graph, site, warn } = this;
    return graph.once(listLayer, list.option, () =>
      listLayer({ graph, srcDir: site.srcDir, warn, importer: list.call.importer }, list),
    );
  }

  /** The layers of the options: lowest precedence first. */
  listedLayers(): Promise<Layer[]> {
    return Promise.all(this.config.lists.map((list) => this.layerOf(list)));
  }

  /** What a name means in a scope. `listedOnly` passes over what a glob or a barrel found. */
  async lookUp(
    { layers }: Pick<Scope, 'layers'>,
    name: string,
    listedOnly = false,
  ): Promise<Supply | undefined> {
    for (const layer of layers) {
      const candidates = layer.names.get(name);
      const isListed = candidates?.some(({ rank }) => rank !== 'found');
      if (!isListed && listedOnly) continue;
      if (!isListed && layer.faults[0]) throw layer.faults[0];
      const supply = candidates && (await this.choose(candidates));
      if (supply) return supply;
    }
    return undefined;
  }

  /** Traces one candidate, or the winner of a layer's candidates for a name. */
  choose(claims: Candidate | Candidate[]): Promise<Supply | undefined> {
    return remember(this.#chosen, claims, () => chooseCandidate(this.graph, [claims].flat(), this.warn));
  }

  #fileLayer(read: typeof layoutLayer, file: string): Promise<Layer | undefined> {
    return this.graph.once(read, file, () => read(this.graph, file, this.warn));
  }

  /** MDX also takes a bare path as relative to the document. */
  async #resolveLayout(specifier: string, document: string): Promise<string | undefined> {
    return (await this.graph.resolve(specifier, document)) ?? this.graph.resolve(`./${specifier}`, document);
  }

  /** A document's real path, then each path by which the site has it through a link. */
  #pathsOf(file: string): string[] {
    const { links } = this.walk;
    const real = links.length > 0 ? realPath(file) : file;
    const linked = links.filter((link) => isInside(link.real, real));
    return [...new Set([real, ...linked.map((link) => link.path + real.slice(link.real.length))])];
  }

  /** Nearest first, up to the root. Outside the root, up to where the two paths meet. */
  #directoryFiles(paths: string[]): string[] {
    const { graph, config } = this;
    const name = config.directoryFile;
    if (!name) return [];
    return graph.once(foldersAbove, paths.map((path) => posix.dirname(path)).join('\0'), () => {
      // A folder that holds the document by two paths is farther than those that hold it by one.
      const folders = [...new Set(paths.flatMap(foldersAbove).toReversed())].toReversed();
      const files = folders
        .filter((folder) => folder === graph.root || !isInside(folder, graph.root))
        .map((folder) => posix.join(folder, name))
        .filter(isFile);
      return [...new Set(paths.length > 1 ? files.map(realPath) : files)];
    });
  }
}
