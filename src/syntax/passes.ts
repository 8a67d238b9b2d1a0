import type { Claims } from './claims.ts';
import type { Masks } from './masks.ts';
import type { TreeEditor } from './tree-editor.ts';
import type { Reparse, TextOf, TreeNode } from './tree.ts';

/**
 * What our plugins do to one document on its way through the site's processor. These are the passes that `.mdx` and
 * `.md` have in common. Each gives back the same list if it changes nothing.
 */
export interface Passes {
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
export interface Placement {
  /** The pass for fences may not have run. */
  mayHaveMissedFences: boolean;
  /** Under `optimize`, Sätteri can spare an overridden element only at the HTML stage. */
  needsHtmlTree?: boolean;
}

/** The passes over an `.mdx` file. */
export interface MdxPasses extends Passes {
  readonly claims: Claims;
  /** If not, the MDX nodes are enough for `addImports`, and Sätteri need not hand over the whole tree. */
  needsAllNodes(frontmatter: Record<string, unknown>): Promise<boolean>;
  /** After every plugin that may add a tag. Gives what is still to be done to the edited tree as a whole, if anything. */
  addImports(
    nodes: readonly TreeNode[],
    frontmatter: Record<string, unknown>,
    editor: TreeEditor,
    placement: Placement,
  ): Promise<Rewriter | undefined>;
}

/** `compilation` is any object that the processor keeps while it works on the file, such as unified's `VFile`. */
export type FindMdxPasses = (file: string, compilation: object) => MdxPasses;

export type Rewriter = (nodes: TreeNode[], reparse: Reparse) => TreeNode[];
