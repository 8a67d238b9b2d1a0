import { installPlugins, type MarkdownConfig, type Processor } from '../../run/install-plugins.ts';
import type { RenderInput } from '../render/render-input.ts';
import { renderMarkdown, type MarkdownRenderer } from '../render/render-markdown.ts';
import type { TextComponents } from './text-components.ts';
import type { Renderer } from '../../satteri/satteri-markdown.ts';
import { mayHaveSyntax, type Claims } from '../../syntax/claims.ts';
import { limitReferences } from './limits.ts';

/** Astro gives a running site no processor, so the generated module brings what it takes to make one. */
export type SiteProcessor = {
  /** The plain settings of the site's config. */
  settings: { shikiConfig?: object; features?: object };
  /** The exports of the file in `markdown.plugins`. */
  plugins: Omit<MarkdownConfig, 'processor'> & { transformers?: unknown[] };
} & (
  | { satteri: (options: object) => Processor }
  | { createMarkdownProcessor: (options: object) => Promise<Renderer> }
);

export interface RenderedText {
  html: string;
  headings: unknown[];
}

type RenderText = (text: string, components: TextComponents, isTrusted: boolean) => Promise<RenderedText>;

/** Sets up the site's processor with our plugins, as the integration does for `.md` files. */
export function createRenderer(site: SiteProcessor): RenderText {
  /** Each render has a frontmatter object of its own, which comes back through the processor. */
  const inputs = new WeakMap<object, RenderInput>();
  const ours: MarkdownRenderer = {
    mayMask: () => true,
    render: ({ frontmatter }, process) => renderMarkdown(inputs.get(frontmatter!)!, process),
  };
  let started: Promise<Renderer> | undefined;

  return async (text, components, isTrusted) => {
    const frontmatter = {};
    inputs.set(frontmatter, inputOf(text, components, isTrusted));
    const { code, metadata } = await (await (started ??= start(site, ours))).render(text, { frontmatter });
    return { html: code, headings: metadata.headings ?? [] };
  };
}

function start(site: SiteProcessor, ours: MarkdownRenderer): Promise<Renderer> {
  const { transformers = [], ...plugins } = site.plugins;
  const settings = { ...site.settings, shikiConfig: { ...site.settings.shikiConfig, transformers } };
  const markdown: MarkdownConfig =
    'satteri' in site
      ? { processor: site.satteri({ ...plugins, features: settings.features }) }
      : { ...plugins, remarkPlugins: [limitReferences, ...(plugins.remarkPlugins ?? [])] };
  const noMdx = (): never => {
    throw new Error('<Markdown> compiles no MDX.');
  };
  installPlugins({ markdown }, noMdx, ours);
  return 'satteri' in site
    ? markdown.processor!.createRenderer(settings)
    : site.createMarkdownProcessor({ ...settings, ...markdown });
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
