import type { DocumentBag } from '../runtime/render/wrap-renderer.ts';
import { NAME } from '../shared/names.ts';
import { descendants, type TextOf, type TreeNode } from '../syntax/tree.ts';

// Makes Sätteri 0.9, 0.10 and 0.11 look alike. Each difference is found by trying, never by version.

/** The part of Sätteri's context that we use. It is the same at both stages. */
interface SatteriContext extends SatteriDocument {
  parent(node: TreeNode): TreeNode | undefined;
  textContent(node: TreeNode): string;
  prependChild(parent: TreeNode, nodes: TreeNode[]): void;
  appendChild(parent: TreeNode, node: TreeNode): void;
  insertBefore(node: TreeNode, nodes: TreeNode[]): void;
  replaceNode(node: TreeNode, replacement: TreeNode): void;
  setProperty(node: TreeNode, key: 'children', value: TreeNode[]): void;
  setField?(node: TreeNode, key: string, value: unknown): void;
}

/** A document's tree. It lives in Rust, so changes are queued, and show only in the next pass. */
export interface SatteriTree extends Pick<SatteriContext, 'prependChild' | 'appendChild'> {
  frontmatter: Record<string, unknown>;
  root: TreeNode;
  textOf: TextOf;
  /** Lasts from pass to pass. */
  data: object;
  /** Bringing a whole tree over is slow, and the `types` of the work are often enough. Asking for those may give more. */
  nodes(which: 'all' | 'of its types'): TreeNode[];
  update(node: TreeNode, fields: Partial<TreeNode>): void;
  replace(node: TreeNode, nodes: TreeNode[]): void;
  /** Gives the root other children, which may hold nodes of the present tree. */
  rewrite(convert: (nodes: TreeNode[]) => TreeNode[] | Promise<TreeNode[]>): Promise<void>;
}

/** One of our plugins. */
export interface Pass {
  /** The list that it is in, if we put it there. */
  stage?: 'markdown' | 'html';
  /** Gives nothing if the pass has no work in this document. */
  start(document: SatteriDocument): PassWork | undefined;
}

export interface PassWork {
  /** The types of node that it is after. */
  types?: string[];
  run(tree: SatteriTree): Promise<void>;
}

/** What a factory is told from 0.10 on, when Sätteri also makes all of a document's plugins before it runs one. */
export interface SatteriDocument {
  fileURL: URL | undefined;
  data: DocumentBag;
}

export type SatteriPlugin = (given?: SatteriDocument) => object | undefined;

export function toPlugin(pass: Pass): SatteriPlugin {
  return (given) => {
    if (!given) return withoutHooks(pass);
    const work = pass.start(given);
    if (!work) return undefined;
    const found: TreeNode[] = [];
    return {
      name: NAME,
      ...visitors(pass, work.types ?? [], (node) => void found.push(node)),
      after: (root: TreeNode, context: SatteriContext) => run(work, root, context, work.types && found),
    };
  };
}

export const TAG_TYPES = ['mdxJsxFlowElement', 'mdxJsxTextElement'];
export const MDX_TYPES = [...TAG_TYPES, 'mdxFlowExpression', 'mdxTextExpression', 'mdxjsEsm'];
/** Any document that has something for us has one of these, at either stage. */
const ANY_TYPES = [
  ...MDX_TYPES,
  'element',
  'raw',
  'paragraph',
  'heading',
  'code',
  'html',
  'list',
  'table',
  'blockquote',
  'thematicBreak',
];

/** 0.9 has visitors alone. The first one that it calls climbs to the root and does all the work. */
function withoutHooks(pass: Pass): object {
  let hasStarted = false;
  const start = (node: TreeNode, context: SatteriContext): Promise<void> | undefined => {
    if (hasStarted) return undefined;
    hasStarted = true;
    const work = pass.start(context);
    if (!work) return undefined;
    let root = node;
    for (let above = context.parent(root); above; above = context.parent(root)) root = above;
    return run(work, root, context);
  };
  return { name: NAME, ...visitors(pass, ANY_TYPES, start) };
}

/** The Markdown stage wants a function for each type. For tags, the HTML stage wants a filter with one. */
function visitors(
  { stage }: Pass,
  types: string[],
  visit: (node: TreeNode, context: SatteriContext) => unknown,
): object {
  const filtered = { filter: [], visit };
  const either = stage === 'html' ? filtered : Object.assign(visit.bind(undefined), filtered);
  const isTag = (type: string): boolean => type === 'element' || type.startsWith('mdxJsx');
  return Object.fromEntries(types.map((type) => [type, isTag(type) ? either : visit]));
}

async function run(
  work: PassWork,
  root: TreeNode,
  context: SatteriContext,
  found?: TreeNode[],
): Promise<void> {
  const updates = new Map<TreeNode, Partial<TreeNode>>();
  const appended = new Map<TreeNode, TreeNode>();
  await work.run({
    frontmatter: context.data.astro?.frontmatter ?? {},
    root,
    textOf: (node) => context.textContent(node),
    data: context.data,
    nodes: (which) => (which !== 'all' && found) || descendants(root),
    prependChild: (parent, nodes) => context.prependChild(parent, nodes),
    appendChild: (parent, node) => appended.set(parent, node),
    async rewrite(convert) {
      const nodes = root.children ?? [];
      const converted = await convert(nodes);
      if (converted !== nodes) context.setProperty(root, 'children', converted);
    },
    update: (node, fields) => updates.set(node, { ...updates.get(node), ...fields }),
    replace(node, nodes) {
      // 0.9 takes one node as a replacement.
      if (nodes.length > 1) context.insertBefore(node, nodes.slice(0, -1));
      context.replaceNode(node, nodes.at(-1)!);
    },
  });
  for (const [node, fields] of updates) {
    if (context.setField) {
      for (const [key, value] of Object.entries(fields)) context.setField(node, key, value);
      continue;
    }
    // Before 0.11 a node can only be replaced, and only once.
    const child = appended.get(node);
    appended.delete(node);
    context.replaceNode(node, { ...node, ...fields, ...(child && { children: [...node.children!, child] }) });
  }
  for (const [parent, child] of appended) context.appendChild(parent, child);
}
