import type { TreeNode } from '../document/tree.ts';

// What we rely on in unified's MDX that it does not promise. Each has a test in tests/e2e/habits.test.js.

/** Typed-tag mark: a lower-case tag follows the `components` map unless it has this. */
export function markAsTyped(node: object): void {
  Object.assign(node, { data: { _mdxExplicitJsx: true } });
}

export function unmarkAsTyped(node: TreeNode): void {
  delete node.data?._mdxExplicitJsx;
}

/** Empty expression: `optimize` leaves alone an element that holds one. */
export function emptyExpression(): TreeNode {
  const estree = { type: 'Program' as const, sourceType: 'module' as const, body: [] };
  return { type: 'mdxTextExpression', value: '', data: { estree } };
}
