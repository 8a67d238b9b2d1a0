import { LIMITS } from '../../shared/limits.ts';
import { buildTag, pieceOf } from './build-tag.ts';
import type { Claims } from '../claims.ts';
import { leaveParagraph } from './leave-paragraph.ts';
import type { Masks } from '../masks.ts';
import { restoreNode } from './restore-node.ts';
import { PROBLEMS, unpairedTag } from '../scan/problems.ts';
import type { Piece, TextProblem } from '../scan/findings.ts';
import { BREAKS_PROP, type Breaks } from '../tag-node.ts';
import { isToken, splitAtMasks, type Token } from './tokens.ts';
import { isBlank, withChildren, type Reparse, type TextOf, type TreeNode } from '../tree.ts';

const PHRASING_PARENT =
  /^(?:paragraph|heading|tableCell|emphasis|strong|delete|link|linkReference|mdxJsxTextElement)$/;

function isOpener(node: TreeNode | undefined, kind: Piece['kind']): node is Token {
  return isToken(node) && node.piece.kind === kind && node.piece.role === 'open';
}

/**
 * Makes tags of the tokens in a parsed document, and puts back the text of those that turn out to be none.
 * With `textOf`, a block that has no token is not looked into, which spares Sätteri from handing it over.
 */
export function unmask(
  parsed: TreeNode[],
  masks: Masks,
  claims: Claims,
  reparse: Reparse,
  textOf?: TextOf,
): { nodes: TreeNode[]; diagnostics: TextProblem[] } {
  const diagnostics: TextProblem[] = [];

  /**
   * What takes a node's place. Tokens among the result look for their partners in the node's parent. `mayLeave` says
   * whether a closing tag at its end may move out to there.
   */
  function expand(original: TreeNode, mayLeave = true): TreeNode[] {
    if ((original.type === 'text' || original.type === 'html') && original.value?.includes('⸢')) {
      return splitAtMasks(original, masks);
    }
    const node = restoreNode(original, masks, reparse);
    if (!node.children) return [node];
    // Nothing can stand between the items of a list or the cells of a table, so only the last can let a closer out.
    const isRigid = /^(?:list|table|tableRow)$/.test(node.type);
    const items = node.children.flatMap((child, index, all) =>
      expand(child, !isRigid || (mayLeave && index === all.length - 1)),
    );
    const [first] = items;
    if (node.type === 'heading' && isToken(first) && first.piece.isBlock) {
      return blockLine({ ...first, position: node.position }, items.slice(1));
    }
    if (node.type === 'blockquote' && isOpener(first, 'alert')) {
      const [children, closers] = splitClosers(pair(items.slice(1), false));
      return [element({ ...first, position: node.position }, children, false), ...closers];
    }
    const paired = pair(items, PHRASING_PARENT.test(node.type));
    if (node.type === 'paragraph') return leaveParagraph(node, paired);
    const [children, closers] = mayLeave ? splitClosers(paired) : [paired.map(asRawHtml), []];
    return children.length === 0 && closers.length > 0 ? closers : [withChildren(node, children), ...closers];
  }

  /** A line that was masked as a heading. */
  function blockLine(first: Token, rest: TreeNode[]): TreeNode[] {
    const { piece } = first;
    if (piece.kind === 'tag' || piece.kind === 'comment') {
      return [first, ...rest.filter((node) => !isBlank(node))];
    }
    const inside = rest.filter((node) => !(isToken(node) && node.piece.opener === piece));
    const label = pair(inside, true).map(asRawHtml);
    const token: Token = { ...first, label };
    return [piece.kind === 'leaf' ? element(first, label, false) : token];
  }

  /** Pairs the tokens among the children of one parent. Only tags may be left over. */
  function pair(items: TreeNode[], isPhrasing: boolean): TreeNode[] {
    if (!items.some(isToken)) return items;
    const done: TreeNode[] = [];
    /** The indexes in `done` of the tokens that open something. */
    const openers: number[] = [];
    let deepest = 0;
    for (const item of items) {
      if (isToken(item) && item.piece.kind === 'comment') continue;
      // If the parser has put a `:::tip` line inside a paragraph after all, it stays text.
      const isReal = isToken(item) && !(isPhrasing && item.piece.isBlock && item.piece.kind !== 'tag');
      const closes = isReal && item.piece.role === 'close';
      const depth = closes ? openers.findLastIndex((at) => opens((done[at] as Token).piece, item.piece)) : -1;
      if (isReal && item.piece.role === 'open') deepest = Math.max(deepest, openers.push(done.length));
      if (depth !== -1) {
        const [opener, ...children] = done.splice(openers.splice(depth)[0]!) as [Token, ...TreeNode[]];
        const position = opener.position && {
          ...opener.position,
          end: (item.position ?? opener.position).end,
        };
        const breaks: Breaks = [opener.breaks?.[0] ?? null, (item as Token).breaks?.[1] ?? null];
        done.push(
          element({ ...opener, position, breaks }, settle(children, isPhrasing).map(asRawHtml), isPhrasing),
        );
      } else if (isReal && item.piece.role === 'whole') done.push(element(item, [], isPhrasing));
      else done.push(isToken(item) && !isReal ? asProse(item, true) : item);
    }
    const settled = settle(done, isPhrasing);
    // Lists and quotes add to the depth too. Walking them costs time, so it is done only if the tags alone are deep.
    const deep = deepest > LIMITS.nesting / 4 ? flattenDeepTags(settled) : undefined;
    if (deep) diagnostics.push({ offset: deep.start, ...PROBLEMS.tooDeep });
    return settled;
  }

  /** A container that is never closed runs to the end of its parent. Any other half of a directive is prose. */
  function settle(nodes: TreeNode[], isPhrasing: boolean): TreeNode[] {
    if (!nodes.some(isToken)) return nodes;
    const reversed: TreeNode[] = [];
    for (const node of nodes.toReversed()) {
      if (!isToken(node) || node.piece.kind === 'tag') reversed.push(node);
      else if (!isOpener(node, 'container')) reversed.push(asProse(node, isPhrasing));
      else reversed.push(element(node, reversed.splice(0).reverse().map(asRawHtml), false));
    }
    return reversed.reverse();
  }

  function asProse({ piece, label = [], position }: Token, isPhrasing: boolean): TreeNode {
    const text = { type: 'text', value: masks.textOf(piece), position };
    return isPhrasing ? text : { type: 'paragraph', children: [text, ...label], position };
  }

  function asRawHtml(node: TreeNode): TreeNode {
    if (!isToken(node)) return node;
    const { start: offset, isLenient } = node.piece;
    diagnostics.push({ offset, ...unpairedTag(node.piece), severity: isLenient ? 'warning' : 'error' });
    return { type: 'html', value: masks.textOf(node.piece), position: node.position };
  }

  function element(
    { piece, label = [], position, breaks }: Token,
    children: TreeNode[],
    isPhrasing: boolean,
  ): TreeNode {
    const hasBreaks = breaks?.some((count) => count !== null);
    const props = hasBreaks ? new Map([...piece.props, [BREAKS_PROP, breaks]]) : piece.props;
    const tag = buildTag({ ...piece, props }, { label, children }, { claims, format: masks.format, reparse });
    return Object.assign(tag, { position }, isPhrasing && { type: 'mdxJsxTextElement' });
  }

  /** A closing tag is easily drawn into the last item of a list or a quote above it, so it may leave that. */
  function splitClosers(nodes: TreeNode[]): [children: TreeNode[], closers: TreeNode[]] {
    const end = nodes.findLastIndex((node) => !isToken(node) || node.piece.role !== 'close') + 1;
    return [nodes.slice(0, end).map(asRawHtml), nodes.slice(end)];
  }

  const texts = textOf && parsed.map((node) => textOf(node));
  const mayHaveToken = texts && masks.areAllIn(texts) ? texts.map((text) => text.includes('⸢')) : undefined;
  return {
    nodes: pair(
      parsed.flatMap((node, index) => (mayHaveToken?.[index] === false ? [node] : expand(node))),
      false,
    ).map(asRawHtml),
    diagnostics,
  };
}

