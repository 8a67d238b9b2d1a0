import { createRequire } from 'node:module';
import type { AstroConfig, HookParameters } from 'astro';
import type { Plugin } from 'vite';
import { mayNeedPreparing, type MarkdownJob, type MarkdownJobs } from '../../markdown/markdown-job.ts';
import { generateModule } from '../../modules/generated-module.ts';
import type { PlannedDocument } from '../../pipeline/plan/plan-document.ts';
import { readNeeds } from '../../runtime/needs.ts';
import { CLI_PLUGIN, NAME } from '../../shared/package.ts';
import { isAbsolute } from '../../shared/paths.ts';
import type { StoredEntry } from '../habits/content-store.ts';
import { reportingFaults } from '../to-astro-error.ts';
import { ContentCache } from './content-cache.ts';
import { contentPlugins } from './content-plugins.ts';
import { createTableModules, printAllTables, printOneTable, type MarkdownParts } from './entry-tables.ts';
import { startMarkdownJob } from './markdown-jobs.ts';
import { MarkdownModules } from './markdown-modules.ts';
import { Origins } from './origins.ts';
import { entryName } from './entry-name.ts';
import { planEntry } from './plan-entry.ts';
import { printContentModule } from './print-modules.ts';

/** By root. When the dev server restarts, Astro may keep its content layer, which has the plugins of the first start. */
const newestInDev = new Map<string, MarkdownHost>();

/** All that `markdown: true` adds to a run of Astro. */
export class MarkdownHost {
  readonly modules: MarkdownModules;
  readonly #parts: MarkdownParts;
  readonly #origins: Origins;
  /** Both are set once the config is complete. */
  #config!: AstroConfig;
  #cache: ContentCache | undefined;
  #loaderEntries: Map<string, () => Promise<PlannedDocument>> | undefined;

  readonly jobs: MarkdownJobs = {
    mayMask: (text) => mayNeedPreparing(this.#newest.#parts.session.catalog, text),
    start: (text, file) => this.#newest.#startJob(text, file),
  };

  constructor(parts: MarkdownParts) {
    this.#parts = parts;
    this.#origins = new Origins(parts.session);
    this.modules = new MarkdownModules(parts);
  }

  /** Is not called if a later `autoImport()` has turned the option off again. */
  configure(config: AstroConfig): void {
    const { session, compiled } = this.#parts;
    const earlier = compiled && newestInDev.get(session.site.root);
    this.#config = config;
    this.#cache = new ContentCache(session, config, Boolean(compiled), earlier && earlier.#cache);
    if (compiled) newestInDev.set(session.site.root, this);
  }

  followContent(server: HookParameters<'astro:server:setup'>): void {
    this.#cache?.follow(server);
  }

  plugins(): Plugin[] {
    const parts = this.#parts;
    const { root } = parts.session.site;
    const own: Plugin = {
      name: `${NAME}:markdown`,
      configResolved: ({ plugins }) =>
        reportingFaults(root, () => this.#cache && this.modules.attach(plugins)),
      // Astro starts a Vite server to load the content config, so this comes before every sync.
      configureServer: {
        order: 'post',
        handler: async ({ config }) => {
          if (!config.plugins.some(({ name }) => name === CLI_PLUGIN)) await this.#cache?.verifyAtStart();
        },
      },
    };
    const isIncremental = (): boolean =>
      Boolean((this.#config.experimental as Record<string, unknown>).incrementalBuild);
    const content = contentPlugins({
      isOn: () => this.#cache !== undefined,
      content: (isDev) => this.#printContentModule(isDev),
      allTables: () =>
        reportingFaults(root, () =>
          printAllTables(parts, this.#cache!.journal, this.#cache!.entries(), isIncremental()),
        ),
      oneTable: (id, request) => printOneTable(parts, this.#cache!.journal, id, request),
    });
    return [own, ...content];
  }

  /** The stored entries that have no file, by `collection:id`, each with a function that plans it. */
  loaderEntries(): Map<string, () => Promise<PlannedDocument>> {
    const { session } = this.#parts;
    const cache = this.#cache;
    if (!cache || !session.config.loaders) return new Map();
    const plan = async (file: string, { html }: StoredEntry): Promise<PlannedDocument> =>
      (
        await planEntry(
          session,
          cache.journal,
          { file, frontmatter: {} },
          readNeeds(html, true),
          `${session.site.srcDir}/index.md`,
        )
      ).document;
    // The command line asks for each entry in turn, and only the dev server's store changes meanwhile.
    if (this.#loaderEntries && !this.#parts.compiled) return this.#loaderEntries;
    const named = cache.entries().map((entry) => [entryName(session.catalog, entry), entry] as const);
    return (this.#loaderEntries = new Map(
      named.filter(([name]) => !isAbsolute(name)).map(([name, entry]) => [name, () => plan(name, entry)]),
    ));
  }

  get #newest(): MarkdownHost {
    return (this.#parts.compiled && newestInDev.get(this.#parts.session.site.root)) ?? this;
  }

  #startJob(text: string, file: string | undefined): Promise<MarkdownJob> {
    const { catalog } = this.#parts.session;
    return startMarkdownJob(catalog, this.#origins, { text, file }, (origin, question) =>
      this.#cache!.record(catalog, origin, question),
    );
  }

  #printContentModule(isDev: boolean): string {
    const { session, generated } = this.#parts;
    const seed = generateModule(
      createTableModules(session).modules.folder,
      'seed',
      'js',
      'export default null;',
    );
    generated.add([seed]);
    const { version } = createRequire(import.meta.url)('astro/package.json') as { version: string };
    return printContentModule({
      servesLoaders: Boolean(session.config.loaders),
      devSeed: isDev ? seed.id : undefined,
      hasLegacyEntries: version.startsWith('5.'),
    });
  }
}
