import type { LoaderContext } from 'astro/loaders';
import { isAbsolute } from '../../shared/paths.ts';
import { mentionedTags } from '../../syntax/claims.ts';
import type { StoredEntry } from '../bundle/plan-entry.ts';
import { followLoader, type FileOf, type LoadCollection } from './follow-loader.ts';
import type { StaleRender } from './journal.ts';
import { renderCall, withRender, type RenderCall } from './render-call.ts';

/** A collection's loader in the dev server. */
export interface RunningLoader {
  context: LoaderContext;
  /** Runs it again with these changes to its context, and without adding to the files that it watches. */
  reload(changes?: Partial<LoaderContext>): Promise<void>;
  /** The arguments of each call to `renderMarkdown`, by the HTML that it gave. */
  texts: Map<string, Pick<RenderCall, 'text' | 'options'>>;
}

/** Runs a loader in the dev server, and keeps it in `loaders` for `renderAgain`. */
export function runAndKeep(
  loaders: Map<string, RunningLoader>,
  load: LoadCollection,
  context: LoaderContext,
  fileOf: FileOf,
): Promise<void> {
  const { texts = new Map() as RunningLoader['texts'] } = loaders.get(context.collection) ?? {};
  const noting = { ...context };
  if (Object.hasOwn(context, 'renderMarkdown')) {
    noting.renderMarkdown = async (text, options) => {
      const rendered = await context.renderMarkdown(text, options);
      texts.set(rendered.html, { text, options });
      return rendered;
    };
  }
  const reload: RunningLoader['reload'] = (changes) =>
    followLoader(load, { ...noting, watcher: undefined, ...changes }, fileOf);
  loaders.set(context.collection, { context: noting, reload, texts });
  return followLoader(load, noting, fileOf);
}

/**
 * Makes just the stale entries again, so that the others and the loaders' sync tokens stay. Gives `false` if that has
 * not worked, and the whole store must be cleared.
 */
export async function renderAgain(
  loaders: Map<string, RunningLoader>,
  stale: StaleRender[],
  fileOf: FileOf,
): Promise<boolean> {
  if (loaders.size === 0) return false;
  const files = new Set(stale.map(({ file }) => file));
  const results = await Promise.all(
    [...loaders].map(([collection, loader]) => {
      const withoutFile = stale.filter(({ file }) => file === `${collection}:`).map(({ lookups }) => lookups);
      const isStale = ({ filePath, rendered, body }: StoredEntry): boolean => {
        if (!rendered) return false;
        const file = fileOf(filePath);
        if (file || withoutFile.length === 0) return files.has(file ?? '');
        const text = loader.texts.get(rendered.html)?.text ?? body;
        const tags = text === undefined ? undefined : mentionedTags(text);
        return !tags || withoutFile.some((lookups) => lookups.tags.every((tag) => tags.includes(tag)));
      };
      return renderEntries(loader, loader.context.store.values().filter(isStale), fileOf);
    }),
  );
  // We cannot repeat a render that came from no collection's loader. The journal names such a one just `:`.
  return (
    !results.includes(false) && stale.every(({ file }) => isAbsolute(file) || loaders.has(file.slice(0, -1)))
  );
}

async function renderEntries(
  loader: RunningLoader,
  entries: StoredEntry[],
  fileOf: FileOf,
): Promise<boolean> {
  const { context, texts } = loader;
  const { store, collection } = context;
  const left: StoredEntry[] = [];
  for (const entry of entries) {
    const call = texts.get(entry.rendered!.html);
    // With no digest, the store takes the entry again, and a loader does not pass over it.
    store.set({ ...entry, digest: undefined });
    if (call) {
      store.set(
        withRender(entry, await renderCall(context, { ...call, collection, file: fileOf(entry.filePath) })),
      );
    } else left.push(store.get(entry.id)!);
  }
  if (left.length === 0) return true;

  await loader.reload();
  if (left.every((entry) => store.get(entry.id) !== entry)) return true;
  // A loader with a sync token has fetched only what is new. Hiding its token makes it fetch all its entries.
  await loader.reload({ meta: { ...context.meta, get: () => undefined, has: () => false } });
  return left.every((entry) => store.get(entry.id) !== entry);
}
