import { AstroError } from 'astro/errors';
import type { ContentProps, MarkdownProps, RenderOptions } from '../../components.ts';
import { ANY_TEXT, RENDER_NOTE } from '../../shared/names.ts';
import { astro, headAndContent, type Factory, type Page } from '../page/astro-runtime.ts';
import { loadParts } from '../page/load-parts.ts';
import { hasMarkers } from '../page/markers.ts';
import { FOOTNOTE_LABEL, isFootnoteId, renameIds } from '../page/rename-ids.ts';
import { parseWithElements, renderParts, type ComponentsProp } from '../page/render-parts.ts';
import { logOnceAt } from '../screen/log.ts';
import { expectText } from './expect-text.ts';
import { limitedDocument } from './limits.ts';
import { asWritten, prepareText, type PreparedText, type StringSite } from './prepare-text.ts';
import { reportMistakes } from './report-mistakes.ts';

// `<Markdown>` takes a string through the same stages as a `.md` entry. Its table was made when the site was built.

interface ComponentsModule {
  Markdown: Factory<MarkdownProps>;
  renderMarkdown: (
    text: unknown,
    options?: RenderOptions,
  ) => Promise<{ Content: Factory<ContentProps>; headings: unknown[] }>;
}

/** Makes the exports of `astro-mdx-auto-import/components`. */
export function createComponents(site: StringSite): ComponentsModule {
  const factory: Factory<MarkdownProps> = async (page, { content, components, ...options }, slots) => {
    if (content === undefined && 'default' in slots) {
      throw new AstroError(
        '<Markdown> takes its text as a prop, and not as children.',
        'Write <Markdown content={text} />',
      );
    }
    const text = expectText(content, options);
    try {
      return await renderPrepared(site, page, await prepareText(site, text, options), components);
    } catch (error) {
      return renderPrepared(site, page, asWritten(site, text, options, error));
    }
  };
  return {
    Markdown: astro.createComponent({ factory, propagation: 'self' }),
    async renderMarkdown(content, options = {}) {
      const prepared = await prepareText(site, expectText(content, options), options);
      const ofText: Factory<ContentProps> = (page, { components }) =>
        renderPrepared(site, page, prepared, components);
      return {
        Content: astro.createComponent({ factory: ofText, propagation: 'self' }),
        headings: prepared.headings,
      };
    },
  };
}

async function renderPrepared(
  { isDev }: StringSite,
  page: Page,
  { html, headings, components, isTrusted, layout, failure }: PreparedText,
  passed: ComponentsProp = {},
): Promise<unknown> {
  // Tells the dev toolbar.
  if (isDev) (globalThis as Record<symbol, (name: string) => void>)[Symbol.for(RENDER_NOTE)]?.(ANY_TEXT);
  const report = logOnceAt(`<Markdown> on ${page.pathname ?? 'a page'}`);
  if (failure) report(`A text shows as it is written. ${failure}`);
  const table = isTrusted ? { ...components.table, allowances: undefined } : components.table;
  const parsed = parseWithElements(withOwnFootnotes(page, html), table, passed);
  if (hasMarkers(html)) reportMistakes(html, parsed, components, report);
  const { head, values } = await loadParts(page, parsed, { table, modules: components.modules }, { isDev });
  const document = isTrusted ? { frontmatter: {}, headings } : limitedDocument(headings, report);
  const content = renderParts(page, parsed, { table, values, passed, document, layout, report });
  return headAndContent(page, astro.unescapeHTML(head), content);
}

const textsWithNotes = new WeakMap<Page, number>();

/** Gives a text's footnotes ids that no other text on the page has, nor the page's own document. */
function withOwnFootnotes(page: Page, html: string): string {
  if (!html.includes('data-footnote')) return html;
  const count = (textsWithNotes.get(page) ?? 0) + 1;
  textsWithNotes.set(page, count);
  return renameIds(html, (id) =>
    isFootnoteId(id) || id === FOOTNOTE_LABEL ? `${id}-text-${count}` : undefined,
  );
}
