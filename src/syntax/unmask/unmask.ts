import type { Claims } from '../claims.ts';
import type { Masks } from '../masks.ts';
import type { TextProblem } from '../scan/findings.ts';
import { isBlank, withChildren, type Reparse, type TextOf, type TreeNode } from '../tree.ts';
import { leaveParagraph } from './leave-paragraph.ts';
import { TokenPairs } from './pair-tokens.ts';
import { restoreNode } from './restore-node.ts';
import { isOpener, isToken, splitAtMasks, type Token } from './tokens.ts';

const PHRASING_PARENT =
  /^(?:paragraph|heading|tableCell|emphasis|strong|delete|link|linkReference|mdxJsxTextElement)$/;

/**
 * Makes tags of the tokens in a parsed document, and puts back the text of those that turn out to be none.
 * With `textOf`, a block that has no token is not looked into, and Sätteri need not hand it over.
 */
export function unmask(
  parsed: TreeNode[],
  masks: Masks,
  claims: Claims,
  reparse: Reparse,
  textOf?: TextOf,
): { nodes: TreeNode[]; diagnostics: TextProblem[] } {
  const pairs = new TokenPairs(masks, claims, reparse);

  /**
   * What takes a node's place. Tokens among the result look for their partners in the node's parent. `mayLeave` says
   * whether a closing tag at its end may move out to there.
   */
  function expand(original: TreeNode, mayLeave = true): TreeNode[] {
    const { type } = original;
    if ((type === 'text' || type === 'html') && original.value?.includes('⸢')) {
      return splitAtMasks(original, masks);
    }
    const node = restoreNode(original, masks, reparse);
    if (!node.children) return [node];
    // Nothing can stand between the items of a list or the cells of a table, so only the last can let a closer out.
    const isRigid = /^(?:list|table|tableRow)$/.test(type);
    const items = node.children.flatMap((child, index, all) =>
      expand(child, !isRigid || (mayLeave && index === all.length - 1)),
    );
    const [first] = items;
    if (type === 'heading' && isToken(first) && first.piece.isBlock) {
      return expandLine({ ...first, position: node.position }, items.slice(1), pairs);
    }
    if (type === 'blockquote' && isOpener(first, 'alert')) {
      const [children, closers] = splitClosers(pairs.pair(items.slice(1), false));
      return [
        pairs.toTag({ ...first, position: node.position }, pairs.withoutTokens(children), false),
        ...closers,
      ];
    }
    const paired = pairs.pair(items, PHRASING_PARENT.test(type));
    if (type === 'paragraph') return leaveParagraph(node, paired);
    const [children, closers] = mayLeave ? splitClosers(paired) : [paired, []];
    if (children.length === 0 && closers.length > 0) return closers;
    return [withChildren(node, pairs.withoutTokens(children)), ...closers];
  }

  const withTokens = textOf && findBlocksWithTokens(parsed, masks, textOf);
  const expanded = parsed.flatMap((node) => (withTokens?.has(node) === false ? node : expand(node)));
  return { nodes: pairs.withoutTokens(pairs.pair(expanded, false)), diagnostics: pairs.diagnostics };
}

/** Gives nothing if a token is in no block's text, as one in a link's address is not. */
function findBlocksWithTokens(blocks: TreeNode[], masks: Masks, textOf: TextOf): Set<TreeNode> | undefined {
  const found = new Set<TreeNode>();
  let texts = '';
  for (const block of blocks) {
    const text = textOf(block);
    if (!masks.hasToken(text)) continue;
    found.add(block);
    texts += text;
  }
  return masks.areAllIn(texts) ? found : undefined;
}

/** A line that was masked as a heading: one of tags, or a directive's or an alert's with its label. */
function expandLine(first: Token, rest: TreeNode[], pairs: TokenPairs): TreeNode[] {
  const { piece } = first;
  if (piece.kind === 'tag' || piece.kind === 'comment') {
    return [first, ...rest.filter((node) => !isBlank(node))];
  }
  const inside = rest.filter((node) => !(isToken(node) && node.piece.opener === piece));
  const label = pairs.withoutTokens(pairs.pair(inside, true));
  const opener: Token = { ...first, label };
  return [piece.kind === 'leaf' ? pairs.toTag(first, label, false) : opener];
}

/** A closing tag is easily drawn into the last item of a list or a quote above it, so it may leave that. */
function splitClosers(nodes: TreeNode[]): [children: TreeNode[], closers: TreeNode[]] {
  const end = nodes.findLastIndex((node) => !isToken(node) || node.piece.role !== 'close') + 1;
  return [nodes.slice(0, end), nodes.slice(end)];
}
