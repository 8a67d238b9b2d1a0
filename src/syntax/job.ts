import type { Claims } from './claims.ts';
import type { Masks } from './masks.ts';
import type { TreeEditor } from './tree-editor.ts';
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

/** Where our last pass runs, if the site has placed it by hand or MDX has dropped one of our plugins. */
interface Placement {
  /** The pass for fences may not have run. */
  mayHaveMissedFences: boolean;
  /** Under `optimize`, Sätteri can spare an overridden element only at the HTML stage. */
  needsHtmlTree?: boolean;
}

/** The trip of an `.mdx` file. */
export interface MdxJob extends Job {
  readonly claims: Claims;
  /** If not, the MDX nodes are enough for `addImports`, and Sätteri need not hand over the whole tree. */
  needsAllNodes(frontmatter: Record<string, unknown>): Promise<boolean>;
  /** The last pass, after every plugin that may add a tag. */
  addImports(
    nodes: readonly TreeNode[],
    frontmatter: Record<string, unknown>,
    editor: TreeEditor,
    placement: Placement,
  ): Promise<void>;
  /** After `addImports`: what is still to be done to the tree as a whole, if anything. */
  lastRewrite(): Rewriter | undefined;
}

/** `trip` is any object that the processor keeps for one compilation, such as unified's `VFile`. */
export type FindMdxJob = (file: string, trip: object) => MdxJob;

export type Rewriter = (nodes: TreeNode[], reparse: Reparse) => TreeNode[];
