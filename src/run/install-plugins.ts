import type { MarkdownRenderer } from '../runtime/render/render-markdown.ts';
import type { FindMdxJob } from '../mdx/mdx-job.ts';
import { createUnifiedPlugin } from '../remark/unified-plugin.ts';
import { serveMarkdown, type Renderer } from '../satteri/satteri-markdown.ts';
import { satteriPlugins } from '../satteri/satteri-plugin.ts';
import { remember } from '../shared/maps.ts';
import { NAME } from '../shared/package.ts';

type PluginLists = Partial<
  Record<'remarkPlugins' | 'rehypePlugins' | 'mdastPlugins' | 'hastPlugins', unknown[]>
>;

export interface Processor {
  name: string;
  options: PluginLists;
  createRenderer(shared: object): Promise<Renderer>;
}

export type MarkdownConfig = PluginLists & { processor?: Processor };

/** Marks the plugins that any copy of this package installed. A processor may outlive a restart. */
const INSTALLED = Symbol.for(`${NAME}.installed`);

/** Puts our plugins into every list that some release of MDX inherits. Doing it again leaves one copy. */
export function installPlugins(
  config: { markdown: object },
  findJob: FindMdxJob,
  renderer: MarkdownRenderer | undefined,
): void {
  const markdown = config.markdown as MarkdownConfig;
  const { processor } = markdown;
  if (processor?.name === 'satteri') {
    const { unmask, fences, rawHtml, last } = satteriPlugins(findJob);
    install(processor.options, 'mdastPlugins', renderer ? [fences, rawHtml] : [fences], [unmask]);
    install(processor.options, 'hastPlugins', [last]);
    wrapRenderer(processor, renderer);
  }
  // unified runs a function once however often it is listed, so each stage gets its own.
  const [remark, rehype] = [
    createUnifiedPlugin(findJob, renderer, 'remark'),
    createUnifiedPlugin(findJob, renderer, 'rehype'),
  ];
  // MDX 5 and older read `markdown` itself, even where Astro has a processor.
  for (const lists of processor?.name === 'unified' ? [markdown, processor.options] : [markdown]) {
    install(lists, 'remarkPlugins', [remark]);
    install(lists, 'rehypePlugins', [rehype]);
  }
}

/** The plugins that the site and its other integrations have added. */
export function sitePlugins(markdown: MarkdownConfig): unknown[] {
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

const originals = new WeakMap<Processor, Processor['createRenderer']>();

function wrapRenderer(processor: Processor, renderer: MarkdownRenderer | undefined): void {
  const create = remember(originals, processor, () => processor.createRenderer.bind(processor));
  const hasOtherPlugins = (): boolean => sitePlugins({ processor }).length > 0;
  processor.createRenderer = renderer
    ? async (shared) => serveMarkdown(await create(shared), renderer, hasOtherPlugins)
    : create;
}

function install(lists: PluginLists, name: keyof PluginLists, last: object[], first: object[] = []): void {
  for (const plugin of [...first, ...last]) Object.assign(plugin, { [INSTALLED]: true });
  const old = lists[name] ?? [];
  const others = old.filter((plugin) => !(INSTALLED in Object(plugin)));
  // The first time, make a new array, as Astro's default one is shared with MDX's own options. After that, edit ours
  // in place, as MDX may have taken it already.
  const list = others.length < old.length ? old : [];
  list.splice(0, list.length, ...first, ...others, ...last);
  lists[name] = list;
}
