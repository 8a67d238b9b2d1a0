import type { AstroRenderer } from '../runtime/render/wrap-renderer.ts';
import type { PluginLists } from '../runtime/strings/render-text.ts';
import { NAME } from '../shared/names.ts';

/** `markdown.processor`, which Astro has from 6.4 on. */
export interface AstroProcessor {
  name: string;
  options: PluginLists;
  createRenderer(shared: object): Promise<AstroRenderer>;
}

/** The `markdown` of an Astro config, in any release. */
type AstroMarkdown = PluginLists & { processor?: AstroProcessor };

/** Marks the plugins that any copy of this package installed. A processor may outlive a restart. */
export const INSTALLED = Symbol.for(`${NAME}.installed`);

export function processorOf({ markdown }: { markdown: object }): AstroProcessor | undefined {
  return (markdown as AstroMarkdown).processor;
}

/** The plugins that the site and its other integrations have added. */
export function sitePlugins(markdown: AstroMarkdown): unknown[] {
  const {
    remarkPlugins = [],
    rehypePlugins = [],
    mdastPlugins = [],
    hastPlugins = [],
  } = markdown.processor?.options ?? markdown;
  return [...remarkPlugins, ...rehypePlugins, ...mdastPlugins, ...hastPlugins].filter(
    (plugin) => !(INSTALLED in Object(plugin)),
  );
}
