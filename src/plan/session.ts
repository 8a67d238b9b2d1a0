import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { Catalog } from '../catalog/catalog.ts';
import type { Site } from '../catalog/site-files.ts';
import type { CallConfig, Config } from '../config-schema/config.ts';
import type { AutoImportOptions } from '../config-schema/options.ts';
import type { PlannedDocument } from './plan-document.ts';
import { ModuleGraph } from '../modules/module-graph.ts';
import { SourceFiles } from '../modules/source-files.ts';
import type { ModuleHost } from '../modules/types.ts';
import type { Diagnostic } from '../shared/diagnostic.ts';
import { PartialGraph } from './partials.ts';
import { ignoredSwitches, joinCalls, readCall } from '../config-schema/join-calls.ts';

interface Events {
  /** A document was planned for a page. An inspection is not announced. */
  planned: [document: PlannedDocument];
  /** The same, for a document that becomes a module. A stored entry does not. */
  compiled: [document: PlannedDocument];
  warning: [diagnostic: Diagnostic];
  /** A file or folder is about to be read. */
  read: [path: string];
  /** There is a new catalog. */
  refreshed: [];
  /** The dev server saw a file change. */
  touched: [file: string];
}

/** What lasts for one run of Astro: the calls so far, the files read, and the catalog as the disk now stands. */
export class Session extends EventEmitter<Events> {
  readonly site: Site;
  readonly files = new SourceFiles((path) => this.emit('read', path));
  readonly partials = new PartialGraph();
  readonly #host: ModuleHost;
  readonly #calls: CallConfig[] = [];
  /** The options of each call, as they were given. */
  readonly options: AutoImportOptions[] = [];
  readonly #said = new Set<string>();
  readonly #saidOfDocuments = new Set<string>();
  #catalog: Catalog;

  constructor(site: Site, host: ModuleHost) {
    super();
    this.site = site;
    this.#host = host;
    this.#catalog = this.#createCatalog(joinCalls([]));
  }

  get catalog(): Catalog {
    return this.#catalog;
  }

  get config(): Config {
    return this.#catalog.config;
  }

  /** Adds the options of one `autoImport()`. */
  addCall(options: unknown): void {
    // `astro add` does not see a call whose import has another name, and adds its own.
    if (this.options.some((earlier) => isDeepStrictEqual(earlier, options))) return;
    const call = readCall(options, this.site.root, this.#calls);
    for (const diagnostic of ignoredSwitches(call)) this.warn(diagnostic);
    this.#calls.push(call);
    this.options.push(options as AutoImportOptions);
    this.#catalog = this.#createCatalog(joinCalls(this.#calls));
  }

  /** The catalog that the site would have with other calls. It warns of nothing. */
  catalogFor(options: readonly AutoImportOptions[]): Catalog {
    const calls: CallConfig[] = [];
    for (const given of options) calls.push(readCall(given, this.site.root, calls));
    return new Catalog(joinCalls(calls), this.#catalog.graph, this.site, () => {});
  }

  /** Tells of a document that is planned for a page, and says its warnings. Gives the errors that must fail the page. */
  report(document: PlannedDocument): Diagnostic[] {
    const { plan, errors, warnings } = document;
    const { unknownTags = 'warn' } = this.config;
    this.emit('planned', document);
    // An island needs a real import, so no prop can come to its rescue.
    const fatal = plan.unknown
      .filter(({ island }) => island || unknownTags === 'error')
      .map(({ diagnostic }) => diagnostic);
    const isFailed = errors.length + fatal.length > 0;
    const unknown =
      unknownTags === 'warn' && !isFailed ? plan.unknown.map(({ diagnostic }) => diagnostic) : [];
    for (const warning of [...unknown, ...warnings]) this.warnOfDocument(warning);
    return [...errors, ...fatal];
  }

  /** Says each warning once. */
  warn(diagnostic: Diagnostic): void {
    const headline = diagnostic.headline(this.site.root);
    if (!this.#said.has(headline)) this.emit('warning', diagnostic);
    this.#said.add(headline);
  }

  /** Says each warning once, and in the dev server again after a change to the components. */
  warnOfDocument(warning: Diagnostic): void {
    const key = warning.subject ?? warning.headline(this.site.root);
    if (!this.#saidOfDocuments.has(key)) this.emit('warning', warning);
    this.#saidOfDocuments.add(key);
  }

  /** Starts over after a change on disk. Files that `files` has not forgotten are not read again. */
  refresh({ pathsChanged }: { pathsChanged: boolean }): void {
    this.#saidOfDocuments.clear();
    this.#catalog = this.#createCatalog(this.config, pathsChanged ? undefined : this.#catalog.graph.resolved);
    this.emit('refreshed');
  }

  #createCatalog(config: Config, resolved?: ModuleGraph['resolved']): Catalog {
    const graph = new ModuleGraph(this.site.root, this.files, this.#host, resolved);
    return new Catalog(config, graph, this.site, (diagnostic) => this.warn(diagnostic));
  }
}
