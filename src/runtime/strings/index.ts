import { AstroError } from 'astro/errors';
import type { ContentProps, MarkdownProps, RenderOptions } from '../../components.ts';
import { escapeHtml } from '../../shared/html.ts';
import { ANY_TEXT, RENDER_NOTE } from '../../shared/names.ts';
import { mentionedTags } from '../../syntax/claims.ts';
import { astro, headAndContent, type Factory, type Page } from '../page/astro-runtime.ts';
import { loadParts } from '../page/load-parts.ts';
import { hasMarkers } from '../page/markers.ts';
import { FOOTNOTE_LABEL, isFootnoteId, renameIds } from '../page/rename-ids.ts';
import { parseWithElements, renderParts, type ComponentsProp } from '../page/render-parts.ts';
import type { HeadingLayout } from '../partials/outline.ts';
import { layOutStored } from '../partials/stored-partials.ts';
import type { AstroRenderer } from '../render/wrap-renderer.ts';
import { logOnceAt } from '../screen/log.ts';
import { limitedDocument, verifySize, type ProcessorName } from './limits.ts';
import { claimsOf, renderText, type RenderedText } from './render-text.ts';
import { reportMistakes } from './report-mistakes.ts';
import { narrow, type TextComponents } from './text-components.ts';

// `<Markdown>` takes a string through the same stages as a `.md` entry. Its table was made when the site was built.

interface StringSite {
  components: TextComponents;
  processor: ProcessorName;
  createRenderer: () => Promise<AstroRenderer>;
  isDev: boolean;
}

interface Admitted {
  text: string;
  /** What the processor is given. */
  body: string;
  components: TextComponents;
  isTrusted: boolean;
  inline?: boolean;
}

interface Prepared extends RenderedText {
  components: TextComponents;
  isTrusted: boolean;
  layout?: HeadingLayout;
  /** Why the text shows as it is, if it does. */
  failure?: string;
}

/** An invisible word to put before an inline text, so that `1. Title` or `# Title` starts no list or heading. */
const INLINE_LEAD = '\u2063 ';

