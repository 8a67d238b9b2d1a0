import { readFileSync } from 'node:fs';
import type { RenderedEntry } from '../bundle/entry-tables.ts';
import { isFile } from '../../shared/paths.ts';

// Internal "content store": astro/dist/content/data-store-writer.js writes every collection's entries in devalue's flat
// form. That is one JSON array, in which an object or a Map holds the indexes of its values.

export type StoredEntry = RenderedEntry & { content: string };

export function storeFile(folder: string, isChunked = false): string {
  return `${folder}/${isChunked ? 'data-store/manifest.json' : 'data-store.json'}`;
}

/**
 * The entries that have HTML. `folder` is `cacheDir` in a build, and `.astro` in the dev server. Gives nothing if the
 * store is not as we know it.
 */
export function readStore(folder: string, isChunked: boolean): StoredEntry[] | undefined {
  const file = storeFile(folder, isChunked);
  if (!isFile(file)) return [];
  try {
    const content: unknown = JSON.parse(readFileSync(file, 'utf8'));
    return isChunked
      ? readChunks(`${folder}/data-store`, content as Record<string, string[]>)
      : readFlat(content as unknown[]);
  } catch {
    return undefined;
  }
}

/** The keys of the Map at an index, each with the index of its value. */
function mapAt(values: unknown[], index: number): [string, number][] {
  const [type, ...indexes] = values[index] as ['Map', ...number[]];
  if (type !== 'Map') throw new TypeError('Expected a Map.');
  return indexes.flatMap((key, at): [string, number][] =>
    at % 2 === 0 ? [[values[key] as string, indexes[at + 1]!]] : [],
  );
}

/** A Map of collections, each a Map of entries. */
function readFlat(values: unknown[]): StoredEntry[] {
  return mapAt(values, 0).flatMap(([collection, entries]) =>
    mapAt(values, entries).flatMap(([id, index]) => readEntry(values, index, collection, id)),
  );
}

/**
 * Joined, the files of a collection have one Map of entries up to Astro 7.2.2, and later a line for each `[id,
 * entry]`.
 */
function readChunks(folder: string, manifest: Record<string, string[]>): StoredEntry[] {
  return Object.entries(manifest).flatMap(([collection, files]) => {
    const text = files.map((name) => readFileSync(`${folder}/${name}`, 'utf8')).join('');
    return text
      .split('\n')
      .filter(Boolean)
      .flatMap((line) => {
        const values = JSON.parse(line) as unknown[];
        const [first, second] = values[0] as [number | 'Map', number];
        const entries = first === 'Map' ? mapAt(values, 0) : [[values[first] as string, second] as const];
        return entries.flatMap(([id, index]) => readEntry(values, index, collection, id));
      });
  });
}

function readEntry(values: unknown[], index: number, collection: string, id: string): StoredEntry[] {
  const field = (holder: unknown, key: string): unknown =>
    values[(Object(holder) as Record<string, number>)[key] ?? -1];
  const [filePath, rendered] = [field(values[index], 'filePath'), field(values[index], 'rendered')];
  const html = field(rendered, 'html');
  if (typeof html !== 'string' || field(values[index], 'deferredRender')) return [];
  const frontmatter = field(field(rendered, 'metadata'), 'frontmatter');
  const keys = Array.isArray(frontmatter) ? [] : Object.keys(frontmatter ?? {});
  const hasNoLayout = keys.length > 0 && !keys.includes('layout');
  return [
    {
      collection,
      id,
      content: html,
      hasNoLayout,
      filePath: typeof filePath === 'string' ? filePath : undefined,
    },
  ];
}

/** The first releases of Astro 5 keep their store whatever changes in the config. Gives such a store's file. */
export function storeWithoutDigest(folder: string): string | undefined {
  const file = storeFile(folder);
  return isFile(file) && !readFileSync(file).includes('"astro-config-digest"') ? file : undefined;
}
