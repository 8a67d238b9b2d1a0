import type { Snippet, TreeNode } from './tree.ts';

/** The changes to a tree that differ between the processors. Everything else is shared. */
export interface TreeEditor {
  /** Puts ESM blocks at the top, where the islands below can see the imports. */
  prependEsm(blocks: string[]): void;
  /** Puts an `{expression}` above the text. */
  prependExpression(code: string): void;
  /** Gives a snippet new code. An ESM block may become several. */
  replaceCode(snippet: Snippet, blocks: string[]): void;
  renameTag(node: TreeNode, name: string): void;
  /** Turns `prop="text"` into `prop={variable}`. */
  setProp(node: TreeNode, prop: string, variable: string): void;
  /** Makes a typed `<a>` follow the `components` map as Markdown's own links do. */
  followOverrides(node: TreeNode): void;
  /** Keeps `mdx({ optimize: true })` from turning an element into a string of HTML. */
  keepDynamic(node: TreeNode): void;
}

/** The map that Astro hands to a document: its own `components` with the prop of that name on top. */
export const COMPONENTS_PROP = 'props.components';
