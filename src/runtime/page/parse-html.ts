import { BOOLEAN_ATTRIBUTE, VOID_ELEMENT } from '../../shared/html.ts';
import { groupBy } from '../../shared/maps.ts';
import type { JoinedNode } from '../islands/island-tree.ts';
import { CLOSE_MARKER, readMarker, TYPED, type Marker } from './markers.ts';

/** HTML that is passed on as it is, or a part that a component renders. */
export type Child = string | Part;

/** A marker, or an element such as `<a>` with its attributes for props. */
export interface Part extends Marker {
  isElement: boolean;
  children: Child[];
  /** For an element: its start tag and its end tag, and whether the author typed them. */
  tags?: [start: string, end: string];
  isTyped?: boolean;
  /** What the option `islands` gives it. With no `value`, it keeps that of its own prop. */
  island?: { directive: string; value: unknown };
  /** For a compound island: the parts that have joined it. Its `children` are then the slots between those. */
  tree?: JoinedNode<Child>;
}

const OUR_COMMENTS = /<!--\/?auto-import[\w+/=:-]*?-->/g;
/** A comment, or a tag with its slash, its name and its attributes. */
const COMMENTS_AND_TAGS =
  /<!--(?:-?>|[^]*?(?:-->|$))|<(\/?)([a-z][^\s/<>]*)((?:"[^"]*"|'[^']*'|[^"'<>])*)>/gi;
/** With its name, and its value in double quotes, in single quotes or bare. */
export const ATTRIBUTE = /\s*([^\s"'=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;
const RAW_TEXT = /^(?:script|style|textarea)$/;
const REFERENCES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** A marker or an element whose end has not come yet. */
interface Open extends Omit<Part, 'children'> {
  /** Its index among the finished children. An element has its start tag there. */
  start: number;
}

/** The comments and tags of some HTML. What looks like one inside a `<script>` or the like is none. */
export function* tokensOf(html: string): Generator<RegExpExecArray> {
  const tokens = new RegExp(COMMENTS_AND_TAGS);
  for (let token; (token = tokens.exec(html));) {
    const [, slash, name] = token;
    if (name && !slash && RAW_TEXT.test(name)) {
      tokens.lastIndex = Math.max(tokens.lastIndex, html.indexOf(`</${name}`, token.index));
    }
    yield token;
  }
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

/** Every part, in the order of the text. */
export function allParts(children: Child[], found: Part[] = []): Part[] {
  for (const child of children) {
    if (typeof child === 'string') continue;
    found.push(child);
    allParts(child.children, found);
  }
  return found;
}

/** What is left with no component rendered. */
export function plainHtmlOf(child: Child): string {
  return typeof child === 'string' ? child : child.children.map(plainHtmlOf).join('');
}

export function slotOf(child: Child): string | undefined {
  return typeof child === 'object' && !child.isElement && typeof child.props.slot === 'string'
    ? child.props.slot
    : undefined;
}

/** A part's children, by the slot that they fill. The white space between tags fills no slot of a component. */
export function slotsOf({ name, children, isElement }: Part): Map<string, Child[]> {
  // The children of a fence are its code, for those who read the HTML as it is.
  const slots = groupBy(
    name.startsWith('fence:') ? [] : children,
    (child) => (!isElement && slotOf(child)) || 'default',
  );
  const inDefault = slots.get('default') ?? [];
  const isBlank = inDefault.every((child) => typeof child === 'string' && !/[^ \t\r\n]/.test(child));
  if (
    isBlank &&
    !isElement &&
    (slots.size > 1 || inDefault.some((child) => (child as string).includes('\n')))
  ) {
    slots.delete('default');
  }
  return slots;
}

export function readAttributes(text: string): Record<string, string | true> {
  const entries = Array.from(text.matchAll(ATTRIBUTE), ([, key, ...values]) => {
    const value = decodeReferences(values.find((written) => written !== undefined) ?? '');
    return [key!, value === '' && BOOLEAN_ATTRIBUTE.test(key!) ? true : value] as const;
  });
  return Object.fromEntries(entries);
}

/** The processors write no other references than these. */
export function decodeReferences(value: string): string {
  return value.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/gi,
    (reference, code: string | undefined, name: string) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (REFERENCES[name] ?? reference),
  );
}

/** The HTML as a feed would want it. */
export function withoutMarkers(html: string): string {
  return parseHtml(html).map(plainHtmlOf).join('');
}