/** Makes the exports of `astro-mdx-auto-import/components`. */
export function createComponents(site: StringSite): {
  Markdown: Factory<MarkdownProps>;
  renderMarkdown: (
    text: unknown,
    options?: RenderOptions,
  ) => Promise<{ Content: Factory<ContentProps>; headings: unknown[] }>;
} {
  let renderer: Promise<AstroRenderer> | undefined;

  /** Throws if a stranger's text is past a limit. */
  function admit(text: string, { allow, html, inline }: RenderOptions): Admitted {
    const [components, isTrusted] = [narrow(site.components, allow), html === true];
    const body = inline ? asOneLine(text) : asBody(text);
    if (!isTrusted) verifySize(body, claimsOf(components, mentionedTags(body), false), site.processor);
    return { text, body, components, isTrusted, inline };
  }

  /** A page cannot catch what a component throws, and a stranger's text must not take the page down. */
  function asWritten(text: string, { inline }: RenderOptions, error: unknown): Prepared {
    const html = inline ? escapeHtml(text) : `<p>${escapeHtml(text)}</p>`;
    return {
      components: site.components,
      isTrusted: false,
      html,
      headings: [],
      failure: (error as Error).message,
    };
  }

  async function prepare({ text, body, components, isTrusted, inline }: Admitted): Promise<Prepared> {
    if (!text.trim()) return { components, isTrusted, html: '', headings: [] };
    try {
      const { html, headings } = await renderText(
        await (renderer ??= site.createRenderer()),
        body,
        components,
        isTrusted,
      );
      return {
        components,
        isTrusted,
        ...(await layOutStored(html, { headings, frontmatter: {} }, components, site.isDev)),
        html: inline ? html.replace(/^<p>\u2063 ?([^]*)<\/p>\n?/, '$1') : html,
      };
    } catch (error) {
      return asWritten(text, { inline }, error);
    }
  }

  async function renderPrepared(
    page: Page,
    prepared: Prepared,
    passed: ComponentsProp = {},
  ): Promise<unknown> {
    const { html, headings, components, isTrusted, layout, failure } = prepared;
    // Tells the dev toolbar.
    if (site.isDev) {
      (globalThis as Record<symbol, (name: string) => void>)[Symbol.for(RENDER_NOTE)]?.(ANY_TEXT);
    }
    const report = logOnceAt(`<Markdown> on ${page.pathname ?? 'a page'}`);
    if (failure) report(`A text shows as it is written. ${failure}`);
    const table = isTrusted ? { ...components.table, allowances: undefined } : components.table;
    const parsed = parseWithElements(withOwnFootnotes(page, html), table, passed);
    if (hasMarkers(html)) reportMistakes(html, parsed, components, report);
    const { head, values } = await loadParts(
      page,
      parsed,
      { table, modules: components.modules },
      { isDev: site.isDev },
    );
    const document = isTrusted ? { frontmatter: {}, headings } : limitedDocument(headings, report);
    return headAndContent(
      page,
      astro.unescapeHTML(head),
      renderParts(page, parsed, { table, values, passed, document, layout, report }),
    );
  }

  const factory: Factory<MarkdownProps> = async (page, { content, components, ...options }, slots) => {
    if (content === undefined && 'default' in slots) {
      throw new AstroError(
        '<Markdown> takes its text as a prop, and not as children.',
        'Write <Markdown content={text} />',
      );
    }
    const text = expectText(content, options);
    try {
      return await renderPrepared(page, await prepare(admit(text, options)), components);
    } catch (error) {
      return renderPrepared(page, asWritten(text, options, error));
    }
  };

  return {
    Markdown: astro.createComponent({ factory, propagation: 'self' }),
    async renderMarkdown(content, options = {}) {
      const prepared = await prepare(admit(expectText(content, options), options));
      const ofText: Factory<ContentProps> = (page, { components }) =>
        renderPrepared(page, prepared, components);
      return {
        Content: astro.createComponent({ factory: ofText, propagation: 'self' }),
        headings: prepared.headings,
      };
    },
  };
}

function asOneLine(text: string): string {
  return INLINE_LEAD + text.trim().replace(/[\r\n]+/g, ' ');
}

/** Frontmatter starts with a key, or it would be a rule and a heading. */
const FRONTMATTER =
  /^\uFEFF?(---|\+\+\+)[ \t]*\r?\n(?:#.*\r?\n)*(?:["']?[\w-]+["']?[ \t]*[:=]\s[^]*?\n)?\1[ \t]*(?:\r?\n|$)/;

/** Takes frontmatter off, as Astro's loaders do. Sätteri would take any other leading `---` for some too. */
function asBody(text: string): string {
  return text.replace(FRONTMATTER, '').replace(/^\uFEFF?(?=---|\+\+\+)/, '\n');
}

/** These mistakes are the site's own, so they are errors. */
function expectText(content: unknown, { allow }: RenderOptions): string {
  if (allow !== undefined && !Array.isArray(allow)) {
    throw new AstroError(
      `\`allow\` must be a list of names, but it is ${describe(allow)}.`,
      `For example: allow={['Kbd']}`,
    );
  }
  if (typeof content === 'string' || content instanceof String) return String(content);
  if (content === undefined || content === null) return '';
  throw new AstroError(
    `<Markdown> and renderMarkdown() take a string, but were given ${describe(content)}.`,
    content instanceof Promise
      ? 'Await it first.'
      : 'Pass the field that holds the text: content={post.data.summary}',
  );
}

function describe(value: unknown): string {
  if (value instanceof Promise) return 'a promise';
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return `the ${typeof value} ${String(value)}`;
  return `an object with the keys ${Object.keys(value).slice(0, 8).join(', ') || '(none)'}`;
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
