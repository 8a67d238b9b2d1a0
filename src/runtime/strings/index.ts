import { AstroError } from 'astro/errors';
import type { ContentProps, MarkdownProps, RenderOptions } from '../../components.ts';
import { escapeHtml } from '../../shared/html.ts';
import { astro, headAndContent, type Factory, type Page } from '../page/astro-runtime.ts';
import { loadParts } from '../page/load-parts.ts';
import { hasMarkers, readDiagnostics } from '../page/markers.ts';
import { allParts } from '../page/parse-html.ts';
import { parseWithElements, renderParts, type Passed } from '../page/render-parts.ts';
import type { AstroRenderer } from '../render/wrap-renderer.ts';
import { catchErrors } from './catch-errors.ts';
import { documentOf, verifySize } from './limits.ts';
import { logDiagnostic, logOnce } from './log.ts';
import { renderText, type RenderedText } from './render-text.ts';
import { screenPart } from './screen-props.ts';
import { screenTags } from './screen-urls.ts';
import { narrow, type TextComponents } from './text-components.ts';

// All of `text/` is bundled into the sites that use `<Markdown>`, and runs on any server. It takes a string through
// the same render and serve stages as a `.md` entry. The stage between them was done when the site was built.

interface StringSite {
  components: TextComponents;
  createRenderer: () => Promise<AstroRenderer>;
  isDev: boolean;
}

interface Prepared extends RenderedText {
  components: TextComponents;
  isTrusted: boolean;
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

  async function prepare(text: string, { allow, html, inline }: RenderOptions): Promise<Prepared> {
    const [components, isTrusted] = [narrow(site.components, allow), html === true];
    const plain = { components, isTrusted, headings: [] };
    if (!text.trim()) return { ...plain, html: '' };
    try {
      const rendered = await renderText(
        await (renderer ??= site.createRenderer()),
        inline ? asOneLine(text) : asBody(text),
        components,
        isTrusted,
      );
      for (const diagnostic of hasMarkers(rendered.html) ? readDiagnostics(rendered.html) : []) {
        logDiagnostic(diagnostic);
      }
      const screened = screenTags(rendered.html, isTrusted);
      return {
        ...plain,
        ...rendered,
        html: inline ? screened.replace(/^<p>\u2063 ?([^]*)<\/p>\n?/, '$1') : screened,
      };
    } catch (error) {
      logOnce(`A text could not be rendered, so it shows as it is: ${(error as Error).message}`);
      return { ...plain, html: asText(text, inline) };
    }
  }

  async function renderPrepared(
    page: Page,
    { html, headings, components, isTrusted }: Prepared,
    passed: Passed = {},
  ): Promise<unknown> {
    const { table, modules } = components;
    const parsed = parseWithElements(html, table, passed);
    const document = documentOf(headings);
    for (const part of allParts(parsed)) screenPart(part, { table, document, isTrusted });
    const { head, values } = await loadParts(page, parsed, { table, modules }, { isDev: site.isDev });
    return headAndContent(
      astro.unescapeHTML(head),
      renderParts(page, parsed, { table, values, passed, document, guard: catchErrors }),
    );
  }

  const factory: Factory<MarkdownProps> = async (page, { content, components, ...options }) => {
    const text = expectText(content, options);
    try {
      verifySize(text);
    } catch (error) {
      // A page cannot catch what a component throws, and a stranger's text must not take the page down.
      logOnce(`${(error as Error).message} It shows as plain text.`);
      return headAndContent('', astro.unescapeHTML(asText(text, options.inline)));
    }
    return renderPrepared(page, await prepare(text, options), components);
  };

  return {
    Markdown: astro.createComponent({ factory, propagation: 'self' }),
    async renderMarkdown(content, options = {}) {
      const text = expectText(content, options);
      verifySize(text);
      const prepared = await prepare(text, options);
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

/** Sätteri would take a leading `---` for the start of frontmatter, and drop all up to the next one. */
function asBody(text: string): string {
  return text.replace(/^\uFEFF?(?=---|\+\+\+)/, '\n');
}

function asText(text: string, inline: boolean | undefined): string {
  return inline ? escapeHtml(text) : `<p>${escapeHtml(text)}</p>`;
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
