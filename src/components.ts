import type { MarkdownHeading } from 'astro';

// The public face of `astro-mdx-auto-import/components`. In a site, md/strings/ serves the real module
// in the place of this one.

export interface RenderOptions {
  /** Only these of the components that `markdown.loaders` lists. It cannot add any. */
  allow?: readonly string[];
  /**
   * Whether the text is trusted as a `.md` file is: with any HTML, address and prop, and with no limit on its size.
   * @default false
   */
  html?: boolean;
  /**
   * Whether the text is a part of a line, such as a title, and so gets no paragraph.
   * @default false
   */
  inline?: boolean;
}

export interface ContentProps {
  /** Components for the elements that Markdown makes, and for the names in `provided`. */
  components?: Record<string, unknown>;
}

export interface MarkdownProps extends RenderOptions, ContentProps {
  content?: string | null;
}

export interface RenderedMarkdown {
  Content: (props: ContentProps) => unknown;
  headings: MarkdownHeading[];
}

function withoutIntegration(): never {
  throw new Error(
    'astro-mdx-auto-import/components works only in a site that has autoImport() among its `integrations`.',
  );
}

/**
 * Renders a string of Markdown with the site's components.
 *
 * @example
 * <Markdown content={comment.body} allow={['Kbd']} />
 */
export const Markdown: (props: MarkdownProps) => unknown = withoutIntegration;

/** Renders a string of Markdown as `render()` does an entry. It rejects a text that is over the limits. */
export const renderMarkdown: (
  text: string | null | undefined,
  options?: RenderOptions,
) => Promise<RenderedMarkdown> = withoutIntegration;
