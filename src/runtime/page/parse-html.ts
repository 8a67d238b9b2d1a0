import { VOID_ELEMENT } from '../../shared/html.ts';
import { ATTRIBUTE, readAttributes, tokensOf } from './html-tokens.ts';
import { CLOSE_MARKER, readMarker, TYPED } from './markers.ts';
import { plainHtmlOf, slotOf, type Child, type Part } from './parts.ts';

const OUR_COMMENTS = /<!--\/?auto-import[\w+/=:-]*?-->/g;
/** A marker or an element whose end has not come yet. */
interface Open extends Omit<Part, 'children'> {
  /** Its index among the finished children. An element has its start tag there. */
  start: number;
}

/** Splits a document's HTML at its markers, and at the elements that `wantsElement` picks. */
export function parseHtml(
  html: string,
  wantsElement?: (name: string) => boolean,
  { withTyped = false } = {},
): Child[] {
  const children: Child[] = [];
  const stack: Open[] = [];
  const add = (text: string): void => {
    if (text !== '') children.push(text);
  };
  /** Ends all that was opened from an index on. An element that has no end tag stays plain HTML. */
  const closeFrom = (index: number, endTag?: string): void => {
    while (stack.length > index) {
      const { start, ...part } = stack.pop()!;
      const ending = stack.length === index ? endTag : undefined;
      if (part.isElement && (ending === undefined || (part.isTyped && !withTyped))) add(ending ?? '');
      else if (!part.isElement) children.push({ ...part, children: children.splice(start) });
      else {
        // What fills a slot belongs to the component, whichever elements we happen to split the HTML at.
        const [startTag, ...inner] = children.splice(start);
        const isInComponent = inner.some(slotOf) && stack.some(({ isElement }) => !isElement);
        const leaves = (child: Child): boolean => isInComponent && slotOf(child) !== undefined;
        children.push(...inner.filter(leaves), {
          ...part,
          tags: [startTag as string, ending ?? ''],
          children: inner.filter((child) => !leaves(child)),
        });
      }
    }
  };

  let done = 0;
  for (const token of wantsElement || html.includes(TYPED) ? tokensOf(html) : html.matchAll(OUR_COMMENTS)) {
    const { 0: text, 1: slash, 2: name, 3: attributes = '', index } = token;
    const isTyped = attributes.includes(TYPED) && TYPED in readAttributes(attributes);
    const isOurs = name === undefined ? text.search(OUR_COMMENTS) === 0 : wantsElement?.(name);
    if (!isOurs && !isTyped) continue;
    add(html.slice(done, index));
    done = index + text.length;

    if (text === CLOSE_MARKER) {
      const opener = stack.findLastIndex(({ isElement }) => !isElement);
      if (opener !== -1) closeFrom(opener);
    } else if (name === undefined) {
      const marker = readMarker(text);
      if (marker) stack.push({ ...marker, isElement: false, start: children.length });
    } else if (slash) {
      // An end tag cannot reach out of a component.
      const opener = stack.findLastIndex((open) => !open.isElement || open.name === name);
      if (stack[opener]?.isElement) closeFrom(opener, text);
      else add(text);
    } else {
      const { [TYPED]: _, ...props } = readAttributes(attributes);
      stack.push({
        name,
        props,
        isElement: true,
        start: children.length,
        isTyped,
      });
      add(
        isTyped
          ? `<${name}${attributes.replace(ATTRIBUTE, (all, key) => (key === TYPED ? '' : all))}>`
          : text,
      );
      if (!isOurs || VOID_ELEMENT.test(name) || attributes.endsWith('/')) closeFrom(stack.length - 1, '');
    }
  }
  add(html.slice(done));
  closeFrom(0);
  return children;
}

/** The HTML as a feed would want it. */
export function withoutMarkers(html: string): string {
  return parseHtml(html).map(plainHtmlOf).join('');
}
