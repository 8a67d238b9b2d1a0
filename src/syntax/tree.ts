import type { Program } from 'estree-jsx';
import type { Point } from '../shared/text.ts';

/** What we read of a node. It fits the Markdown tree and the HTML tree, of either processor. */
export interface TreeNode {
  type: string;
  children?: TreeNode[];
  position?: Record<'start' | 'end', Point & { offset?: number }>;
  data?: { estree?: Program | null; hName?: string; hProperties?: object; _mdxExplicitJsx?: boolean };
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
  /** The attribute's name. */
  prop?: string;
}

/** Gives a piece of code the syntax tree of its text, on a processor that keeps one. */
export type Reparse = (holder: CodeHolder) => CodeHolder;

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
    const prop = attribute.type === 'mdxJsxAttribute' ? attribute.name : undefined;
    return holder && typeof holder === 'object' ? [{ node, holder, prop }] : [];
  });
}

/** Gives all the text below a node. */
export type TextOf = (node: TreeNode) => string;

/**
 * All that lies below a node, in the order of the text. Sätteri fetches each field from Rust when it is first read,
 * and `unist-util-visit` reads more of them than `children`, which makes it slow there.
 */
export function descendants({ children = [] }: TreeNode, found: TreeNode[] = []): TreeNode[] {
  for (const child of children) {
    found.push(child);
    descendants(child, found);
  }
  return found;
}

/**
 * Replaces nodes at any depth, inner ones first. What did not change is kept as it is, the list included.
 * unist's tools edit a tree in place or copy all of it. Sätteri's nodes cannot be edited, and each one that is
 * copied must be sent back to Rust.
 */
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

export function isSame(one: TreeNode[], other: TreeNode[]): boolean {
  return one.length === other.length && one.every((node, index) => node === other[index]);
}

export function isBlank({ type, value }: TreeNode): boolean {
  return type === 'text' && !/[^ \t\r\n]/.test(value ?? '');
}
