import { remember } from '../../shared/maps.ts';
import { astro, slotContent, template, type Page, type Renderable } from '../page/astro-runtime.ts';
import { isFootnoteId, renameIds } from '../page/rename-ids.ts';
import type { HeadingLayout } from './outline.ts';

/** A stretch of a document's HTML, and whose it is: that of a use of a partial, the document's own, or an outer one's. */
interface OwnedHtml {
  html: string;
  owner: number | undefined | 'outer';
}

/** The comments to put around a use of a partial or, with no `use`, around the children that a document gives it. */
export function ownerMarks(document: string, use?: number): [start: string, end: string] {
  return [`<!--partial:${document}:${use ?? ''}-->`, `<!--/partial:${document}-->`];
}

/** Renders a document that has partials as a whole, to give its headings and footnotes the ids of one text. */
export function withMergedPartials(
  page: Page,
  content: unknown,
  document: string,
  layout: HeadingLayout,
): Renderable {
  return {
    async render(destination) {
      const html = await astro.renderToString(page, () => template([content]), {}, {});
      const stretches = splitByOwner(html, document).map((stretch) => withOwnIds(stretch, layout));
      destination.write(astro.unescapeHTML(joinFootnotes(stretches)));
    },
  };
}

function splitByOwner(html: string, document: string): OwnedHtml[] {
  const stretches: OwnedHtml[] = [];
  const owners: OwnedHtml['owner'][] = [];
  let done = 0;
  for (const { 0: mark, 1: slash, 2: key, 3: use, index } of html.matchAll(
    /<!--(\/?)partial:(\w+)(?::(\d*))?-->/g,
  )) {
    // This document is itself a partial, and these are its children. Their marks stay for the outer one.
    const isOuter = key !== document || owners.includes('outer');
    stretches.push({ html: html.slice(done, isOuter ? index + mark.length : index), owner: owners.at(-1) });
    done = index + mark.length;
    if (slash) owners.pop();
    else owners.push(isOuter ? 'outer' : use ? Number(use) : undefined);
  }
  return [...stretches, { html: html.slice(done), owner: undefined }];
}

function withOwnIds({ html, owner }: OwnedHtml, { renamed }: HeadingLayout): OwnedHtml {
  if (owner === 'outer') return { html, owner };
  const ofHeadings = renamed.get(owner);
  const rename = (id: string): string | undefined =>
    ofHeadings?.get(id) ??
    (owner !== undefined && isFootnoteId(id) ? `${id}-partial-${owner + 1}` : undefined);
  return { html: renameIds(html, rename), owner };
}

const SECTION = /(<section\b[^>]*\bdata-footnotes\b[^]*?<ol\b[^>]*>)([^]*)(<\/ol>\s*<\/section>\n?)/;
const NOTE_START = /(?=<li\b[^>]*\bid="[^"]*fn-)/;
const REFERENCE = /(<a\b(?=[^>]*\bdata-footnote-ref\b)[^>]*\bhref="#([^"]+)"[^>]*>)\d+/g;

/** Moves the footnotes of partials into one list at the end, and numbers all in the order of the text. */
function joinFootnotes(stretches: OwnedHtml[]): string {
  const hasNotes = stretches.some(({ owner, html }) => typeof owner === 'number' && SECTION.test(html));
  if (!hasNotes) return stretches.map(({ html }) => html).join('');
  const numbers = new Map<string, number>();
  const renumber = (html: string): string =>
    html.replace(
      REFERENCE,
      (_, tag: string, id: string) => tag + remember(numbers, id, () => numbers.size + 1),
    );
  const notes: string[] = [];
  let [start, end] = ['', ''];
  const text = stretches.map(({ html, owner }) => {
    if (owner === 'outer') return html;
    const withoutNotes = html.replace(SECTION, (_, opening: string, list: string, closing: string) => {
      [start, end] = [opening, closing];
      notes.push(...list.split(NOTE_START).filter((note) => note.trim()));
      return '';
    });
    return renumber(withoutNotes);
  });
  const numberOf = (note: string): number => numbers.get(/\bid="([^"]+)"/.exec(note)?.[1] ?? '') ?? Infinity;
  const list = notes
    .map(renumber)
    .toSorted((a, b) => numberOf(a) - numberOf(b))
    .map((note, index) =>
      note.replace(/(?<=\bdata-footnote-backref\b[^>]*\baria-label="[^"\d]*)\d+/g, String(index + 1)),
    );
  return `${text.join('')}${start}\n${list.join('')}${end}`;
}

/** The same as a component, for MDX. */
export function createMergeComponent(): object {
  return astro.createComponent<{ document: string; getHeadings: { layout: () => HeadingLayout } }>(
    (page, { document, getHeadings }, slots) =>
      template([
        withMergedPartials(page, slotContent(page, slots, 'default'), document, getHeadings.layout()),
      ]),
  );
}
