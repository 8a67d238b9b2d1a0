import { escapeHtml } from '../../shared/html.ts';
import { applyEdits } from '../../shared/text.ts';
import { withoutEscapes } from '../../shared/url-paths.ts';
import { ATTRIBUTE, decodeReferences, readAttributes, tokensOf } from './parse-html.ts';

/** Both processors write `user-content-fn-1` and `user-content-fnref-1`, with a prefix that a site can change. */
export function isFootnoteId(id: string): boolean {
  return /(?:^|-)fn(?:ref)?-|^footnote-label$/.test(id);
}

/** The ids in some HTML, in order, each with the name of its element. */
export function idsIn(html: string): { id: string; element: string }[] {
  return Array.from(tokensOf(html)).flatMap(([, , element = '', attributes = '']) => {
    const { id } = attributes.includes('id=') ? readAttributes(attributes) : { id: undefined };
    return typeof id === 'string' ? { id, element } : [];
  });
}

/** Changes the ids in some HTML, and its own links to them. */
export function renameIds(html: string, rename: (id: string) => string): string {
  const renamed = new Map(idsIn(html).map(({ id }) => [id, rename(id)]));
  const follow = (written: string, name: string, value = ''): string => {
    const [mark, id] = name === 'href' ? ['#', value.startsWith('#') ? value.slice(1) : ''] : ['', value];
    const isReference = /^(?:id|href|aria-describedby|aria-labelledby)$/.test(name);
    const other = isReference
      ? (renamed.get(decodeReferences(id)) ?? renamed.get(withoutEscapes(id)))
      : undefined;
    return other === undefined || other === id ? written : ` ${name}="${mark}${escapeHtml(other)}"`;
  };
  const edits = Array.from(tokensOf(html)).flatMap(({ 1: slash, 2: name, 3: attributes, index }) => {
    if (!attributes) return [];
    const start = index + `<${slash}${name}`.length;
    return { start, end: start + attributes.length, text: attributes.replace(ATTRIBUTE, follow) };
  });
  return applyEdits(html, edits);
}
