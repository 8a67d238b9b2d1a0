import { readMarker } from './markers.ts';
import { decodeReferences, tokensOf } from './parse-html.ts';

export interface Heading {
  depth: number;
  slug: string;
  text: string;
}

/** A `.md` or `.mdx` file that is used as a component. */
export interface PartialModule {
  /** From the root. */
  file: string;
  getHeadings(): Heading[];
}

/**
 * A document's headings and tags in the order of the text. A heading is its id, or `null` where that is not known
 * yet.
 */
export type Outline<Tag> = (string | null | Tag)[];

export function outlineOfHtml(html: string): Outline<{ tag: string }> {
  return Array.from(tokensOf(html)).flatMap(
    ([text, slash, name, attributes = '']): Outline<{ tag: string }> => {
      const marker = name ? undefined : readMarker(text);
      if (marker) return [{ tag: marker.name }];
      const id = !slash && /^h[1-6]$/.test(name ?? '') ? /\sid="([^"]*)"/.exec(attributes)?.[1] : undefined;
      return id === undefined ? [] : [decodeReferences(id)];
    },
  );
}

export function tagsOf(outline: Outline<{ tag: string }>): string[] {
  return outline.flatMap((item) => (typeof item === 'object' && item ? item.tag : []));
}

const fileOf = new WeakMap<Heading, string>();

/** A document's own headings, with those of each partial at the place of its tag. */
export function withPartialHeadings(
  file: string,
  own: Heading[],
  outline: Outline<PartialModule>,
): Heading[] {
  const rest = [...own];
  const take = (headings: Heading[], from: string): Heading[] => {
    for (const heading of headings) if (!fileOf.has(heading)) fileOf.set(heading, from);
    return headings;
  };
  const merged = outline.flatMap((item) => {
    if (typeof item === 'object' && item) return take(item.getHeadings(), item.file);
    // A heading that was typed as HTML may be in no list.
    return item === null || item === rest[0]?.slug ? take(rest.splice(0, 1), file) : [];
  });
  const headings = [...merged, ...take(rest, file)];
  warnOfSharedIds(file, headings);
  return headings;
}

const warned = new Set<string>();

function warnOfSharedIds(file: string, headings: Heading[]): void {
  const first = new Map<string, Heading>();
  const place = (heading: Heading): string => `"${heading.text}" in ${fileOf.get(heading)}`;
  for (const heading of headings) {
    const earlier = first.get(heading.slug);
    if (!earlier) first.set(heading.slug, heading);
    const message =
      earlier &&
      `${file}  Two headings have the id '${heading.slug}', so both entries lead to the first: ${place(earlier)}, and ${place(heading)}.`;
    if (!message || warned.has(message)) continue;
    warned.add(message);
    console.warn(
      `[astro-mdx-auto-import] ${message}\nHint: Reword one of them, or use the partial only once.`,
    );
  }
}
