import type { AstroRenderer } from '../runtime/render/wrap-renderer.ts';
import type { SiteMarkdown } from '../runtime/strings/render-text.ts';
import { satteriMarkdownPlugins } from './satteri-markdown.ts';

/** Makes the renderer of `<Markdown>`, with the `satteri` of @astrojs/markdown-satteri. */
export function createRenderer(
  satteri: (options: object) => { createRenderer(settings: object): Promise<AstroRenderer> },
  { settings, plugins: { mdastPlugins = [], hastPlugins = [] } }: SiteMarkdown,
): Promise<AstroRenderer> {
  const ours = satteriMarkdownPlugins(() => mdastPlugins.length + hastPlugins.length > 0);
  const processor = satteri({
    features: settings.features,
    mdastPlugins: [...ours.mdastFirst, ...mdastPlugins, ...ours.mdastLast],
    hastPlugins: [...hastPlugins, ...ours.hastLast],
  });
  return processor.createRenderer(settings);
}
