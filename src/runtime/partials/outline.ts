import { slug as toSlug } from 'github-slugger';
import { own, remember } from '../../shared/maps.ts';
import { lookupPath, lookupRoots, readPath, resolveLookups, toLookup } from '../../shared/prop-lookups.ts';
import { UNKNOWN_VALUE, type WrittenTag } from '../../syntax/written-tag.ts';
import { FOOTNOTE_LABEL } from '../page/rename-ids.ts';

// A partial is as if its text stood in the page. So the headings of both make one list, in which each id is unique.

export interface Heading {
  depth: number;
  slug: string;
  text: string;
}

/** A piece of a heading's text: words, or the look-up for an expression such as `{props.name}`. */
export type TextPart = string | object;

/** What a document has that bears on its headings, in the order of the text. */
export type OutlineItem =
  /** `id` is left out where it is not known yet. `parts` is set if the text reads `props`. */
  | { kind: 'heading'; id?: string; parts?: TextPart[] }
  | { kind: 'slot'; name: string }
  /** The uses of partials are numbered in the order of the text. */
  | {
      kind: 'partial';
      tag: string;
      use: number;
      written: Pick<WrittenTag, 'props' | 'hasSpread'>;
      slots: Record<string, OutlineItem[]>;
    };

/** A heading as it stands in a document's finished HTML. */
interface PlacedHeading extends Heading {
  /** The id that it would have if no other heading had that. */
  base: string;
  parts?: TextPart[];
  /** Which use of a partial it comes from. Is left out for the document's own. */
  use?: number;
}

type OutlineLine = PlacedHeading | { slot: string };

export interface HeadingLayout {
  lines: OutlineLine[];
  /** By the use of a partial, or `undefined` for the document's own: the ids that change. */
  renamed: Map<number | undefined, Map<string, string>>;
}

/** The `getHeadings` of a module. One that has partials, slots or props in its headings also has a layout. */
export type GetHeadings = (() => Heading[]) & { layout?: () => HeadingLayout };

interface OutlinedDocument {
  outline: OutlineItem[];
  /** By tag. */
  partials: Record<string, GetHeadings>;
  frontmatter: unknown;
  /** Whether the headings of partials count as its own. */
  listsPartials: boolean;
}

/** Gives the `getHeadings` of a document. `describe` is called late, as a partial may not be loaded yet. */
export function withPartials(
  ownHeadings: () => Heading[],
  describe: () => OutlinedDocument,
): GetHeadings & { layout: () => HeadingLayout } {
  let layout: HeadingLayout | undefined;
  const getLayout = (): HeadingLayout => (layout ??= layOut(ownHeadings(), describe()));
  const getHeadings = (): Heading[] =>
    getLayout()
      .lines.filter((line) => 'slug' in line)
      .filter(({ use, parts }) => use === undefined || (describe().listsPartials && !parts))
      .map((line) => {
        const { base: _, parts: __, use: ___, ...heading } = line;
        return heading;
      });
  return Object.assign(getHeadings, { layout: getLayout });
}

function layOut(headings: Heading[], { outline, partials, frontmatter }: OutlinedDocument): HeadingLayout {
  const rest = withBases(headings);
  const expand = (items: OutlineItem[]): OutlineLine[] =>
    items.flatMap((item): OutlineLine[] => {
      if (item.kind === 'slot') return [{ slot: item.name }];
      if (item.kind === 'heading') {
        // A heading that was typed as HTML may be in no list.
        const isNext = item.id === undefined || item.id === rest[0]?.slug;
        return (isNext ? rest.splice(0, 1) : []).map((heading) => ({ ...heading, parts: item.parts }));
      }
      const fills = new Map(Object.entries(item.slots).map(([name, inner]) => [name, expand(inner)]));
      const partial = partials[item.tag]!;
      return (partial.layout?.().lines ?? withBases(partial())).flatMap((line) =>
        'slot' in line
          ? (fills.get(line.slot) ?? [])
          : { ...withProps(line, item.written, frontmatter), use: item.use },
      );
    });
  const lines = [...expand(outline), ...rest];
  // All footnotes stand together, at the end.
  const isLabel = (line: OutlineLine): boolean => 'slug' in line && line.slug === FOOTNOTE_LABEL;
  return withUniqueIds([...lines.filter((line) => !isLabel(line)), ...lines.filter(isLabel).slice(-1)]);
}

/** The second "Setup" of a document is `setup-1`, and its base is `setup`. */
function withBases(headings: Heading[]): PlacedHeading[] {
  const first = new Map<string, string>();
  return headings.map((heading) => {
    const earlier = remember(first, heading.text, () => heading.slug);
    return { ...heading, base: heading.slug.replace(/-\d+$/, '') === earlier ? earlier : heading.slug };
  });
}

/** Fills in the props that a partial's heading reads, as far as they are data. */
function withProps(
  heading: PlacedHeading,
  { props, hasSpread }: Pick<WrittenTag, 'props' | 'hasSpread'>,
  frontmatter: unknown,
): PlacedHeading {
  const parts = heading.parts?.map((part): TextPart => {
    const [root, name = '', ...keys] = lookupPath(part) ?? [];
    if (root !== 'props') return part;
    const written = own(props, name);
    const path = lookupPath(written);
    // The document hands on a prop of its own.
    if (path?.[0] === 'props') return toLookup([...path, ...keys]);
    if (hasSpread || lookupRoots(written).some((other) => other !== 'frontmatter')) return UNKNOWN_VALUE;
    const value = readPath(resolveLookups(written, { frontmatter, headings: [] }), keys);
    if (typeof value === 'string' || typeof value === 'number') return String(value);
    return typeof value === 'object' && value ? UNKNOWN_VALUE : '';
  });
  if (!parts?.every((part) => typeof part === 'string')) return { ...heading, parts };
  const text = parts.join('').trim();
  // An id that the author chose stays.
  const isOwnId = heading.base.replace(/-$/, '') !== toSlug(heading.text).replace(/-$/, '');
  return { ...heading, text, parts: undefined, base: isOwnId ? heading.base : toSlug(text) };
}

function withUniqueIds(lines: OutlineLine[]): HeadingLayout {
  const taken = new Set<string>();
  const renamed: HeadingLayout['renamed'] = new Map();
  const placed = lines.map((line) => {
    if ('slot' in line) return line;
    let slug = line.base;
    for (let count = 1; taken.has(slug); count++) slug = `${line.base}-${count}`;
    taken.add(slug);
    remember(renamed, line.use, () => new Map<string, string>()).set(line.slug, slug);
    return { ...line, slug };
  });
  return { lines: placed, renamed };
}
