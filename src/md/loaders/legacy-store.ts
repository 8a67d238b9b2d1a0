import { readFileSync } from 'node:fs';
import type { AstroConfig } from 'astro';
import { parse } from 'devalue';
import { isAstroBefore } from '../../astro/installed-astro.ts';
import { isFile } from '../../shared/paths.ts';
import { renderedEntries, type RenderedEntry, type StoredEntry } from '../bundle/plan-entry.ts';

// A collection with no loader of its own is loaded by Astro out of our reach. Astro 5 has such collections, and later
// releases with `legacy.collectionsBackwardsCompat`. Only there do we read and clear Astro's store from outside.

type Entries = Map<string, StoredEntry>;

export function hasLegacyCollections({ legacy }: AstroConfig): boolean {
  return (
    isAstroBefore('6') || Boolean((legacy as Record<string, unknown> | undefined)?.collectionsBackwardsCompat)
  );
}

/** `folder` is `cacheDir` in a build, and `.astro` in the dev server. */
export function storeFile(folder: string): string {
  return [`${folder}/data-store/manifest.json`].find(isFile) ?? `${folder}/data-store.json`;
}

/** By collection, the entries that astro/dist/content/data-store-writer.js has written. */
export function readStore(folder: string): Map<string, RenderedEntry[]> {
  const file = storeFile(folder);
  const text = isFile(file) ? readFileSync(file, 'utf8') : undefined;
  const collections = file.endsWith('/manifest.json')
    ? readChunks(`${folder}/data-store`, JSON.parse(text!) as Record<string, string[]>)
    : [...(text ? (parse(text) as Map<string, Entries>) : [])];
  return new Map(collections.map(([name, entries]) => [name, renderedEntries(name, [...entries.values()])]));
}

/** Joined, the files of a collection have one Map up to Astro 7.2.2, and later a line for each `[id, entry]`. */
function readChunks(folder: string, manifest: Record<string, string[]>): [string, Entries][] {
  return Object.entries(manifest).map(([collection, files]) => {
    const text = files.map((name) => readFileSync(`${folder}/${name}`, 'utf8')).join('');
    const lines = text
      .split('\n')
      .filter(Boolean)
      .map((line) => parse(line) as Entries | [string, StoredEntry]);
    return [collection, new Map(lines.flatMap((line) => (line instanceof Map ? [...line] : [line])))];
  });
}

/**
 * Has Astro clear its store at the next sync, if the config had another epoch, and says whether it had.
 * astro/dist/content/content-layer.js does so when anything in the config changes, be it a key that it does not know.
 */
export function stampConfig(config: { autoImportEpoch?: string }, epoch: string): boolean {
  const isChanged = config.autoImportEpoch !== epoch;
  config.autoImportEpoch = epoch;
  return isChanged;
}

/** The first releases of Astro 5 keep their store whatever changes in the config. */
export function ignoresConfig(folder: string): boolean {
  const file = storeFile(folder);
  return isAstroBefore('6') && isFile(file) && !readFileSync(file).includes('"astro-config-digest"');
}
