import { VOID_ELEMENT } from '../../shared/html.ts';
import { ATTRIBUTE, readAttributes, tokensOf } from './html-tokens.ts';
import { CLOSE_MARKER, readMarker, TYPED, type Marker } from './markers.ts';
import { plainHtmlOf, slotOf, type Child, type Part } from './parts.ts';

const OUR_COMMENTS = /<!--\/?auto-import[\w+/=:-]*?-->/g;

/**
 * Splits a document's HTML at its markers, and at the elements that `wantsElement` picks. An element that the author
 * typed stays HTML and only loses our mark, unless `withTyped` is set.
 */
export function parseHtml(
  html: string,
  wantsElement?: (name: string) => boolean,
  { withTyped = false } = {},
): Child[] {
  const parts = new PartBuilder(withTyped);
  const tokens = wantsElement || html.includes(TYPED) ? tokensOf(html) : html.matchAll(OUR_COMMENTS);
  let done = 0;
  for (const { 0: text, 1: slash, 2: name, 3: attributes = '', index } of tokens) {
    const isWanted = name === undefined ? text.search(OUR_COMMENTS) === 0 : wantsElement?.(name);
    const isTyped = attributes.includes(TYPED) && TYPED in readAttributes(attributes);
    if (!isWanted && !isTyped) continue;
    parts.addHtml(html.slice(done, index));
    done = index + text.length;

    if (text === CLOSE_MARKER) parts.closeComponent();
    else if (name === undefined) parts.openComponent(readMarker(text));
    else if (slash) parts.closeElement(name, text);
    else {
      const { [TYPED]: _, ...props } = readAttributes(attributes);
      parts.openElement(
        { name, props, isTyped },
        isTyped ? `<${name}${withoutTypedMark(attributes)}>` : text,
      );
      if (!isWanted || VOID_ELEMENT.test(name) || attributes.endsWith('/')) parts.closeElement(name, '');
    }
  }
  parts.addHtml(html.slice(done));
  return parts.finish();
}

/** The HTML as a feed would want it. */
export function withoutMarkers(html: string): string {
  return parseHtml(html).map(plainHtmlOf).join('');
}

function withoutTypedMark(attributes: string): string {
  return attributes.replace(ATTRIBUTE, (written, name) => (name === TYPED ? '' : written));
}

/** A component or an element whose end has not come yet. */
interface OpenPart extends Omit<Part, 'children'> {
  /** Where it starts among the finished children. An element has its start tag there. */
  start: number;
}

/**
 * Keeps all that has been read in one flat list, and folds the end of that into a part when the part closes. So an
 * element that never closes needs no repair: its start tag and its content are in the list as plain HTML.
 */
class PartBuilder {
  readonly #children: Child[] = [];
  readonly #open: OpenPart[] = [];
  readonly #withTyped: boolean;

  constructor(withTyped: boolean) {
    this.#withTyped = withTyped;
  }

  addHtml(html: string): void {
    if (html !== '') this.#children.push(html);
  }

  /** A comment that only looks like a marker opens nothing. */
  openComponent(marker: Marker | undefined): void {
    if (marker) this.#open.push({ ...marker, isElement: false, start: this.#children.length });
  }

  closeComponent(): void {
    const index = this.#open.findLastIndex(({ isElement }) => !isElement);
    if (index === -1) return;
    const { start, ...part } = this.#open.splice(index)[0]!;
    this.#children.push({ ...part, children: this.#children.splice(start) });
  }

  openElement(element: Pick<Part, 'name' | 'props' | 'isTyped'>, startTag: string): void {
    this.#open.push({ ...element, isElement: true, start: this.#children.length });
    this.addHtml(startTag);
  }

  closeElement(name: string, endTag: string): void {
    // An end tag cannot reach out of a component.
    const index = this.#open.findLastIndex((open) => !open.isElement || open.name === name);
    if (!this.#open[index]?.isElement) return this.addHtml(endTag);
    const { start, ...part } = this.#open.splice(index)[0]!;
    if (part.isTyped && !this.#withTyped) return this.addHtml(endTag);

    const [startTag, ...inner] = this.#children.splice(start);
    // What fills a slot belongs to the component, whichever elements we happen to split the HTML at.
    const givesUpSlots = inner.some(slotOf) && this.#isInComponent;
    const leaves = (child: Child): boolean => givesUpSlots && slotOf(child) !== undefined;
    this.#children.push(...inner.filter(leaves), {
      ...part,
      tags: [startTag as string, endTag],
      children: inner.filter((child) => !leaves(child)),
    });
  }

  /** A site may render just the start of an entry, so the components that are still open end here. */
  finish(): Child[] {
    while (this.#isInComponent) this.closeComponent();
    return this.#children;
  }

  get #isInComponent(): boolean {
    return this.#open.some(({ isElement }) => !isElement);
  }
}
