import { AsyncLocalStorage } from 'node:async_hooks';
import type { LoaderContext } from 'astro/loaders';
import type { StoredEntry } from '../bundle/plan-entry.ts';

export type RenderedContent = Awaited<ReturnType<LoaderContext['renderMarkdown']>>;

/** One call of a loader's `renderMarkdown`. */
export interface RenderCall {
  collection: string;
  text: string;
  options?: { fileURL?: URL };
  /** The `.md` file that the text comes from, as far as that is known. */
  file?: string;
  /** The render sets this if the text may have a tag or a directive. Any other text is the same in every file. */
  needsScope?: boolean;
}

/** Set while a loader's `renderMarkdown` runs. */
export const loaderRender = new AsyncLocalStorage<RenderCall>();

export function renderCall(context: LoaderContext, call: RenderCall): Promise<RenderedContent> {
  return loaderRender.run(call, () => context.renderMarkdown(call.text, call.options));
}

/** An entry with the HTML and the headings of a later render. What else the loader has put there stays. */
export function withRender<Entry extends Pick<StoredEntry, 'rendered'>>(
  entry: Entry,
  { html, metadata }: RenderedContent,
): Entry {
  const { rendered } = entry;
  return {
    ...entry,
    rendered: { ...rendered, html, metadata: { ...rendered?.metadata, headings: metadata?.headings } },
  };
}
