import type { LoaderContext } from 'astro/loaders';
import { append, groupBy } from '../../shared/maps.ts';
import { pathOfUrl, readText } from '../../shared/paths.ts';
import { renderCall, withRender, type RenderCall, type RenderedContent } from './render-call.ts';

// A loader may hand `renderMarkdown` a part of a `.md` file with no `fileURL`, and name the file only afterwards, as the
// entry's `filePath`:
//
//   store.set({ id, filePath: 'CHANGELOG.md', rendered: await renderMarkdown(section) });
//
// By then the text is rendered without that file's names. If the loader stores the HTML as it got it, we render the
// text again and replace the entry. If it has edited the HTML, only the loader can repeat that, so it is run again.

export type LoadCollection = (context: LoaderContext) => Promise<void>;
/** Gives the `.md` file at an entry's `filePath`, if there is one. */
export type FileOf = (filePath: string | undefined) => string | undefined;

type NewEntry = Parameters<LoaderContext['store']['set']>[0];

/** Runs a loader, and sees to it that each of its texts gets the names of its own file. */
export function followLoader(load: LoadCollection, context: LoaderContext, fileOf: FileOf): Promise<void> {
  // The first releases of Astro 5 give a loader no such function.
  return Object.hasOwn(context, 'renderMarkdown')
    ? new FollowedLoader(load, context, fileOf).run()
    : load(context);
}

class FollowedLoader {
  readonly #load: LoadCollection;
  readonly #context: LoaderContext;
  readonly #fileOf: FileOf;
  readonly #waiting = new WaitingCalls();
  /** What is still to be put right. Each step waits for the one before. */
  #corrections = Promise.resolve();
  /** The first run is over. In the dev server, the loader's watcher goes on storing entries. */
  #hasLoaded = false;
  #needsSecondRun = false;

  constructor(load: LoadCollection, context: LoaderContext, fileOf: FileOf) {
    this.#load = load;
    this.#context = context;
    this.#fileOf = fileOf;
  }

  async run(): Promise<void> {
    await this.#load({
      ...this.#context,
      store: { ...this.#context.store, set: (entry) => this.#store(entry) },
      renderMarkdown: (text, options) => this.#render(text, options),
    });
    this.#hasLoaded = true;
    await this.#corrections;
    await this.#runAgain();
  }

  /** Astro 5 does not pass the URL on to the processor, so the call has the file too. */
  #toCall(text: string, options: RenderCall['options']): RenderCall {
    const url = options?.fileURL;
    const file = url?.protocol === 'file:' ? this.#fileOf(pathOfUrl(url)) : undefined;
    return { collection: this.#context.collection, text, options, file };
  }

  async #render(text: string, options: RenderCall['options']): Promise<RenderedContent> {
    const call = this.#toCall(text, options);
    const rendered = await renderCall(this.#context, call);
    if (call.needsScope && !options?.fileURL) this.#waiting.add(call, rendered.html);
    return rendered;
  }

  #store(entry: NewEntry): boolean {
    // With no digest, the store takes the entry again, and the loader does not pass over it.
    return this.#context.store.set(this.#willCorrect(entry) ? { ...entry, digest: undefined } : entry);
  }

  /** If an entry was rendered without the names of its file, starts to put that right. */
  #willCorrect(entry: NewEntry): boolean {
    const { id, rendered, digest, filePath } = entry;
    if (!rendered || this.#waiting.isEmpty) return false;
    const unedited = this.#waiting.takeByHtml(rendered.html);
    const file = this.#fileOf(filePath);
    if (!file) return false;
    const calls = unedited ? [unedited] : this.#waiting.takeByText(readText(file));
    for (const call of calls) call.file = file;
    // With the same digest, the store keeps the entry that it has, which is right already.
    const isUnchanged = digest !== undefined && this.#context.store.get(id)?.digest === digest;
    if (calls.length === 0 || isUnchanged) return false;

    if (unedited) {
      this.#later(() => this.#replace(entry, unedited));
    } else {
      this.#needsSecondRun = true;
      if (this.#hasLoaded) this.#later(() => this.#runAgain());
    }
    return true;
  }

  #later(work: () => Promise<void>): void {
    const { logger } = this.#context;
    this.#corrections = this.#corrections.then(work).catch((error: unknown) => logger.error(String(error)));
  }

  async #replace(entry: NewEntry, call: RenderCall): Promise<void> {
    const { store } = this.#context;
    const rendered = await renderCall(this.#context, call);
    // The loader may have stored a newer one meanwhile.
    if (store.get(entry.id)?.rendered?.html === entry.rendered!.html) store.set(withRender(entry, rendered));
  }

  /** Each text now gets the file that it has turned out to have. */
  async #runAgain(): Promise<void> {
    if (!this.#needsSecondRun) return;
    this.#needsSecondRun = false;
    const earlierCall = this.#waiting.replay();
    const renderMarkdown: LoaderContext['renderMarkdown'] = (text, options) => {
      const earlier = options?.fileURL ? undefined : earlierCall(text);
      return renderCall(this.#context, earlier ?? this.#toCall(text, options));
    };
    await this.#load({ ...this.#context, watcher: undefined, renderMarkdown });
  }
}

/** The calls of `renderMarkdown` that named no file and would have needed one. Each waits for its entry. */
class WaitingCalls {
  readonly #all: RenderCall[] = [];
  /** Those that no entry has been made of yet, by the HTML that they gave. */
  readonly #byHtml = new Map<string, RenderCall[]>();

  get isEmpty(): boolean {
    return this.#byHtml.size === 0;
  }

  add(call: RenderCall, html: string): void {
    this.#all.push(call);
    append(this.#byHtml, html, call);
  }

  /** The first call that gave this HTML. */
  takeByHtml(html: string): RenderCall | undefined {
    const same = this.#byHtml.get(html);
    if (same?.length === 1) this.#byHtml.delete(html);
    return same?.shift();
  }

  /** For HTML that the loader has edited, and that matches no call: those whose text is a part of the entry's file. */
  takeByText(fileText: string): RenderCall[] {
    return [...this.#byHtml]
      .filter(([, [first]]) => fileText.includes(first!.text.trim()))
      .map(([html]) => this.takeByHtml(html)!);
  }

  /** For a second run: gives a function from a text to its earlier call. A text that had several gets them in order. */
  replay(): (text: string) => RenderCall | undefined {
    const byText = groupBy(this.#all, ({ text }) => text);
    return (text) => {
      const same = byText.get(text);
      return same?.length === 1 ? same[0] : same?.shift();
    };
  }
}
