import { mayHaveSyntax, type Claims } from '../../syntax/claims.ts';
import type { Heading } from '../page/partial-headings.ts';
import type { RenderInput } from '../render/render-input.ts';
import { renderMarkdown } from '../render/render-markdown.ts';
import { wrapRenderer, type AstroRenderer } from '../render/wrap-renderer.ts';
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
  return { html: code, headings: metadata.headings ?? [] };
}

function inputOf(
  text: string,
  { tags, syntax, unwrapImages }: TextComponents,
  isTrusted: boolean,
): RenderInput {
  const rules = new Map(syntax.map(({ key, rule }) => [key, rule]));
  const claims = (names: string[]): Claims => ({
    syntax: rules,
    tags: new Map(
      names.filter((name) => name === 'Fragment' || tags.includes(name)).map((name) => [name, 'lenient']),
    ),
  });
  const scope = {
    claims: (mentions: { tags: string[] }) => Promise.resolve(claims(mentions.tags)),
    // A `components` prop may replace any element.
    overridden: (elements: string[]) => Promise.resolve(elements),
  };
  return {
    text,
    hasSyntax: mayHaveSyntax(rules.keys(), text),
    escapesHtml: !isTrusted,
    unwrapsImages: unwrapImages,
    findScope: () => Promise.resolve(scope),
  };
}
