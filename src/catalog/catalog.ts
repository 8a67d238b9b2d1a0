import { posix } from 'node:path';
import { isSet, type Config, type ListConfig } from '../config-schema/config.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { passedComponents, type PassedComponent } from '../modules/passed-components.ts';
import { attempt, Diagnostic } from '../shared/diagnostic.ts';
import { remember } from '../shared/maps.ts';
import { foldersAbove, isAbsolute, isFile, isInside, realPath } from '../shared/paths.ts';
import { chooseCandidate } from './choose-candidate.ts';
import { directoryLayer, layoutLayer } from './file-layers.ts';
import { onlyNames, type Candidate, type Layer, type ResolvedComponent, type Warn } from './layer.ts';
import { listLayer } from './list-layer.ts';
import { matchesFiles, matchesSet, type DocumentHead } from './match-set.ts';
import type { Scope } from './scope.ts';
import { SiteFiles, type Site } from './site-files.ts';

const EMPTY_SCOPE: Scope = { layers: [], missedSets: [] };

/** Knows which name means what, for the build, the editor types and the command line alike. */
export class Catalog {
  readonly config: Config;
  readonly graph: ModuleGraph;
  readonly site: Site;
  readonly warn: Warn;
  readonly files: SiteFiles;
  readonly #scopes = new Map<string, Promise<Scope>>();
  readonly #layers = new Map<ListConfig, Promise<Layer>>();
  readonly #directoryLayers = new Map<string, Promise<Layer>>();
  readonly #layoutLayers = new Map<string, Promise<Layer | undefined>>();
  readonly #directoryFiles = new Map<string, string[]>();
  #passed: Promise<Map<string, PassedComponent[]>> | undefined;
  readonly #chosen = new Map<Candidate | Candidate[], Promise<ResolvedComponent | undefined>>();

  constructor(config: Config, graph: ModuleGraph, site: Site, warn: Warn) {
    this.config = config;
    this.graph = graph;
    this.site = site;
    this.warn = warn;
    this.files = new SiteFiles(site, config);
  }

