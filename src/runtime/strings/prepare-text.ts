import type { RenderOptions } from '../../components.ts';
import { escapeHtml } from '../../shared/html.ts';
import { remember } from '../../shared/maps.ts';
import { mentionedTags } from '../../syntax/claims.ts';
import type { HeadingLayout } from '../partials/outline.ts';
import { layOutStored } from '../partials/stored-partials.ts';
import type { AstroRenderer } from '../render/wrap-renderer.ts';
import { verifySize, type ProcessorName } from './limits.ts';
import { claimsOf, renderText, type RenderedText } from './render-text.ts';
import { narrow, type TextComponents } from './text-components.ts';

/** What the generated module of `<Markdown>` knows of the site. */
export interface StringSite {
  components: TextComponents;
  processor: ProcessorName;
  createRenderer: () => Promise<AstroRenderer>;
  isDev: boolean;
}

/** A string that has become HTML with markers, and can be rendered on any page. */
export interface PreparedText extends RenderedText {
  components: TextComponents;
  isTrusted: boolean;
  layout?: HeadingLayout;
  /** Why the text shows as it is, if it does. */
  failure?: string;
}

/** An invisible word to put before an inline text, so that `1. Title` or `# Title` starts no list or heading. */
const INLINE_LEAD = '\u2063 ';

const renderers = new WeakMap<StringSite, Promise<AstroRenderer>>();

/** It rejects only a stranger's text that is past a limit. */
export async function prepareText(
  site: StringSite,
  text: string,
  options: RenderOptions,
): Promise<PreparedText> {
  const { allow, inline } = options;
  const [components, isTrusted] = [narrow(site.components, allow), options.html === true];
  const body = inline ? asOneLine(text) : asBody(text);
  if (!isTrusted) verifySize(body, claimsOf(components, mentionedTags(body), false), site.processor);
  if (!text.trim()) return { components, isTrusted, html: '', headings: [] };
  try {
    const renderer = await remember(renderers, site, site.createRenderer);
    const { html, headings } = await renderText(renderer, body, components, isTrusted);
    return {
      components,
      isTrusted,
      ...(await layOutStored(html, { headings, frontmatter: {} }, components, site.isDev)),
      html: inline ? html.replace(/^<p>\u2063 ?([^]*)<\/p>\n?/, '$1') : html,
    };
  } catch (error) {
    return asWritten(site, text, options, error);
  }
}

/** A page cannot catch what a component throws, and a stranger's text must not take the page down. */
export function asWritten(
  { components }: StringSite,
  text: string,
  { inline }: RenderOptions,
  error: unknown,
): PreparedText {
  const html = inline ? escapeHtml(text) : `<p>${escapeHtml(text)}</p>`;
  return { components, isTrusted: false, html, headings: [], failure: (error as Error).message };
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
