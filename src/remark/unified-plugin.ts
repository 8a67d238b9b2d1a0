import type { MarkdownRenderer } from '../runtime/render/render-markdown.ts';
import type { FindMdxJob } from '../mdx/mdx-job.ts';
import { toPosix } from '../shared/url-paths.ts';
import { convertFences } from '../syntax/fences.ts';
import { descendants, type TreeNode } from '../syntax/tree.ts';
import { parseMasked, type File, type Processor } from './parse-masked.ts';
import { reparse, unifiedEditor } from './unified-editor.ts';
import { afterRehypePlugins, afterRemarkPlugins, serveMarkdown } from './unified-markdown.ts';

export type UnifiedPlugin = (this: Processor) => (root: TreeNode, file: File) => Promise<void>;

/** By processor, the copy of our plugin that was attached to it last. */
const lastCopies = new WeakMap<Processor, object>();

/**
 * A plugin that fits the remark list and the rehype list, as MDX may inherit either, both or neither. `list` is
 * left out where the site places the plugin itself. The first attached copy wraps the parser, every copy converts
 * fences, and only the last adds the imports.
 */
export function createUnifiedPlugin(
  findJob: FindMdxJob,
  markdown: MarkdownRenderer | undefined,
  list?: 'remark' | 'rehype',
): UnifiedPlugin {
  return function autoImport() {
    const [copy, isFirst] = [{}, !lastCopies.has(this)];
    lastCopies.set(this, copy);
    if (isFirst) wrapParser(this, findJob, list === 'rehype');
    if (markdown && list === 'remark') serveMarkdown(this, markdown);

    return async (root, file) => {
      if (!file.path?.endsWith('.mdx')) {
        if (list) await (list === 'remark' ? afterRemarkPlugins : afterRehypePlugins)(root, file);
        return;
      }
      const job = findJob(toPosix(file.path));
      const frontmatter = file.data.astro?.frontmatter ?? {};
      if (job.hasFences) root.children = await job.convertFences(root.children ?? [], frontmatter, reparse);
      if (lastCopies.get(this) !== copy) return;
      await job.addImports(descendants(root), frontmatter, unifiedEditor(root), {
        mayHaveMissedFences: isFirst,
      });
    };
  };
}

/**
 * Parsing is the one step that comes before every plugin, whichever list we are in. `mdx({ remarkPlugins })` drops
 * our remark plugin, and by the rehype stage a fence is highlighted. So then the fences are converted here too.
 */
function wrapParser(processor: Processor, findJob: FindMdxJob, takesFences: boolean): void {
  const parse = processor.parse.bind(processor);
  processor.parse = (file) => {
    if (!file?.path?.endsWith('.mdx')) return parse(file);
    const job = findJob(toPosix(file.path));
    const root = parseMasked(parse, file, job);
    if (takesFences) root.children = convertFences(root.children ?? [], job.claims, reparse);
    return root;
  };
}
