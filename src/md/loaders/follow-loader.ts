import { AsyncLocalStorage } from 'node:async_hooks';
import { readFileSync } from 'node:fs';
import type { LoaderContext } from 'astro/loaders';
import { append, groupBy } from '../../shared/maps.ts';
import { pathOfUrl } from '../../shared/paths.ts';

// A loader may hand `renderMarkdown` a part of a `.md` file with no `fileURL`, and name the file only afterwards, as the
// entry's `filePath`:
//
//   store.set({ id, filePath: 'CHANGELOG.md', rendered: await renderMarkdown(section) });
//
// By then the text is rendered without that file's names. If the loader stores the HTML as it got it, we render the
// text again and replace the entry. If it has edited the HTML, only the loader can repeat that, so it is run again.

type Rendered = Awaited<ReturnType<LoaderContext['renderMarkdown']>>;
export type LoadCollection = (context: LoaderContext) => Promise<void>;
/** Gives the `.md` file at an entry's `filePath`, if there is one. */
export type FileOf = (filePath: string | undefined) => string | undefined;

interface LoaderRender {
  collection: string;
  /** The file that the text has turned out to come from. */
  file?: string;
  /** The render sets this if the text may have a tag or a directive. Any other text is the same in every file. */
  needsScope?: boolean;
}

/** Set while a loader's `renderMarkdown` runs. */
export const loaderRender = new AsyncLocalStorage<LoaderRender>();

interface RenderCall extends LoaderRender {
  text: string;
}

/**
 * Runs a loader, and watches which file each of its texts belongs to. A second run is given what the first has
 * learnt: `known` maps a text to its file, or to several in order if the loader rendered it more than once.
 */
export async function followLoader(
  load: LoadCollection,
  context: LoaderContext,
  fileOf: FileOf,
  known?: Map<string, (string | undefined)[]>,
): Promise<void> {
  if (!Object.hasOwn(context, 'renderMarkdown')) return load(context);
  const { store, collection } = context;
  const calls: RenderCall[] = [];
  /** By their HTML, the calls that no entry has been made of yet. */
  const waiting = new Map<string, RenderCall[]>();
  let corrections = Promise.resolve();
  let [isLoading, needsSecondRun] = [true, false];

  const render = (call: RenderCall, options?: object): Promise<Rendered> =>
    loaderRender.run(call, () => context.renderMarkdown(call.text, options));
  const later = (work: () => Promise<void>): void => {
    corrections = corrections.then(work).catch((error: unknown) => context.logger.error(String(error)));
  };

  async function renderMarkdown(text: string, options?: { fileURL?: URL }): Promise<Rendered> {
    if (options?.fileURL) {
      // Astro 5 does not pass the URL on to the processor.
      const file = options.fileURL.protocol === 'file:' ? fileOf(pathOfUrl(options.fileURL)) : undefined;
      return render({ collection, text, file }, options);
    }
    const files = known?.get(text);
    const call: RenderCall = { collection, text, file: files?.length === 1 ? files[0] : files?.shift() };
    const rendered = await render(call, options);
    if (call.needsScope && !known) {
      calls.push(call);
      append(waiting, rendered.html, call);
    }
    return rendered;
  }

  const set: typeof store.set = (entry) => {
    const { id, rendered, digest } = entry;
    if (!rendered || waiting.size === 0) return store.set(entry);
    const file = fileOf(entry.filePath);
    const unedited = waiting.get(rendered.html)?.shift();
    const own = unedited ? [unedited] : file ? takeCallsIn(readFileSync(file, 'utf8'), waiting) : [];
    if (waiting.get(rendered.html)?.length === 0) waiting.delete(rendered.html);
    if (!file || own.length === 0) return store.set(entry);
    for (const call of own) call.file = file;
    // The store keeps the entry that it has, which is right already.
    if (digest !== undefined && store.get(id)?.digest === digest) return store.set(entry);

    if (unedited) {
      later(async () => {
        const { html, metadata } = await render(unedited);
        if (store.get(id)?.rendered?.html !== rendered.html) return;
        const headings = metadata?.headings;
        store.set({
          ...entry,
          rendered: { ...rendered, html, metadata: { ...rendered.metadata, headings } },
        });
      });
    } else {
      needsSecondRun = true;
      if (!isLoading) later(runAgain);
    }
    // With no digest, the store takes the entry again, and the loader does not pass over it.
    return store.set({ ...entry, digest: undefined });
  };

  async function runAgain(): Promise<void> {
    if (!needsSecondRun) return;
    needsSecondRun = false;
    const files = [...groupBy(calls, ({ text }) => text)].map(
      ([text, same]) => [text, same.map(({ file }) => file)] as const,
    );
    await followLoader(load, { ...context, watcher: undefined }, fileOf, new Map(files));
  }

  await load({ ...context, store: { ...store, set }, renderMarkdown });
  isLoading = false;
  await corrections;
  await runAgain();
}

/** For edited HTML, which matches no call: takes the waiting calls whose text is a part of the entry's own file. */
function takeCallsIn(fileText: string, waiting: Map<string, RenderCall[]>): RenderCall[] {
  return [...waiting].flatMap(([html, same]) => {
    const taken = same[0] && fileText.includes(same[0].text.trim()) ? same.splice(0, 1) : [];
    if (same.length === 0) waiting.delete(html);
    return taken;
  });
}
