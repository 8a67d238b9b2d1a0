import { Catalog } from './catalog/catalog.ts';
import type { DocumentHead } from './catalog/match-set.ts';
import type { Config } from './config-schema/config.ts';
import { ModuleGraph } from './modules/module-graph.ts';
import { SourceFiles } from './modules/source-files.ts';
import type { Resolve } from './modules/types.ts';
import type { Plan, UnknownTag } from './document/plan-imports.ts';
import type { Facts } from './document/read-facts.ts';
import type { TreeNode } from './document/tree.ts';
import type { Fault } from './shared/fault.ts';

export interface Site {
  root: string;
  srcDir: string;
}

export interface Logger {
  warn(message: string): void;
  error(message: string): void;
}

/** A document whose imports were just planned, before anything is changed or reported. */
export interface PlannedDocument extends DocumentHead {
  nodes: readonly TreeNode[];
  facts: Facts;
  plan: Plan;
}

/** What lasts for one run of Astro: the files read so far, and the catalog as the disk now stands. */
export class Session {
  readonly config: Config;
  readonly site: Site;
  readonly files = new SourceFiles();
  /** By document, the tags that nothing supplied when it was last compiled. */
  readonly unknownTags = new Map<string, UnknownTag[]>();
  /** Whether MDX has ever called our plugin. With a pipeline of its own, it does not. */
  hasRun = false;
  /** Vite's resolver, set as soon as there is one. */
  resolve: Resolve = () => Promise.reject(new Error('MDX was compiled before Vite started.'));
  /** The dev server and the command line listen here. */
  onPlanned: (document: PlannedDocument) => void = () => {};
  /** Whether `onPlanned` needs every node of a document, and not just those that planning does. */
  wantsAllNodes = false;
  onWarning: (fault: Fault) => void;
  catalog: Catalog;
  readonly logger: Logger;
  readonly #said = new Set<string>();

  constructor(config: Config, site: Site, logger: Logger) {
    this.config = config;
    this.site = site;
    this.logger = logger;
    this.onWarning = (fault) => logger.warn(fault.describe(site.root));
    this.catalog = this.#createCatalog();
  }

  /** Says each warning once. */
  warn(fault: Fault): void {
    const headline = fault.headline(this.site.root);
    if (!this.#said.has(headline)) this.onWarning(fault);
    this.#said.add(headline);
  }

  /** Starts over after a change on disk. Files that `files` has not forgotten are not read again. */
  refresh({ pathsChanged }: { pathsChanged: boolean }): void {
    this.catalog = this.#createCatalog(pathsChanged ? undefined : this.catalog.graph.resolved);
  }

  #createCatalog(resolved?: Map<string, string>): Catalog {
    const resolve: Resolve = (specifier, importer) => this.resolve(specifier, importer);
    const graph = new ModuleGraph(this.site.root, this.files, resolve, resolved);
    return new Catalog(this.config, graph, this.site.srcDir, (fault) => this.warn(fault));
  }
}
