import { secretKey } from '../../shared/text.ts';
import { BREAKS_PROP, placeholderKey, type Breaks, type Props } from '../../syntax/tag-node.ts';
import type { Marker } from '../page/markers.ts';

// Astro turns a `.md` file into a string. Through its HTML stage each component travels as a placeholder around its
// children, and only in the finished HTML does that become a marker. So no marker ends up in a heading's id or an
// excerpt. With a secret for KEY, a placeholder is:
//
//   <auto-import-component data-n="KEY-0">   among the site's rehype plugins
//   <!--auto-import-KEY data-n="KEY-0"-->    after those, and in raw HTML that a plugin has added
//   <auto-import-KEY data-n="KEY-0">         on Sätteri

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

interface Placeholder {
  marker: Marker;
  breaks: Breaks;
}

/** The components of one document. */
export class Placeholders {
  readonly #byId = new Map<unknown, Placeholder>();

  get size(): number {
    return this.#byId.size;
  }

  /** Gives the value of its `data-n`, which no author can write. */
  add(tag: string, props: Props): string {
    const id = `${secretKey()}-${this.size}`;
    const { [BREAKS_PROP]: breaks, ...own } = Object.fromEntries(props);
    const marker = { name: placeholderKey(tag) ?? tag, props: own };
    this.#byId.set(id, { marker, breaks: [countOf(breaks, 0), countOf(breaks, 1)] });
    return id;
  }

  get(id: unknown): Placeholder | undefined {
    return this.#byId.get(id);
  }
}

/** The prop has been through the site's plugins, so it may hold anything. */
function countOf(breaks: unknown, index: number): number | null {
  const count: unknown = Array.isArray(breaks) ? breaks[index] : undefined;
  return Number.isInteger(count) ? Math.min(Math.abs(count as number), 100) : null;
}
