import { mayHaveSyntax, type Claims } from '../../syntax/claims.ts';
import { withPlainImages } from '../page/images.ts';
import type { Heading } from '../partials/outline.ts';
import type { RenderInput } from '../render/render-input.ts';
import { renderMarkdown } from '../render/render-markdown.ts';
import { wrapRenderer, type AstroRenderer } from '../render/wrap-renderer.ts';
import { screenFinishedHtml, screenTypedHtml } from '../screen/screen-html.ts';
import { limitHighlighting } from './limits.ts';
import type { TextComponents } from './text-components.ts';

export type PluginLists = Partial<
  Record<'remarkPlugins' | 'rehypePlugins' | 'mdastPlugins' | 'hastPlugins', unknown[]>
>;

/** Astro gives a running site no processor, so the generated module brings what it takes to make one. */
export interface SiteMarkdown {
  /** The plain settings of the site's config. */
  settings: { features?: object };
  /** The exports of the file in `markdown.plugins`. */
  plugins: PluginLists;
}

export interface RenderedText {
  html: string;
  headings: Heading[];
}

/** Takes a string through the same render as a `.md` file. */
export async function renderText(
  renderer: AstroRenderer,
  text: string,
  components: TextComponents,
  isTrusted: boolean,
): Promise<RenderedText> {
  const input = inputOf(text, components, isTrusted);
  const { code, metadata } = await wrapRenderer(renderer, (_, process) =>
    renderMarkdown(input, process),
  ).render(text);
  const html = withPlainImages(code);
  return { html: isTrusted ? html : screenFinishedHtml(html), headings: metadata.headings ?? [] };
}

/** Which of these names, and what syntax, a text may use. */
export function claimsOf({ tags, syntax }: TextComponents, names: string[], isTrusted: boolean): Claims {
  const known = names.filter((name) => name === 'Fragment' || tags.includes(name));
  return {
    syntax: new Map(syntax.map(({ key, rule }) => [key, rule])),
    tags: new Map(known.map((name) => [name, 'lenient'])),
    isUntrusted: !isTrusted,
  };
}

function inputOf(text: string, components: TextComponents, isTrusted: boolean): RenderInput {
  const scope = {
    claims: (mentions: { tags: string[] }) => Promise.resolve(claimsOf(components, mentions.tags, isTrusted)),
    // A `components` prop may replace any element.
    overridden: (elements: string[]) => Promise.resolve(elements),
  };
  return {
    text,
    hasSyntax: mayHaveSyntax(
      components.syntax.map(({ key }) => key),
      text,
    ),
    screen: isTrusted ? undefined : { html: screenTypedHtml, tree: limitHighlighting },
    unwrapsImages: components.unwrapImages,
    findScope: () => Promise.resolve(scope),
  };
}
