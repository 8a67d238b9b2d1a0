import type { TreeNode } from '../syntax/tree.ts';

// What we rely on in Sätteri that it does not promise. Each has a test in tests/e2e/internals.test.js.

/**
 * Internal "empty expression": under `optimize`, satteri/dist/compile.js heeds a `components` export only if it is in
 * the source text. But it leaves alone any element that holds an expression.
 */
export function emptyExpression(): TreeNode {
  return { type: 'mdxTextExpression', value: '' };
}
