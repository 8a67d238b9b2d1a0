import { htmlTagNames } from 'html-tag-names';
import { VOID_ELEMENT } from '../../shared/html.ts';
import { groupBy } from '../../shared/maps.ts';
import { applyEdits, insertion } from '../../shared/text.ts';
import { contentOfSet, printStartTag, withoutProps } from '../../syntax/html-element.ts';
import { readTag, type Tag } from '../../syntax/scan/tags.ts';
import { tokensOf } from '../page/html-tokens.ts';
import { TYPED } from '../page/markers.ts';
import { placeholderComments, type Placeholders } from './placeholders.ts';

// The `html` nodes of a Markdown tree: what the author typed, and what plugins added as text.

/** The lower-case names of the start tags. */
export function typedElements(html: string): string[] {
  return Array.from(tokensOf(html)).flatMap(([, slash, name]) =>
    name && !slash ? [name.toLowerCase()] : [],
  );
}

const NEEDS_END_TAG = new Set(
  htmlTagNames.filter((name) => !VOID_ELEMENT.test(name) && !/^(?:svg|math)$/.test(name)),
);

/**
 * Does for typed elements what Astro does in MDX. `<iframe />` gets an end tag, as a browser would put the rest of the
 * page into it, and `set:html` and `set:text` become children.
 */
export function completeElements(html: string): string {
  if (!html.includes('/>') && !html.includes('set:')) return html;
  const edits = Array.from(tokensOf(html)).flatMap(({ 0: written, 1: slash, 2: name = '', index: start }) => {
    const isClosed = /(?:^<[^\s=]+|["'\s]|\s[^\s=]+)\/>$/.test(written);
    const tag = written.includes('set:') ? readTag(written, 0) : undefined;
    const content = tag && contentOfSet(tag.props);
    if (
      slash ||
      !(NEEDS_END_TAG.has(name) || /^[a-z].*-/.test(name)) ||
      (!isClosed && content === undefined)
    ) {
      return [];
    }
    const opening =
      tag && content !== undefined
        ? printStartTag(name, withoutProps(tag.props, 'set:html', 'set:text'))
        : written.slice(0, -2).trimEnd();
    return [
      {
        start,
        end: start + written.length,
        text: `${opening}>${content ?? ''}${isClosed ? `</${name}>` : ''}`,
      },
    ];
  });
  return applyEdits(html, edits);
}

/** Adds the attribute that keeps these elements from being replaced by a component. */
export function markTyped(html: string, names: readonly string[]): string {
  if (names.length === 0) return html;
  const edits = Array.from(tokensOf(html)).flatMap(({ 0: tag, 1: slash, 2: name, index }) =>
    name && !slash && names.includes(name.toLowerCase()) && !tag.includes(TYPED)
      ? [insertion(index + 1 + name.length, ` ${TYPED}=""`)]
      : [],
  );
  return applyEdits(html, edits);
}

/** Turns the components among some pieces of HTML into placeholders. A name whose tags do not pair up stays raw. */
export function placeTags(
  pieces: readonly string[],
  isComponent: (name: string) => boolean,
  placeholders: Placeholders,
): string[] {
  const found = pieces.map((html) =>
    Array.from(html.matchAll(/<!--[^]*?-->|<\/?\p{Lu}/gu)).flatMap(({ index: start }) => {
      const tag = readTag(html, start);
      return tag && isComponent(tag.name) ? [{ ...tag, start }] : [];
    }),
  );
  const byName = groupBy(found.flat(), ({ name }) => name);
  const count = (name: string, wanted: Tag['role']): number =>
    byName.get(name)!.filter(({ role }) => role === wanted).length;
  const paired = new Set([...byName.keys()].filter((name) => count(name, 'open') === count(name, 'close')));
  return pieces.map((html, index) => {
    const edits = found[index]!.filter(({ name }) => paired.has(name)).map(
      ({ name, role, props, start, length }) => {
        const [open, close] = placeholderComments(role === 'close' ? '' : placeholders.add(name, props));
        const text = (role === 'close' ? '' : `<!--${open}-->`) + (role === 'open' ? '' : `<!--${close}-->`);
        return { start, end: start + length, text };
      },
    );
    return applyEdits(html, edits);
  });
}
