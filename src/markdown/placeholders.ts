import { randomBytes } from 'node:crypto';
import type { Switches } from '../config-schema/config.ts';
import { mayBePicture } from '../pipeline/analyze/find-pictures.ts';
import { CLOSE_MARKER, openMarker, type Marker } from '../runtime/markers.ts';
import { parseHtml, type Child } from '../runtime/parse-html.ts';
import { placeholderKey, type Props } from '../syntax/tag-node.ts';

// Astro turns a `.md` file into a string. Through its HTML stage each component travels as an element that holds
// its children, `<auto-import-component data-n="0">`, and only in the finished HTML does that become a marker. So no
// marker can end up in a heading's id or an excerpt.

/** What the site's rehype plugins see. A sanitiser's options must be able to name it. */
export const PLACEHOLDER_ELEMENT = 'auto-import-component';
/** What the element is called after the last plugin, in text that the author has written too. No author can know it. */
export const PLACEHOLDER_TAG = `auto-import-${randomBytes(8).toString('hex')}`;

/** A placeholder's tag, or the comment that stands for it. */
const IN_HTML = new RegExp(String.raw`<(?:!--)?(/?)${PLACEHOLDER_TAG}(?: data-n="(\d+)")?(?:--)?>`, 'g');
/** The same wherever a plugin has copied it to, escaped or not. */
const STRAY = new RegExp(
  String.raw`(?:<|&lt;|&#x3C;)(?:!--)?/?(?:${PLACEHOLDER_TAG}|${PLACEHOLDER_ELEMENT})[^>]*?(?:>|&gt;)`,
  'g',
);

/** The text of the comments that stand for a placeholder's tags where an element cannot. */
export function placeholderComments(number: number | string): [open: string, close: string] {
  return [`${PLACEHOLDER_TAG} data-n="${number}"`, `/${PLACEHOLDER_TAG}`];
}

const GLUE = `<!--${PLACEHOLDER_TAG} glue-->`;
const GLUED_BREAK = new RegExp(
  String.raw`${GLUE}\n(?=<(?:!--)?${PLACEHOLDER_TAG} data-n)|(?<=/${PLACEHOLDER_TAG}(?:--)?>)\n${GLUE}`,
  'g',
);

/**
 * A processor puts a line break between blocks, which in `<p>By <Link>me</Link>, 2020</p>` would show as a space
 * before the comma. This marks a part of such HTML, so that the breaks between it and a component are taken out.
 */
export function glued(html: string, isAfterTag = false, isBeforeTag = false): string {
  const endsInsideTag = html.lastIndexOf('<') > html.lastIndexOf('>');
  return (isAfterTag ? GLUE : '') + html + (isBeforeTag && !endsInsideTag ? GLUE : '');
}

/** The components of one document, by their numbers. */
export class Placeholders {
  readonly #markers: Marker[] = [];
  readonly #images: Switches['images'];

  constructor(images: Switches['images']) {
    this.#images = images;
  }

  get size(): number {
    return this.#markers.length;
  }

  add(tag: string, props: Props): number {
    const name = placeholderKey(tag) ?? tag;
    const pictures = this.#images
      ? [...props.keys()].filter((prop) => mayBePicture(name, props.get(prop)))
      : [];
    return (
      this.#markers.push({ name, props: Object.fromEntries(props), ...(pictures[0] && { pictures }) }) - 1
    );
  }

  /** Turns the placeholders in the finished HTML into markers, and what only looks like a marker into none. */
  toMarkers(html: string): string {
    const defused = html.replace(/<!--(?=\/?auto-import[:-])(?!\/?auto-import-[\da-f]{16})/g, '<!-- ');
    if (!defused.includes(PLACEHOLDER_TAG)) return defused;
    const marked = defused.replace(GLUED_BREAK, '').replace(IN_HTML, (_, slash: string, number: string) => {
      const marker = this.#markers[Number(number)];
      if (slash) return CLOSE_MARKER;
      return marker ? openMarker(marker) + (marker.name.startsWith('fence:') ? plainCode(marker) : '') : '';
    });
    return withoutPlaceholders(marked);
  }
}

/** What a feed shows for a fence. It is added last, so that no highlighter hangs its styles on it. */
function plainCode({ props: { code } }: Marker): string {
  return `<pre><code>${String(code).replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</code></pre>`;
}

/** The HTML as a feed would want it. */
export function withoutMarkers(html: string): string {
  const textOf = (child: Child): string =>
    typeof child === 'string' ? child : child.children.map(textOf).join('');
  return parseHtml(html).map(textOf).join('');
}

function hasPlaceholder(text: string): boolean {
  return text.includes(PLACEHOLDER_TAG) || text.includes(PLACEHOLDER_ELEMENT);
}

function withoutPlaceholders(text: string): string {
  return hasPlaceholder(text) ? text.replace(STRAY, '') : text;
}

/** A plugin may have put HTML from the tree into the frontmatter, as an excerpt. */
export function cleanFrontmatter(value: unknown, seen = new Set<unknown>()): void {
  if (typeof value !== 'object' || !value || seen.has(value)) return;
  seen.add(value);
  for (const [key, item] of Object.entries(value)) {
    if (typeof item !== 'string') cleanFrontmatter(item, seen);
    else if (hasPlaceholder(item)) Reflect.set(value, key, withoutPlaceholders(item));
  }
}
