import { visit } from 'unist-util-visit';
import { fencePlaceholder } from '../document/fences.ts';
import type { TreeNode } from '../document/tree.ts';
import type { Session } from '../session.ts';
import { toPosix } from '../shared/paths.ts';
import { addImports, hasFences, selectFences } from '../transform-document.ts';
import { unifiedEditor } from './unified-editor.ts';

interface File {
  path?: string;
  data: { astro?: { frontmatter?: Record<string, unknown> } };
}

interface Processor {
  data(): { fromMarkdownExtensions?: object[] };
}

type Attacher = (this: Processor) => (root: TreeNode, file: File) => Promise<void>;

/** The plugins of ours that each processor was given, in order. */
const passes = new WeakMap<object, object[]>();

/**
 * A plugin that fits the remark list and the rehype list. Every copy turns the fences it meets into tags;
 * the last one adds the imports, so that it sees the tags of all the plugins before it.
 */
export function createUnifiedPlugin(getSession: () => Session, list?: 'rehype'): Attacher {
  return function autoImport() {
    const all = passes.get(this) ?? [];
    passes.set(this, all);
    if (list && all.length === 0) replaceFencesOnParse(this, getSession());

    const pass = async (root: TreeNode, { path, data }: File): Promise<void> => {
      if (!path?.endsWith('.mdx')) return;
      const session = getSession();
      const isLast = all.at(-1) === pass;
      if (!isLast && !hasFences(session)) return;

      const document = { file: toPosix(path), frontmatter: data.astro?.frontmatter ?? {} };
      const parents = new Map<TreeNode, TreeNode>();
      visit(root, (node: TreeNode, _, parent: TreeNode | undefined) => {
        if (parent) parents.set(node, parent);
      });
      const nodes = [...parents.keys()];
      const code = nodes.filter(({ type }) => type === 'code');
      for (const node of await selectFences(session, document, code)) {
        Object.assign(node, fencePlaceholder(node));
      }
      if (isLast) await addImports(session, document, nodes, unifiedEditor(root, parents), all.length === 1);
    };
    all.push(pass);
    return pass;
  };
}

/**
 * `mdx({ remarkPlugins })` drops our remark plugin, and by the rehype stage a fence is highlighted. The parser
 * cannot wait for a document's sets to be worked out, but the top-level `fences` apply to every document.
 */
function replaceFencesOnParse(processor: Processor, { config }: Session): void {
  const { fences } = config.base;
  if (fences.size === 0) return;
  const replace = (root: TreeNode): void =>
    visit(root, (node: TreeNode) => {
      if (node.type === 'code' && fences.has(node.lang ?? '')) Object.assign(node, fencePlaceholder(node));
    });
  (processor.data().fromMarkdownExtensions ??= []).push({ transforms: [replace] });
}
