import type { Page } from '../page/astro-runtime.ts';
import { FOOTNOTE_LABEL, isFootnoteId, renameIds } from '../page/rename-ids.ts';

const textsWithNotes = new WeakMap<Page, number>();

/** Gives a text's footnotes ids that no other text on the page has, nor the page's own document. */
export function withOwnFootnotes(page: Page, html: string): string {
  if (!html.includes('data-footnote')) return html;
  const count = (textsWithNotes.get(page) ?? 0) + 1;
  textsWithNotes.set(page, count);
  return renameIds(html, (id) =>
    isFootnoteId(id) || id === FOOTNOTE_LABEL ? `${id}-text-${count}` : undefined,
  );
}
