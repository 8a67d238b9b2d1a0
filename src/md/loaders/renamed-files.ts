import type { DataStore } from 'astro/loaders';
import { isFile, resolvePath } from '../../shared/paths.ts';
import type { Journal } from './journal.ts';

/**
 * Before Astro 7.5, `glob()` keeps a stored entry for as long as its id and its text are the same. So after `post.mdx`
 * is renamed to `post.md`, or `post.md` to `post/index.md`, the entry still names the old file, and has that file's
 * format. This store has the loader make such an entry again.
 */
export function noticingRenames(store: DataStore, root: string, journal: Journal): DataStore {
  // A missing file is not enough: a loader may give a `filePath` to text that was never on this disk.
  function wasRenamed(filePath: string | undefined): boolean {
    if (!filePath || !/\.mdx?$/.test(filePath)) return false;
    const file = resolvePath(root, filePath);
    const inOtherFormat = file.endsWith('.md') ? `${file}x` : file.slice(0, -1);
    return !isFile(file) && (isFile(inOtherFormat) || journal.hasRendered(file));
  }

  const get = (id: string): ReturnType<DataStore['get']> => {
    const entry = store.get(id);
    return entry && wasRenamed(entry.filePath) ? { ...entry, digest: undefined } : entry;
  };
  const set: DataStore['set'] = (entry) => {
    // The store itself passes over an entry whose digest it has.
    const stored = store.get(entry.id)?.filePath;
    if (stored !== entry.filePath && wasRenamed(stored)) store.delete(entry.id);
    return store.set(entry);
  };
  return { ...store, get: get as DataStore['get'], set };
}
