import type { Program } from 'estree-jsx';
import type { Point } from '../shared/text.ts';

/** What we read of a node. It fits the Markdown tree and the HTML tree, of either processor. */
export interface TreeNode {
  type: string;
  children?: TreeNode[];
  position?: { start: Point; end: Point };
  data?: { estree?: Program | null; hName?: string; _mdxExplicitJsx?: boolean };
  /** The source text of an expression, an ESM block or a fence. */
  value?: string;
  // JSX
  name?: string | null;
  attributes?: Attribute[];
  // HTML
  tagName?: string;
  properties?: Record<string, unknown>;
  // Markdown
  depth?: number;
  ordered?: boolean | null;
  checked?: boolean | null;
  lang?: string | null;
  meta?: string | null;
  alt?: string | null;
}

/** Anything that holds JavaScript. unified gives it as a syntax tree too; Sätteri as text alone. */
export type CodeHolder = Pick<TreeNode, 'type' | 'value' | 'data'>;

export type Attribute =
  | { type: 'mdxJsxAttribute'; name: string; value?: string | CodeHolder | null }
  | (CodeHolder & { type: 'mdxJsxExpressionAttribute' });

/** A piece of JavaScript in a document. In an attribute, `node` is the element and `holder` the value. */
export interface Snippet {
  node: TreeNode;
  holder: CodeHolder;
}

/** The changes that differ between the processors. Everything else is shared. */
export interface TreeEditor {
  /** Puts ESM blocks at the top, where the islands below can see the imports. */
  prependEsm(blocks: string[]): void;
  /** Gives a snippet new code. An ESM block may become several. */
  replaceCode(snippet: Snippet, blocks: string[]): void;
  renameTag(node: TreeNode, name: string): void;
  /** Makes a typed `<a>` follow the `components` map as Markdown's own links do. */
  followOverrides(node: TreeNode): void;
  /** Keeps `mdx({ optimize: true })` from turning an element into a string of HTML. */
  keepDynamic(node: TreeNode): void;
}

export function isJsx(node: TreeNode): boolean {
  return node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement';
}

/** Whether the author typed this tag. Both processors mark that, and keep the `components` map from it. */
export function isTypedTag(node: TreeNode): boolean {
  return Boolean(node.data?._mdxExplicitJsx);
}

export function isEsm(holder: CodeHolder): boolean {
  return holder.type === 'mdxjsEsm';
}

export function snippetsOf(node: TreeNode): Snippet[] {
  if (isEsm(node) || node.type === 'mdxFlowExpression' || node.type === 'mdxTextExpression') {
    return [{ node, holder: node }];
  }
  if (!isJsx(node)) return [];
  return (node.attributes ?? []).flatMap((attribute) => {
    const holder = attribute.type === 'mdxJsxAttribute' ? attribute.value : attribute;
    return holder && typeof holder === 'object' ? [{ node, holder }] : [];
  });
}

/** All that lies below a node, in the order of the text. */
export function descendants(node: TreeNode, found: TreeNode[] = []): TreeNode[] {
  for (const child of node.children ?? []) {
    found.push(child);
    descendants(child, found);
  }
  return found;
}

/** Replaces nodes at any depth, inner ones first. What did not change is kept as it is, the list included. */
export function mapNodes(nodes: TreeNode[], replace: (node: TreeNode) => TreeNode[] | undefined): TreeNode[] {
  const mapped = nodes.flatMap((node) => {
    const inner = node.children ? withChildren(node, mapNodes(node.children, replace)) : node;
    return replace(inner) ?? inner;
  });
  return isSame(mapped, nodes) ? nodes : mapped;
}

/** Sätteri's nodes cannot be changed in place. */
export function withChildren(node: TreeNode, children: TreeNode[]): TreeNode {
  return isSame(children, node.children ?? []) ? node : { ...node, children };
}

function isSame(one: TreeNode[], other: TreeNode[]): boolean {
  return one.length === other.length && one.every((node, index) => node === other[index]);
}

/** What a reader would see of some phrasing, without its markup. */
export function textOf(nodes: TreeNode[]): string {
  return nodes
    .map(({ type, value, alt, children }) =>
      type === 'mdxTextExpression' ? `{${value}}` : (value ?? alt ?? textOf(children ?? [])),
    )
    .join('');
}

export function isBlank({ type, value }: TreeNode): boolean {
  return type === 'text' && !value?.trim();
}
