import type { TreeNode } from '../syntax/tree.ts';

// What we rely on in unified's MDX that it does not promise. Each has a test in tests/e2e/internals.test.js.

/**
 * Internal "typed-tag mark": @mdx-js/mdx/lib/plugin/recma-jsx-rewrite.js keeps the `components` map from a tag with
 * this.
 */
export function markAsTyped(node: object): void {
  Object.assign(node, { data: { _mdxExplicitJsx: true } });
}

export function unmarkAsTyped(node: TreeNode): void {
  delete node.data?._mdxExplicitJsx;
}

/** Internal "empty expression": @astrojs/mdx's rehype-optimize-static.js leaves alone an element that holds one. */
export function emptyExpression(): TreeNode {
  const estree = { type: 'Program' as const, sourceType: 'module' as const, body: [] };
  return { type: 'mdxTextExpression', value: '', data: { estree } };
}