function opens(piece: Piece, closer: Piece): boolean {
  if (closer.kind !== 'tag') return piece === closer.opener;
  return piece.kind === 'tag' && piece.role === 'open' && piece.name === closer.name;
}

/** Gives the first tag that lies past the limit. If there is one, the deep tags are replaced by their text. */
function flattenDeepTags(nodes: TreeNode[]): Piece | undefined {
  const [first] = tagsBelow(nodes, LIMITS.nesting);
  if (!first) return undefined;
  const piece = pieceOf(first.siblings[first.index]!);
  // The text needs a level too.
  for (const { siblings, index } of tagsBelow(nodes, LIMITS.nesting - 4)) {
    siblings[index] = { type: 'text', value: textBelow(siblings[index]!) };
  }
  return piece;
}

function tagsBelow(siblings: TreeNode[], levels: number): { siblings: TreeNode[]; index: number }[] {
  return siblings.flatMap((node, index) =>
    levels <= 0 && pieceOf(node) ? { siblings, index } : tagsBelow(node.children ?? [], levels - 1),
  );
}

/** With no recursion, as the tree may be thousands of levels deep. */
function textBelow(node: TreeNode): string {
  const texts: string[] = [];
  for (const waiting = [node]; waiting.length > 0;) {
    const { value, children = [] } = waiting.pop()!;
    if (value) texts.push(value);
    for (const child of children.toReversed()) waiting.push(child);
  }
  return texts.join(' ');
}
