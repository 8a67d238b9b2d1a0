import { rmSync } from 'node:fs';
import { normalize } from 'node:path';
import type { AstroConfig, HookParameters } from 'astro';
import type { LoaderContext } from 'astro/loaders';
import { scheduleTask, type ScheduledTask } from '../../astro/dev/scheduler.ts';
import { isAstroBefore } from '../../astro/installed-astro.ts';
import { Catalog } from '../../catalog/catalog.ts';
import type { CatalogLookups } from '../../plan/lookups.ts';
import { Session } from '../../plan/session.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { NAME } from '../../shared/names.ts';
import { pathOfUrl } from '../../shared/url-paths.ts';
import { renderedEntries, type RenderedEntry } from '../bundle/plan-entry.ts';
import { markdownFile, type TextOrigin } from '../origins.ts';
import { followLoader, type FileOf, type LoadCollection } from './follow-loader.ts';
import { Journal } from './journal.ts';
import { hasLegacyCollections, ignoresConfig, readStore, stampConfig, storeFile } from './legacy-store.ts';
import { noticingRenames } from './renamed-files.ts';
import { renderAgain, runAndKeep, type RunningLoader } from './render-again.ts';

/** The page that was just saved comes first. */
const VERIFY_DELAY_MS = 100;

/** The key in a collection's `meta` that says for which epoch of the journal its entries were rendered. */
const EPOCH = `${NAME}:epoch`;

type CacheOwner = Pick<Session, 'catalog' | 'on' | 'warnOfDocument'>;

/** Knows the entries in Astro's content store, and keeps their HTML from going stale. */
export class ContentCache {
  readonly journal: Journal;
  /** By collection. They are those of the newest sync, which may have come before a restart. */
  readonly #loaders: Map<string, RunningLoader>;
  /** By collection, outside the dev server. */
  readonly #entries = new Map<string, RenderedEntry[]>();
  readonly #site: CacheOwner;
  readonly #folder: string;
  /** With legacy collections: the config, and those from before a restart, whose content layer may live on. */
  readonly #legacyConfigs: object[];
  readonly #isRestart: boolean;
  #verified: Promise<void> | undefined;
  #verifyLater: ScheduledTask | undefined;

  constructor(site: CacheOwner, config: AstroConfig, isDev: boolean, earlier?: ContentCache) {
    const { root } = site.catalog.site;
    this.#site = site;
    this.#isRestart = earlier !== undefined;
    this.#loaders = earlier ? earlier.#loaders : new Map<string, RunningLoader>();
    this.#folder = isDev ? `${root}/.astro` : pathOfUrl(config.cacheDir);
    this.#legacyConfigs = hasLegacyCollections(config)
      ? [...(earlier ? earlier.#legacyConfigs : []), config]
      : [];
    this.journal = new Journal(this.#folder, root, site.catalog.config);
  }

  /** By collection, the entries that have HTML. */
  entries(): Map<string, RenderedEntry[]> {
    return this.#legacyConfigs.length > 0 ? readStore(this.#folder) : this.#entries;
  }

  /** The entries of the loaders that we have run. */
  get loaded(): RenderedEntry[] {
    const running = Array.from(this.#loaders, ([name, { context }]) =>
      renderedEntries(name, context.store.values()),
    );
    return [...this.#entries.values(), ...running].flat();
  }

  /** Runs a collection's loader. `fileOf` must go by the newest catalog, as a loader outlives a restart. */
  async runLoader(load: LoadCollection, given: LoaderContext, fileOf: FileOf): Promise<void> {
    const { collection, store, meta, watcher } = given;
    const { epoch } = this.journal;
    const isStale = meta.get(EPOCH) !== epoch;
    if (isStale) store.clear();
    const context = {
      ...given,
      store: noticingRenames(store, this.#site.catalog.site.root, this.journal),
      meta: isStale ? withoutOldKeys(meta) : meta,
    };
    await (watcher ? runAndKeep(this.#loaders, load, context, fileOf) : followLoader(load, context, fileOf));
    this.journal.save();
    context.meta.set(EPOCH, epoch);
    if (!watcher) this.#entries.set(collection, renderedEntries(collection, store.values()));
  }

  /** Must finish before Astro syncs its content. */
  verifyAtStart(): Promise<void> {
    return (this.#verified ??= this.journal.takeStale(this.#site.catalog).then((stale) => {
      if (stale.length > 0) this.journal.clear();
      this.journal.save();
      const config = this.#legacyConfigs.at(-1);
      if (config) stampConfig(config, this.journal.epoch);
      if (!this.#isRestart && ignoresConfig(this.#folder)) rmSync(storeFile(this.#folder));
    }));
  }

  /** In the dev server, has the entries made again that a change on disk has made stale. */
  follow(setup: HookParameters<'astro:server:setup'>): void {
    const onError = (error: unknown): void => setup.logger.error(String(error));
    this.#verifyLater = scheduleTask(VERIFY_DELAY_MS, onError, async () => {
      const { catalog } = this.#site;
      const stale = await this.journal.takeStale(catalog);
      const fileOf: FileOf = (path) => markdownFile(catalog, path);
      if (stale.length > 0 && !(await renderAgain(this.#loaders, stale, fileOf))) this.journal.clear();
      this.journal.save();
      await this.#syncIfStale(setup);
    });
    this.#site.on('refreshed', this.#verifyLater.run);
    if (this.#isRestart) this.#verifyLater.run();
  }

  async record(catalog: Catalog, origin: TextOrigin, lookups: CatalogLookups): Promise<void> {
    await this.journal.record(catalog, origin, lookups);
    // A component came or went during the render.
    if (catalog !== this.#site.catalog) this.#verifyLater?.run();
  }

  async #syncIfStale({ server, refreshContent }: HookParameters<'astro:server:setup'>): Promise<void> {
    const { epoch } = this.journal;
    const isLegacyStale = this.#legacyConfigs.filter((config) => stampConfig(config, epoch)).length > 0;
    const isStale = [...this.#loaders.values()].some(({ context }) => context.meta.get(EPOCH) !== epoch);
    if (!isStale && !isLegacyStale) return;
    if (!isStale && ignoresConfig(this.#folder)) {
      const problem =
        'This release of Astro cannot render its .md entries again for a component that came or went.';
      return this.#site.warnOfDocument(
        new Diagnostic('markdown', problem, 'Restart the dev server, or update Astro.'),
      );
    }
    await refreshContent?.({});
    // Astro writes the emptied store and then the new one. Up to 7.2 it learns of that from the watcher, which drops a
    // change that comes so soon after another.
    if (isAstroBefore('7.3')) server.watcher.emit('change', normalize(storeFile(this.#folder)));
  }
}

/** A loader must not find the sync token of entries that are gone. `meta` cannot be cleared, nor its keys listed. */
function withoutOldKeys(meta: LoaderContext['meta']): LoaderContext['meta'] {
  const known = new Set<string>();
  const forget = (key: string): string => {
    if (!known.has(key)) meta.delete(key);
    known.add(key);
    return key;
  };
  return {
    ...meta,
    get: (key) => meta.get(forget(key)),
    has: (key) => meta.has(forget(key)),
    set: (key, value) => meta.set(forget(key), value),
  };
}
