import type { EntryComponents } from '../page/entry-tables.ts';
import { loadModule, loadModuleOnce } from '../page/load-module.ts';
import { parseHtml } from '../page/parse-html.ts';
import { allParts } from '../page/parts.ts';
import { outlineOfHtml } from './markdown-partial.ts';
import { withPartials, type GetHeadings, type Heading, type HeadingLayout } from './outline.ts';

/** For an entry or a string, which is no module: its headings, and what `renderParts` needs to merge its partials. */
export async function layOutStored(
  html: string,
  document: { headings: Heading[]; frontmatter: unknown },
  { table, modules }: EntryComponents,
  isDev: boolean,
): Promise<{ headings: Heading[]; layout?: HeadingLayout }> {
  const { headings, frontmatter } = document;
  const { partials: indexes, listsPartials = false } = table;
  const tags = indexes
    ? allParts(parseHtml(html))
        .map(({ name }) => name)
        .filter((tag) => Object.hasOwn(indexes, tag))
    : [];
  if (!indexes || tags.length === 0) return { headings };
  const partials: Record<string, GetHeadings> = {};
  for (const tag of new Set(tags)) {
    partials[tag] = (await (isDev ? loadModule : loadModuleOnce)(modules[indexes[tag]!]!))
      .value as GetHeadings;
  }
  const outline = outlineOfHtml(html, (tag) => Object.hasOwn(partials, tag));
  const getHeadings = withPartials(
    () => headings,
    () => ({ outline, partials, frontmatter, listsPartials }),
  );
  return { headings: getHeadings(), layout: getHeadings.layout() };
}
