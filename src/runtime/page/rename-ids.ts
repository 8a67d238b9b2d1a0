import { escapeHtml } from '../../shared/html.ts';
import { applyEdits } from '../../shared/text.ts';
import { withoutEscapes } from '../../shared/url-paths.ts';
import { ATTRIBUTE, decodeReferences, tokensOf } from './html-tokens.ts';

/** Both processors write `user-content-fn-1` and `user-content-fnref-1`, with a prefix that a site can change. */
export function isFootnoteId(id: string): boolean {
  return /(?:^|-)fn(?:ref)?-/.test(id);
}

export const FOOTNOTE_LABEL = 'footnote-label';

/** Changes the ids in some HTML, and the links to them. `rename` gives nothing for an id that stays. */
export function renameIds(html: string, rename: (id: string) => string | undefined): string {
  const follow = (written: string, name: string, value = ''): string => {
    const isLink = name === 'href' && value.startsWith('#');
    if (!isLink && !/^(?:id|aria-describedby|aria-labelledby)$/.test(name)) return written;
    const id = decodeReferences(value.slice(isLink ? 1 : 0));
    const other = rename(id) ?? (isLink ? rename(withoutEscapes(id)) : undefined) ?? id;
    return other === id ? written : ` ${name}="${isLink ? '#' : ''}${escapeHtml(other)}"`;
  };
  const edits = Array.from(tokensOf(html)).flatMap(({ 1: slash, 2: name, 3: attributes, index }) => {
    if (!attributes) return [];
    const start = index + `<${slash}${name}`.length;
    return { start, end: start + attributes.length, text: attributes.replace(ATTRIBUTE, follow) };
  });
  return applyEdits(html, edits);
}
