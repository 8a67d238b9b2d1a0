import type { AstroConfig } from 'astro';
import type { MarkdownJobs } from '../markdown/markdown-job.ts';
import type { FindMdxJob } from '../pipeline/mdx-job.ts';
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
  config: AstroConfig,
  findJob: FindMdxJob,
  jobs: MarkdownJobs | undefined,
): void {
  const markdown = config.markdown as MarkdownConfig;
  const { processor } = markdown;
  if (processor?.name === 'satteri') {
    const { unmask, fences, rawHtml, last } = satteriPlugins(findJob);
    install(processor.options, 'mdastPlugins', jobs ? [fences, rawHtml] : [fences], [unmask]);
    install(processor.options, 'hastPlugins', [last]);
    wrapRenderer(processor, jobs);
  }
  // unified runs a function once however often it is listed, so each stage gets its own.
  const [remark, rehype] = [
    createUnifiedPlugin(findJob, jobs, 'remark'),
    createUnifiedPlugin(findJob, jobs, 'rehype'),
  ];
  // MDX 5 and older read `markdown` itself, even where Astro has a processor.
  for (const lists of processor?.name === 'unified' ? [markdown, processor.options] : [markdown]) {
    install(lists, 'remarkPlugins', [remark]);
    install(lists, 'rehypePlugins', [rehype]);
  }
}

const originals = new WeakMap<Processor, Processor['createRenderer']>();

function wrapRenderer(processor: Processor, jobs: MarkdownJobs | undefined): void {
  const create = remember(originals, processor, () => processor.createRenderer.bind(processor));
  const hasOtherPlugins = (): boolean => {
    const { mdastPlugins = [], hastPlugins = [] } = processor.options;
    return [...mdastPlugins, ...hastPlugins].some((plugin) => !(INSTALLED in Object(plugin)));
  };
  processor.createRenderer = jobs
    ? async (shared) => serveMarkdown(await create(shared), jobs, hasOtherPlugins)
    : create;
}

function install(lists: PluginLists, name: keyof PluginLists, last: object[], first: object[] = []): void {
  for (const plugin of [...first, ...last]) Object.assign(plugin, { [INSTALLED]: true });
  const old = lists[name] ?? [];
  const others = old.filter((plugin) => !(INSTALLED in Object(plugin)));
  // An array that has none of ours may be a default that MDX shares. One that has may be in its hands already.
  const list = others.length < old.length ? old : [];
  list.splice(0, list.length, ...first, ...others, ...last);
  lists[name] = list;
}
