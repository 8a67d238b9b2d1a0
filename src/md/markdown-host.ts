import { createRequire } from 'node:module';
import type { AstroConfig, HookParameters } from 'astro';
import type { LoaderContext } from 'astro/loaders';
import type { Plugin } from 'vite';
import { servesLoaders } from '../config-schema/config.ts';
import { TableModules } from './bundle/emit-table.ts';
import { planEntry, reportEntry, type RenderedEntry } from './bundle/entry-tables.ts';
import type { PlannedMarkdown } from './bundle/plan-markdown.ts';
import { printContentModule, printMissingTables, printSeed, printTables } from './bundle/print-modules.ts';
import { entryName, markdownFile } from './origins.ts';
import { followLoader, type FileOf, type Load } from './loaders/follow-loader.ts';
import { noticingRenames } from './loaders/renamed-files.ts';
import { runAndKeep } from './loaders/render-again.ts';
import { mayMask } from '../runtime/render/render-input.ts';
import type { GivenText, MarkdownRenderer, Process } from '../runtime/render/render-markdown.ts';
import { renderForSite } from './site-renderer.ts';
import type { EntryTable } from '../runtime/page/entry-tables.ts';
import { mentionsSyntax } from '../plan/find-claims.ts';
import { CLI_PLUGIN, NAME, RUN_LOADER } from '../shared/package.ts';
import { isAbsolute } from '../shared/paths.ts';
import { withAstroErrors } from '../shared/to-astro-error.ts';
import { fingerprintOf } from '../astro/dev/compiled-documents.ts';
import type { MarkdownConfig } from '../run/install-plugins.ts';
import { ContentCache } from './loaders/content-cache.ts';
import { contentPlugins } from './vite/content-module.ts';
import { importerOf, MarkdownModules, type MarkdownParts } from './vite/markdown-modules.ts';

/** By root. When the dev server restarts, Astro may keep its content layer, which has the plugins of the first start. */
const newestInDev = new Map<string, MarkdownHost>();

/** Ties the three stages in `markdown/` to a run of Astro. */
export class MarkdownHost {
  readonly modules: MarkdownModules;
  readonly #parts: MarkdownParts;
  /** Both are set once the config is complete. */
  #cache: ContentCache | undefined;
  #isIncremental = false;
  /** After a restart, until Vite is up or the next restart has begun. */
  #starting: { promise: Promise<void>; end: () => void } | undefined;
  #loaderEntries: Map<string, () => Promise<PlannedMarkdown>> | undefined;

