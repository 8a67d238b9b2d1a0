import { toPosix } from '../shared/url-paths.ts';
import { convertFences } from '../syntax/fences.ts';
import type { FindMdxPasses, MdxPasses } from '../syntax/passes.ts';
import { descendants, type TreeNode } from '../syntax/tree.ts';
import {
  afterParsing,
  unmaskFile,
  type UnifiedFile,
  type UnifiedPlugin,
  type UnifiedProcessor,
} from './parse-masked.ts';
import { reparse, unifiedEditor } from './unified-editor.ts';

/** By processor, the copy of our plugin that was attached to it last. */
const lastCopies = new WeakMap<UnifiedProcessor, object>();

/**
 * Our plugin for `.mdx` files. It fits the remark list and the rehype list, as MDX may inherit either, both or neither.
 * `list` is left out where the site places the plugin itself. The first attached copy unmasks the tree, every copy
 * converts fences, and only the last adds the imports.
 */
export function unifiedMdxPlugin(findPasses: FindMdxPasses, list?: 'remark' | 'rehype'): UnifiedPlugin {
  const passesFor = (file: UnifiedFile): MdxPasses | undefined =>
    file.path?.endsWith('.mdx') ? findPasses(toPosix(file.path), file) : undefined;

  function unmask(root: TreeNode, file: UnifiedFile): void {
    const passes = passesFor(file);
    if (!passes) return;
    unmaskFile(root, file, passes);
    // `mdx({ remarkPlugins })` drops our remark plugin, and by the rehype stage a fence is highlighted.
    if (list === 'rehype') root.children = convertFences(root.children ?? [], passes.claims, reparse);
  }

  return function autoImport() {
    const [copy, isFirst] = [{}, !lastCopies.has(this)];
    lastCopies.set(this, copy);
    if (isFirst) afterParsing(this, unmask);

    return async (root, file) => {
      const passes = passesFor(file);
      if (!passes) return;
      const frontmatter = file.data.astro?.frontmatter ?? {};
      if (passes.hasFences) {
        root.children = await passes.convertFences(root.children ?? [], frontmatter, reparse);
      }
      if (lastCopies.get(this) !== copy) return;
      const rewrite = await passes.addImports(descendants(root), frontmatter, unifiedEditor(root), {
        mayHaveMissedFences: isFirst,
      });
      if (rewrite) root.children = rewrite(root.children ?? [], reparse);
    };
  };
}
