import { readFileSync } from 'node:fs';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { remember } from '../../shared/maps.ts';
import { lineEndOf } from '../../shared/text.ts';
import type { OpenSite } from '../open-site.ts';
import { restyle, styleOf, type Style } from '../rewrite/code-style.ts';

/** A byte-order mark, frontmatter and blank lines: all that may come before the imports. */
export const HEAD = /^\uFEFF?(?:(?:\s*\n)?(---|\+\+\+)[^]*?\n\1.*(?:\r?\n)?)?(?:[ \t]*\r?\n)*/;

const configStyles = new WeakMap<OpenSite, Style>();

/** That of the document's own imports, or else that of the Astro config. */
export function styleFor(site: OpenSite, { blocks }: Pick<InspectedDocument, 'blocks'>): Style {
  const ofConfig = remember(configStyles, site, () => styleOf(readFileSync(site.configFile, 'utf8')));
  return styleOf(blocks.map(({ value }) => value).join('\n'), ofConfig);
}

/** Puts blocks of code above the text of a document that has none. */
export function insertHeader(site: OpenSite, text: string, blocks: string[]): string {
  const head = HEAD.exec(text)![0];
  const lineEnd = lineEndOf(text);
  const header = restyle(blocks.map((block) => `${block}\n\n`).join(''), styleFor(site, { blocks: [] }));
  return head + header.replaceAll('\n', lineEnd) + text.slice(head.length);
}
