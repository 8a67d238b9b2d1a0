import type { TreeNode } from '../document/tree.ts';

// What we rely on in Sätteri that it does not promise. Each has a test in tests/e2e/habits.test.js.

/** Empty expression: `optimize` heeds `components` only in the source text, but leaves alone whatever holds one. */
export function emptyExpression(): TreeNode {
  return { type: 'mdxTextExpression', value: '' };
}