  async scopeOf(document: DocumentHead): Promise<Scope> {
    const scope = await attempt(() => this.#sharedScope(document));
    return scope instanceof Diagnostic ? { ...EMPTY_SCOPE, error: scope } : scope;
  }

  #sharedScope(document: DocumentHead): Promise<Scope> {
    const { file, frontmatter } = document;
    if (!isAbsolute(file)) {
      const { loaders = {}, trusted = false } = this.config.markdown || {};
      const key = Object.keys(loaders).find((collection) => file.startsWith(`${collection}:`)) ?? '*';
      // What `<Markdown>` is given has no collection, and so no colon.
      const isTrusted =
        trusted === true
          ? file.includes(':')
          : trusted && trusted.some((name) => file.startsWith(`${name}:`));
      return remember(this.#scopes, `:${key} ${isTrusted}`, async () => ({
        ...(await this.loaderScope(loaders[key] ?? false)),
        isUntrusted: !isTrusted,
      }));
    }
    const paths = this.files.pathsOf(file);
    if (this.config.lists.some(({ files, when }) => files ?? when)) return this.#findScope(document, paths);
    // Without such sets, all the documents of a folder that have the same layout have the same scope.
    const key = JSON.stringify([paths.map((path) => posix.dirname(path)), frontmatter.layout]);
    return remember(this.#scopes, key, () => this.#findScope(document, paths));
  }

  /** The order of the layers here is the precedence. Only the document's own names come before them. */
  async #findScope(document: DocumentHead, paths: string[]): Promise<Scope> {
    const { graph, config, warn } = this;
    const { layout: written } = document.frontmatter;
    const layout =
      typeof written === 'string' && written ? await this.#resolveLayout(written, document.file) : undefined;
    const matches = await Promise.all(
      config.lists.map((set) => matchesSet(graph, set, { ...document, paths }, layout)),
    );
    const layers = await Promise.all([
      ...this.#directoryFilesAbove(paths).map((file) =>
        remember(this.#directoryLayers, file, () => directoryLayer(graph, file, warn)),
      ),
      layout === undefined
        ? undefined
        : remember(this.#layoutLayers, layout, () => layoutLayer(graph, layout, warn)),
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

  /** Text with no file may be a stranger's, so nothing that it says, such as a `layout`, widens its scope. */
  async loaderScope(loaders: boolean | string[]): Promise<Scope> {
    if (!loaders) return { ...EMPTY_SCOPE, loaders };
    const layers = await this.topLayers();
    return {
      layers: loaders === true ? layers : layers.map((layer) => onlyNames(layer, loaders)),
      missedSets: [],
      loaders,
    };
  }

  /** Whether a file is of a kind that we serve. */
  isDocument(file: string): boolean {
    return file.endsWith('.mdx') || this.servesMarkdown(file);
  }

  /** The documents in the root, by the paths where the site has them. */
  findDocuments(): string[] {
    return this.files.all.filter((file) => this.isDocument(file));
  }

  /** Whether a file is a `.md` file that gets components. */
  servesMarkdown(file: string): boolean {
    const { markdown } = this.config;
    if (!markdown || !file.endsWith('.md')) return false;
    return (
      !markdown.files ||
      matchesFiles(this.graph, markdown.files, `${this.site.root}/*`, this.files.pathsOf(file))
    );
  }

  /** By name, what the site's own code passes as `<Content components={…} />`. */
  passedComponents(): Promise<Map<string, PassedComponent[]>> {
    return (this.#passed ??= passedComponents(this.graph, this.files.inSource));
  }

  layerOf(list: ListConfig): Promise<Layer> {
    const { graph, site, warn } = this;
    return remember(this.#layers, list, () =>
      listLayer(
        {
          graph,
          srcDir: site.srcDir,
          warn,
          importer: list.call.importer,
          findsMarkdown: this.config.partialHeadings || Boolean(this.config.markdown),
        },
        list,
      ),
    );
  }

  /** The layers of the options: lowest precedence first. */
  listedLayers(): Promise<Layer[]> {
    return Promise.all(this.config.lists.map((list) => this.layerOf(list)));
  }

  /** The layers that every document has: highest precedence first. */
  topLayers(): Promise<Layer[]> {
    const topLevels = this.config.lists.filter((list) => !isSet(list)).toReversed();
    return Promise.all(topLevels.map((list) => this.layerOf(list)));
  }

  /** What a name means in a scope. `listedOnly` passes over what a glob or a barrel found. */
  async lookUp(
    { layers }: Pick<Scope, 'layers'>,
    name: string,
    listedOnly = false,
  ): Promise<ResolvedComponent | undefined> {
    for (const layer of layers) {
      const candidates = layer.names.get(name);
      const isListed = candidates?.some(({ rank }) => rank !== 'found');
      if (!isListed && listedOnly) continue;
      if (!isListed && layer.errors[0]) throw layer.errors[0];
      const resolved = candidates && (await this.choose(candidates));
      if (resolved) return resolved;
    }
    return undefined;
  }

  /** Traces one candidate, or the winner of a layer's candidates for a name. */
  choose(claims: Candidate | Candidate[]): Promise<ResolvedComponent | undefined> {
    return remember(this.#chosen, claims, () => chooseCandidate(this.graph, [claims].flat(), this.warn));
  }

  /** MDX also takes a bare path as relative to the document. */
  async #resolveLayout(specifier: string, document: string): Promise<string | undefined> {
    return (await this.graph.resolve(specifier, document)) ?? this.graph.resolve(`./${specifier}`, document);
  }

  /** Nearest first, up to the root. Outside the root, up to where the two paths meet. */
  #directoryFilesAbove(paths: string[]): string[] {
    const { graph, config } = this;
    const name = config.directoryFile;
    if (!name) return [];
    return remember(this.#directoryFiles, paths.map((path) => posix.dirname(path)).join('\0'), () => {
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
