import { visit } from 'unist-util-visit';
import { isSet } from '../config-schema/config.ts';
import { fencePlaceholder } from '../document/fences.ts';
import type { TreeNode } from '../document/tree.ts';
import type { Session } from '../session/session.ts';
import { toPosix } from '../shared/paths.ts';
import { addImports, hasFences, selectFences } from '../session/steps.ts';
import { unifiedEditor } from './unified-editor.ts';

interface File {
  path?: string;
  data: { astro?: { frontmatter?: Record<string, unknown> } };
}

interface Processor {
  data(): { fromMarkdownExtensions?: object[] };
}

export type UnifiedPlugin = (this: Processor) => (root: TreeNode, file: File) => Promise<void>;

interface Role {
  /** It is our first pass in its pipeline. */
  isFirst: boolean;
  /** It is our last, and so sees the tags of all the plugins before it. */
  addsImports: boolean;
}

/** By pipeline, the role of the last pass that was attached to it. */
const lastRoles = new WeakMap<object, Role>();

/**
 * A plugin that fits the remark list and the rehype list, as MDX may inherit either, both or neither.
 * Every pass turns the fences it meets into tags. Roles are dealt when the pipeline is put together.
 */
export function createUnifiedPlugin(session: Session, list?: 'rehype'): UnifiedPlugin {
  return function autoImport() {
    const earlier = lastRoles.get(this);
    if (earlier) earlier.addsImports = false;
    const role: Role = { isFirst: !earlier, addsImports: true };
    lastRoles.set(this, role);
    if (list && role.isFirst) replaceFencesOnParse(this, session);
    return (root, file) => runPass(session, role, root, file);
  };
}

async function runPass(session: Session, role: Role, root: TreeNode, { path, data }: File): Promise<void> {
  if (!path?.endsWith('.mdx') || !(role.addsImports || hasFences(session))) return;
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
  if (role.addsImports) {
    await addImports(session, document, nodes, unifiedEditor(root, parents), role.isFirst);
  }
}

/**
 * `mdx({ remarkPlugins })` drops our remark plugin, and by the rehype stage a fence is highlighted. The parser
 * cannot wait for a document's sets to be worked out, but the top-level `fences` apply to every document.
 */
function replaceFencesOnParse(processor: Processor, { config }: Session): void {
  const fences = new Set(config.lists.flatMap((list) => (isSet(list) ? [] : [...list.fences.keys()])));
  if (fences.size === 0) return;
  const replace = (root: TreeNode): void =>
    visit(root, (node: TreeNode) => {
      if (node.type === 'code' && fences.has(node.lang ?? '')) Object.assign(node, fencePlaceholder(node));
    });
  (processor.data().fromMarkdownExtensions ??= []).push({ transforms: [replace] });
}
