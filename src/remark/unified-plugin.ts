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

/** The plugins of ours that each processor was given, in order. */
const passes = new WeakMap<object, object[]>();

/**
 * A plugin that fits the remark list and the rehype list. Every copy turns the fences it meets into tags;
 * the last one adds the imports, so that it sees the tags of all the plugins before it.
 */
export function createUnifiedPlugin(getSession: () => Session) {
  return function autoImport(this: object): (root: TreeNode, file: File) => Promise<void> {
    const all = passes.get(this) ?? [];
    passes.set(this, all);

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
      for (const node of await selectFences(session, document, code))
        Object.assign(node, fencePlaceholder(node));
      if (isLast) await addImports(session, document, nodes, unifiedEditor(root, parents), all.length === 1);
    };
    all.push(pass);
    return pass;
  };
}
