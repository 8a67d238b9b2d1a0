import { escapeHtml } from '../../shared/html.ts';
import { secretKey } from '../../shared/text.ts';
import { withoutProps } from '../../syntax/html-element.ts';
import { BREAKS_PROP, placeholderKey, type Breaks, type Props } from '../../syntax/tag-node.ts';
import { CLOSE_MARKER, openMarker, type Marker } from '../page/markers.ts';
import { parseHtml, plainHtmlOf } from '../page/parse-html.ts';

// Astro turns a `.md` file into a string. Through its HTML stage each component travels as an element that holds
// its children, `<auto-import-component data-n="…">`, and only in the finished HTML does that become a marker. So no
// marker can end up in a heading's id or an excerpt.

/** The element's name. A sanitiser's options must be able to name it. */
export const PLACEHOLDER_ELEMENT = 'auto-import-component';

/** The element's name from the last plugin on, when it must be told from text that the author wrote. */
export function secretName(): string {
  return `auto-import-${secretKey()}`;
}

/** The text of the comments that stand for a placeholder's tags where an element cannot. */
export function placeholderComments(id: string): [open: string, close: string] {
  return [`${secretName()} data-n="${id}"`, `/${secretName()} data-n="${id}"`];
}

/** The components of one document. */
export class Placeholders {
  readonly #byId = new Map<string, { marker: Marker; breaks: Breaks }>();

  get size(): number {
    return this.#byId.size;
  }

  /** Gives the value of its `data-n`, which no author can write. */
  add(tag: string, props: Props): string {
    const id = `${secretKey()}-${this.size}`;
    const marker = {
      name: placeholderKey(tag) ?? tag,
      props: Object.fromEntries(withoutProps(props, BREAKS_PROP)),
    };
    const breaks = props.get(BREAKS_PROP);
    const count = (index: number): number | null =>
      Array.isArray(breaks) && Number.isInteger(breaks[index])
        ? Math.min(Math.abs(breaks[index] as number), 100)
        : null;
    this.#byId.set(id, { marker, breaks: [count(0), count(1)] });
    return id;
  }

  nameOf(id: unknown): string | undefined {
    return this.#byId.get(String(id))?.marker.name;
  }

  /** Turns the placeholders in the finished HTML into markers, and what only looks like a marker into none. */
  toMarkers(html: string): string {
    const name = secretName();
    const defused = html.replace(patterns().imitation, '<!-- ');
    if (!defused.includes(name)) return defused;
    const open: Breaks[] = [];
    let [result, done] = ['', 0];
    for (const { 0: tag, 1: slash, 2: id = '', index } of defused.matchAll(patterns().placeholder)) {
      const text = defused.slice(done, index);
      done = index + tag.length;
      if (slash) {
        const after = open.pop()?.[1] ?? null;
        while (after !== null && defused[done] === '\n') done++;
        result += text + CLOSE_MARKER + '\n'.repeat(after ?? 0);
        continue;
      }
      const { marker, breaks = [null, null] } = this.#byId.get(id) ?? {};
      open.push(breaks);
      result += breaks[0] === null ? text : text.replace(/(?<!\n)\n+$/, '') + '\n'.repeat(breaks[0]);
      if (marker) result += openMarker(marker) + (marker.name.startsWith('fence:') ? plainCode(marker) : '');
    }
    return withoutPlaceholders(result + defused.slice(done));
  }
}

let compiled: Record<'imitation' | 'placeholder' | 'copy', RegExp> | undefined;

function patterns(): NonNullable<typeof compiled> {
  const name = secretName();
  return (compiled ??= {
    imitation: new RegExp(String.raw`<!--(?=/?auto-import[:-])(?!/?${name})`, 'g'),
    // A placeholder's tag, or the comment that stands for it, with the `<template>` that unified puts around its children.
    placeholder: new RegExp(
      String.raw`(?:</template>(?=<!--/${name} \S+ template-->))?<(?:!--)?(/?)${name}(?: data-n="([\w-]*)")?(?: template)?(?:--)?>(?:<template ${name}(?:="")?>)?`,
      'g',
    ),
    // The same wherever a plugin has copied it to, escaped or not.
    copy: new RegExp(
      String.raw`(?:<|&lt;|&#x3C;)(?:!--)?(/?)(${name}|${PLACEHOLDER_ELEMENT})([^>]*?)(?:>|&gt;)`,
      'g',
    ),
  });
}

/** What a feed shows for a fence. It is added last, so that no highlighter hangs its styles on it. */
function plainCode({ props: { code } }: Marker): string {
  return `<pre><code>${escapeHtml(String(code))}</code></pre>`;
}

/** The HTML as a feed would want it. */
export function withoutMarkers(html: string): string {
  return parseHtml(html).map(plainHtmlOf).join('');
}

/**
 * Removes what is left of our placeholders, as in a table of contents that a plugin has copied from the headings. An
 * author may write the element's name too, so an end tag is ours only if its start tag was.
 */
function withoutPlaceholders(text: string, isCopy = false): string {
  if (!isCopy && !text.includes(secretKey())) return text;
  const open: boolean[] = [];
  return text.replace(patterns().copy, (tag, slash: string, name: string, attributes: string) => {
    if (name !== PLACEHOLDER_ELEMENT) return '';
    // A plugin that prints the tree by itself may leave out the attributes.
    const isOurs = slash ? open.pop() : attributes.includes(secretKey()) || (isCopy && tag === `<${name}>`);
    if (!slash) open.push(Boolean(isOurs));
    return isOurs ? '' : tag;
  });
}

/** A plugin may have put HTML from the tree into the frontmatter, as an excerpt. */
export function cleanFrontmatter(value: unknown, seen = new Set<unknown>()): void {
  if (typeof value !== 'object' || !value || seen.has(value)) return;
  seen.add(value);
  for (const [key, item] of Object.entries(value)) {
    if (typeof item !== 'string') cleanFrontmatter(item, seen);
    else if (item.includes('auto-import-')) Reflect.set(value, key, withoutPlaceholders(item, true));
  }
}
