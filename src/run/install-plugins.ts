import { INSTALLED, processorOf, sitePlugins, type AstroProcessor } from '../astro/markdown-config.ts';
import { unifiedMarkdownPlugins } from '../remark/unified-markdown.ts';
import { unifiedMdxPlugin } from '../remark/unified-mdx.ts';
import { aroundThreeSteps } from '../remark/without-renderer.ts';
import type { MarkdownRenderer } from '../runtime/render/render-markdown.ts';
import { wrapRenderer } from '../runtime/render/wrap-renderer.ts';
import type { PluginLists } from '../runtime/strings/render-text.ts';
import { satteriMarkdownPlugins } from '../satteri/satteri-markdown.ts';
import { satteriMdxPlugins } from '../satteri/satteri-mdx.ts';
import type { SatteriPlugins } from '../satteri/syntax-plugins.ts';
import { remember } from '../shared/maps.ts';
import type { FindMdxPasses } from '../syntax/passes.ts';

/** Puts our plugins into the lists that Astro and MDX read. Doing it again leaves one copy. */
export function installPlugins(
  config: { markdown: object },
  findPasses: FindMdxPasses,
  renderer: MarkdownRenderer | undefined,
): void {
  const processor = processorOf(config);
  if (processor?.name === 'satteri') installInSatteri(processor, findPasses, renderer !== undefined);
  else if (processor) installInUnified(processor.options, findPasses, renderer && []);
  else installInUnified(config.markdown, findPasses, renderer && [aroundThreeSteps(renderer)]);
  if (processor) serveMarkdown(processor, renderer);
}

/** For MDX 5 on Astro 6.4, which reads `markdown` itself although there is a processor. */
export function installInOldLists(config: { markdown: object }, findPasses: FindMdxPasses): void {
  installInUnified(config.markdown, findPasses, undefined);
}

function installInSatteri(
  processor: AstroProcessor,
  findPasses: FindMdxPasses,
  servesMarkdown: boolean,
): void {
  const formats = [
    satteriMdxPlugins(findPasses),
    ...(servesMarkdown ? [satteriMarkdownPlugins(() => sitePlugins({ processor }).length > 0)] : []),
  ];
  const all = (place: keyof SatteriPlugins): object[] => formats.flatMap((plugins) => plugins[place]);
  install(processor.options, 'mdastPlugins', all('mdastLast'), all('mdastFirst'));
  install(processor.options, 'hastPlugins', all('hastLast'));
}

/** `forMarkdown` has further remark plugins for `.md` files. It is left out if those are not served. */
function installInUnified(
  lists: PluginLists,
  findPasses: FindMdxPasses,
  forMarkdown: object[] | undefined,
): void {
  const { remark, rehype } = unifiedMarkdownPlugins();
  // unified runs a function once however often it is listed, so each list gets its own.
  const [mdxRemark, mdxRehype] = [
    unifiedMdxPlugin(findPasses, 'remark'),
    unifiedMdxPlugin(findPasses, 'rehype'),
  ];
  install(lists, 'remarkPlugins', forMarkdown ? [mdxRemark, remark, ...forMarkdown] : [mdxRemark]);
  install(lists, 'rehypePlugins', forMarkdown ? [mdxRehype, rehype] : [mdxRehype]);
}

const originals = new WeakMap<AstroProcessor, AstroProcessor['createRenderer']>();

function serveMarkdown(processor: AstroProcessor, renderer: MarkdownRenderer | undefined): void {
  const create = remember(originals, processor, () => processor.createRenderer.bind(processor));
  processor.createRenderer = renderer
    ? async (shared) => wrapRenderer(await create(shared), renderer.render)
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