  readonly renderer: MarkdownRenderer = {
    mayMask: (text) => mayMask({ text, hasSyntax: mentionsSyntax(this.#newest.#parts.session.config, text) }),
    render: async (given, process) => {
      // During a restart, the old content layer may render before the new Vite server can resolve a module.
      let host: MarkdownHost;
      do await (host = this.#newest).#starting?.promise;
      while (host !== this.#newest);
      return host.#render(given, process);
    },
  };

  readonly #runLoader = (load: Load, given: LoaderContext): Promise<void> => {
    const { root } = this.#parts.session.site;
    const context = { ...given, store: noticingRenames(given.store, root, this.#newest.#cache!.journal) };
    const fileOf: FileOf = (filePath) => markdownFile(this.#newest.#parts.session.catalog, filePath);
    return context.watcher
      ? runAndKeep(this.#cache!.loaders, load, context, fileOf)
      : followLoader(load, context, fileOf);
  };

  constructor(parts: MarkdownParts) {
    this.#parts = parts;
    this.modules = new MarkdownModules(parts);
  }

  /**
   * Starts serving `.md`, once the config is complete. A later `autoImport({ markdown: false })` keeps that from
   * happening.
   */
  configure(config: AstroConfig): void {
    const { session, compiled } = this.#parts;
    const earlier = compiled && newestInDev.get(session.site.root);
    this.modules.importsLayoutFirst = (config.markdown as MarkdownConfig).processor?.name !== 'satteri';
    this.#isIncremental = Boolean((config.experimental as Record<string, unknown>).incrementalBuild);
    this.#cache = new ContentCache(session, config, Boolean(compiled), earlier && earlier.#cache);
    Object.assign(globalThis, { [Symbol.for(RUN_LOADER)]: this.#runLoader });
    if (compiled) newestInDev.set(session.site.root, this);
    if (!earlier) return;
    let end!: () => void;
    this.#starting = { promise: new Promise((resolve) => (end = resolve)), end };
    earlier.#starting?.end();
  }

  followContent(server: HookParameters<'astro:server:setup'>): void {
    this.#cache?.follow(server);
  }

  plugins(): Plugin[] {
    const { root } = this.#parts.session.site;
    const own: Plugin = {
      name: `${NAME}:markdown`,
      configResolved: ({ plugins }) =>
        withAstroErrors(root, () => this.#cache && this.modules.attach(plugins)),
      // Astro starts a Vite server to load the content config, so this comes before every sync.
      configureServer: {
        order: 'post',
        handler: async ({ config }) => {
          if (!config.plugins.some(({ name }) => name === CLI_PLUGIN)) await this.#cache?.verifyAtStart();
          this.#starting?.end();
        },
      },
    };
    const content = contentPlugins({
      isOn: () => this.#cache !== undefined,
      content: (isDev) => this.#printContentModule(isDev),
      allTables: () =>
        withAstroErrors(root, () => {
          const entries = this.#cache!.entries();
          return entries.length > 0 ? this.#printTables(entries) : printMissingTables();
        }),
      // This needs no store, so it cannot lag behind a save.
      oneTable: (id, entry) => this.#printTables([entry], id),
    });
    return [own, ...content];
  }

  /** The stored entries that have no file, by `collection:id`, each with a function that plans it. */
  loaderEntries(): Map<string, () => Promise<PlannedMarkdown>> {
    const { session, compiled } = this.#parts;
    if (!this.#cache || !servesLoaders(session.config)) return new Map();
    // The command line asks for each entry in turn, and only the dev server's store changes meanwhile.
    if (this.#loaderEntries && !compiled) return this.#loaderEntries;
    const modules = new TableModules(`${session.site.srcDir}/index.md`);
    const planners = this.#cache
      .entries()
      .map((entry) => [entryName(session.catalog, entry), () => this.#plan(entry, modules)] as const);
    return (this.#loaderEntries = new Map(planners.filter(([name]) => !isAbsolute(name))));
  }

  get #newest(): MarkdownHost {
    return (this.#parts.compiled && newestInDev.get(this.#parts.session.site.root)) ?? this;
  }

  #render(given: GivenText, process: Process): Promise<string> {
    const { catalog } = this.#parts.session;
    return renderForSite(catalog, given, process, (origin, lookups) =>
      this.#newest.#cache!.record(catalog, origin, lookups),
    );
  }

  #plan(entry: RenderedEntry, modules: TableModules): Promise<PlannedMarkdown> {
    return planEntry(this.#parts.session, this.#cache!.journal, entry, modules);
  }

  /** The module with the tables of some entries. The dev server follows it by its `id`. */
  async #printTables(entries: RenderedEntry[], id?: string): Promise<string> {
    const { session, generated, compiled } = this.#parts;
    const modules = new TableModules(importerOf(session));
    const tables: EntryTable[] = [];
    for (const entry of entries) {
      const file = markdownFile(session.catalog, entry.filePath);
      if (file && !session.catalog.servesMarkdown(file)) continue;
      const planned = await this.#plan(entry, modules);
      if (id) {
        compiled?.add({ id, fingerprint: fingerprintOf(planned) }, async () =>
          fingerprintOf(await this.#plan(entry, new TableModules(modules.importer))),
        );
      }
      const table = reportEntry(session, entry, planned, modules);
      if (table) tables.push(table);
    }
    generated.add(modules.generated);
    return printTables(tables, modules, this.#isIncremental && !id ? session.site.root : undefined);
  }

  #printContentModule(isDev: boolean): string {
    const { session, generated } = this.#parts;
    const { version } = createRequire(import.meta.url)('astro/package.json') as { version: string };
    return printContentModule({
      servesLoaders: servesLoaders(session.config),
      devSeed: isDev ? printSeed(importerOf(session), generated) : undefined,
      hasLegacyEntries: version.startsWith('5.'),
    });
  }
}
