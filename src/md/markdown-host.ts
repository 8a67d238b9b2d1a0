import { writeFileSync } from 'node:fs';
import type { AstroConfig, HookParameters } from 'astro';
import type { LoaderContext } from 'astro/loaders';
import type { Plugin } from 'vite';
import { fingerprintOf } from '../astro/dev/compiled-documents.ts';
import { isIncremental } from '../astro/incremental-build.ts';
import { isAstroBefore } from '../astro/installed-astro.ts';
import { processorOf } from '../astro/markdown-config.ts';
import { servesLoaders } from '../config-schema/config.ts';
import { mentionsSyntax } from '../plan/find-claims.ts';
import type { EntryTable } from '../runtime/page/entry-tables.ts';
import { mayMask } from '../runtime/render/render-input.ts';
import type { GivenText, MarkdownRenderer, RunProcessor } from '../runtime/render/render-markdown.ts';
import { CLI_PLUGIN, ENTRIES_FILE, NAME } from '../shared/names.ts';
import { isAbsolute } from '../shared/paths.ts';
import { withAstroErrors } from '../shared/to-astro-error.ts';
import { planEntry, toEntryTable, type RenderedEntry } from './bundle/plan-entry.ts';
import type { PlannedMarkdown } from './bundle/plan-markdown.ts';
import { printContentModule, printSeed, printTables } from './bundle/print-modules.ts';
import { importerOf, TableModules } from './bundle/table-modules.ts';
import { ContentCache } from './loaders/content-cache.ts';
import type { LoadCollection } from './loaders/follow-loader.ts';
import { wrapLoadersPlugin } from './loaders/wrap-loaders.ts';
import { entryName, markdownFile } from './origins.ts';
import { renderForSite } from './site-renderer.ts';
import { contentPlugins } from './vite/content-module.ts';
import { MarkdownModules, type MarkdownParts } from './vite/markdown-modules.ts';

/** By root. When the dev server restarts, Astro may keep its content layer, which has the plugins of the first start. */
const newestInDev = new Map<string, MarkdownHost>();

/** Ties the three stages of a `.md` document to a run of Astro. */
export class MarkdownHost {
  readonly modules: MarkdownModules;
  readonly #parts: MarkdownParts;
  /** Both are set once the config is complete. */
  #cache: ContentCache | undefined;
  #isIncremental = false;
  /** Once a build bundles, no more renders go into the content store. */
  #isBundling = false;
  /** After a restart, until Vite is up or the next restart has begun. */
  #starting: { promise: Promise<void>; end: () => void } | undefined;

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

  constructor(parts: MarkdownParts) {
    this.#parts = parts;
    this.modules = new MarkdownModules(parts);
  }

  /** Starts serving `.md`, once the config is complete. */
  configure(config: AstroConfig): void {
    const { session, compiled } = this.#parts;
    const earlier = compiled && newestInDev.get(session.site.root);
    this.modules.importsLayoutFirst = processorOf(config)?.name !== 'satteri';
    this.#isIncremental = isIncremental(config);
    this.#cache = new ContentCache(session, config, Boolean(compiled), earlier && earlier.#cache);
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
    const { root, srcDir } = this.#parts.session.site;
    const own: Plugin = {
      name: `${NAME}:markdown`,
      config: (_, { command }) => void (this.#isBundling = command === 'build'),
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
      content: (isDev) => this.#printContentModule(isDev),
      allTables: () => withAstroErrors(root, () => this.#printTables(this.#cache!.entries())),
      // This needs no store, so it cannot lag behind a save.
      oneTable: (id, entry) => this.#printTables(new Map([[entry.collection ?? '', [entry]]]), id),
    });
    const loaders = wrapLoadersPlugin(srcDir, (load, context) => this.#newest.#runLoader(load, context));
    return [own, loaders, this.modules.plugin(), ...content];
  }

  async #runLoader(load: LoadCollection, context: LoaderContext): Promise<void> {
    await this.#cache!.runLoader(load, context, (path) =>
      markdownFile(this.#newest.#parts.session.catalog, path),
    );
    // A command has started this `astro sync`, and waits for the entries.
    const file = process.env[ENTRIES_FILE];
    if (file) writeFileSync(file, JSON.stringify([...this.entriesWithoutFile()]));
  }

  /** Plans an entry that has no file. */
  planEntry(entry: RenderedEntry): Promise<PlannedMarkdown> {
    return this.#plan(entry, new TableModules(`${this.#parts.session.site.srcDir}/index.md`));
  }

  /** The entries that this run's loaders have stored, and that have no file, by `collection:id`. */
  entriesWithoutFile(): Map<string, RenderedEntry> {
    const { catalog } = this.#parts.session;
    const named = this.#cache!.loaded.map((entry) => [entryName(catalog, entry), entry] as const);
    return new Map(named.filter(([name]) => !isAbsolute(name)));
  }

  get #newest(): MarkdownHost {
    return (this.#parts.compiled && newestInDev.get(this.#parts.session.site.root)) ?? this;
  }

  #render(given: GivenText, process: RunProcessor): Promise<string> {
    const { catalog } = this.#parts.session;
    return renderForSite(catalog, given, process, async (origin, lookups) => {
      this.modules.lookups.set(origin.file, lookups);
      if (!this.#isBundling) await this.#newest.#cache!.record(catalog, origin, lookups);
    });
  }

  #plan(entry: RenderedEntry, modules: TableModules): Promise<PlannedMarkdown> {
    return planEntry(this.#parts.session, this.#cache!.journal, entry, modules);
  }

  /** The module with the tables of some entries. The dev server follows it by its `id`. */
  async #printTables(collections: Map<string, RenderedEntry[]>, id?: string): Promise<string> {
    const { session, generated, compiled } = this.#parts;
    const modules = new TableModules(importerOf(session.site));
    const tables: EntryTable[] = [];
    for (const entry of [...collections.values()].flat()) {
      const file = markdownFile(session.catalog, entry.filePath);
      if (file && !session.catalog.servesMarkdown(file)) continue;
      const planned = await this.#plan(entry, modules);
      if (id) {
        compiled?.add({ id, fingerprint: fingerprintOf(planned) }, async () =>
          fingerprintOf(await this.#plan(entry, new TableModules(modules.importer))),
        );
      }
      const table = toEntryTable(session.site.root, entry, planned.table, session.report(planned));
      if (table) tables.push(table);
    }
    generated.add(modules.generated);
    return printTables(
      tables,
      modules,
      [...collections.keys()],
      this.#isIncremental && !id ? session.site.root : undefined,
    );
  }

  #printContentModule(isDev: boolean): string {
    const { session, generated } = this.#parts;
    return printContentModule({
      servesLoaders: servesLoaders(session.config),
      devSeed: isDev ? printSeed(importerOf(session.site), generated) : undefined,
      hasLegacyEntries: isAstroBefore('6'),
    });
  }
}
