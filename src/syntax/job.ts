import type { Masks } from './masks.ts';
import type { Reparse, TextOf, TreeNode } from './tree.ts';

/**
 * One trip of one document through the site's processor. Our plugins are handed it. These
 * are the passes that `.mdx` and `.md` have in common. Each gives back the same list if it changes nothing.
 */
export interface Job {
  /** Left out if the parser was given the text as it is. */
  readonly masks: Masks | undefined;
  /** Whether `convertFences` may have work to do. */
  readonly hasFences: boolean;
  /** Straight after parsing, so that no other plugin meets a mask. */
  unmask(nodes: TreeNode[], reparse: Reparse, textOf?: TextOf): TreeNode[];
  /** After the site's Markdown plugins, and before the highlighter. It also does the work of `unwrapImages`. */
  convertFences(
    nodes: TreeNode[],
    frontmatter: Record<string, unknown>,
    reparse: Reparse,
  ): Promise<TreeNode[]>;
}
