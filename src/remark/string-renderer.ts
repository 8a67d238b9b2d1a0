import type { AstroRenderer } from '../runtime/render/wrap-renderer.ts';
import { limitReferences } from '../runtime/strings/limits.ts';
import type { SiteMarkdown } from '../runtime/strings/render-text.ts';
import { unifiedMarkdownPlugins } from './unified-markdown.ts';

/** Makes the renderer of `<Markdown>`, with the `createMarkdownProcessor` of @astrojs/markdown-remark. */
export function createRenderer(
  create: (options: object) => Promise<AstroRenderer>,
  { settings, plugins }: SiteMarkdown,
): Promise<AstroRenderer> {
  const { remark, rehype } = unifiedMarkdownPlugins();
  return create({
    ...settings,
    remarkPlugins: [limitReferences, ...(plugins.remarkPlugins ?? []), remark],
    rehypePlugins: [...(plugins.rehypePlugins ?? []), rehype],
  });
}
