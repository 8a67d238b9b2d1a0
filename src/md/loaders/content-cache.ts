import { rmSync } from 'node:fs';
import { normalize } from 'node:path';
import type { AstroConfig, HookParameters } from 'astro';
import type { Catalog } from '../../catalog/catalog.ts';
import { renderAgain, type RunningLoader } from './render-again.ts';
import { markdownFile, type Origin } from '../origins.ts';
import type { CatalogLookups } from '../../plan/lookups.ts';
import type { Session } from '../../plan/session.ts';
import { changedInternal, Diagnostic } from '../../shared/diagnostic.ts';
import { pathOfUrl } from '../../shared/paths.ts';
import { scheduler, type Scheduler } from '../../astro/dev/scheduler.ts';
import { readStore, storeFile, storeWithoutDigest, type StoredEntry } from './content-store.ts';
import { announceChange } from '../../astro/vite.ts';
import { Journal } from './journal.ts';

/** The page that was just saved comes first. */
const VERIFY_DELAY_MS = 100;

/**
 * Keeps Astro's content store from going stale.
 *
 * Internal "config digest": astro/dist/content/content-layer.js clears the store when anything in the config has
 * changed, be it a key that Astro does not know. So the journal's epoch is such a key. Removing the package removes
 * the key, which clears the store too.
 */
export class ContentCache {
  readonly journal: Journal;
  /** By collection. They are those of the newest sync, which may have come before a restart. */
  readonly loaders: Map<string, RunningLoader>;
  readonly #session: Session;
  readonly #folder: string;
  readonly #isChunked: boolean;
  /** The config, and those from before a restart of the dev server, whose content layer may live on. */
  readonly #configs: object[];
  #verified: Promise<void> | undefined;
  #verifyLater: Scheduler | undefined;

  constructor(session: Session, config: AstroConfig, isDev: boolean, earlier?: ContentCache) {
    const { collectionStorage = 'single-file' } = config.experimental as Record<string, unknown>;
    this.#session = session;
    this.loaders = earlier?.loaders ?? new Map<string, RunningLoader>();
    this.#folder = isDev ? `${session.site.root}/.astro` : pathOfUrl(config.cacheDir);
    this.#isChunked = collectionStorage !== 'single-file';
    this.#configs = [...(earlier ? earlier.#configs : []), config];
    this.journal = new Journal(this.#folder, session.site.root, session.config);
  }

  entries(): StoredEntry[] {
    const entries = readStore(this.#folder, this.#isChunked);
    if (!entries) throw changedInternal('content store', 'stores its collections');
    return entries;
  }

  /** Must finish before Astro syncs its content. */
  verifyAtStart(): Promise<void> {
    return (this.#verified ??= this.journal.takeStale(this.#session.catalog).then((stale) => {
      if (stale.length > 0) this.journal.clear();
      this.journal.save();
      this.#stamp(this.#configs.at(-1)!);
      const stubborn = this.#configs.length === 1 && storeWithoutDigest(this.#folder);
      if (stubborn) rmSync(stubborn);
    }));
  }

  /** In the dev server, has the entries made again that a change on disk has made stale. */
  follow({ server, refreshContent, logger }: HookParameters<'astro:server:setup'>): void {
    const onError = (error: unknown): void => logger.error(String(error));
    this.#verifyLater = scheduler(VERIFY_DELAY_MS, onError, async () => {
      const { catalog } = this.#session;
      const stale = await this.journal.takeStale(catalog);
      if (
        stale.length > 0 &&
        !(await renderAgain(this.loaders, stale, (path) => markdownFile(catalog, path)))
      ) {
        this.journal.clear();
      }
      this.journal.save();
      if (this.#configs.filter((config) => this.#stamp(config)).length === 0) return;
      if (!storeWithoutDigest(this.#folder)) {
        await refreshContent?.({});
        // Astro writes the emptied store and then the new one. Up to 7.2 it learns of that from the watcher, which
        // drops a change that comes so soon after another.
        announceChange(server, normalize(storeFile(this.#folder, this.#isChunked)));
        return;
      }
      const problem =
        'This release of Astro cannot render its .md entries again for a component that came or went.';
      this.#session.warnOfDocument(
        new Diagnostic('markdown', problem, 'Restart the dev server, or update Astro.'),
      );
    });
    this.#session.on('refreshed', this.#verifyLater.run);
    if (this.#configs.length > 1) this.#verifyLater.run();
  }

  async record(catalog: Catalog, origin: Origin, lookups: CatalogLookups): Promise<void> {
    await this.journal.record(catalog, origin, lookups);
    // A component came or went during the render.
    if (catalog !== this.#session.catalog) this.#verifyLater?.run();
  }

  /** Says whether the config had another epoch. */
  #stamp(config: { autoImportEpoch?: string }): boolean {
    const isChanged = config.autoImportEpoch !== this.journal.epoch;
    config.autoImportEpoch = this.journal.epoch;
    return isChanged;
  }
}
