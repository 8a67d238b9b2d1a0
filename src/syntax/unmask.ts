import { toString } from 'mdast-util-to-string';
import { isElementName } from '../shared/identifiers.ts';
import type { Claims } from './claims.ts';
import type { Masks } from './masks.ts';
import { restoreNode } from './restore-node.ts';
import type { Piece, Problem } from './scan/findings.ts';
import { unpairedTag } from './scan/problems.ts';
import { slotElement } from './slot-element.ts';
import { placeholderName, tagNode, type Props } from './tag-node.ts';
import { isBlank, isJsx, mapNodes, withChildren, type Reparse, type TextOf, type TreeNode } from './tree.ts';

export interface Unmasked {
  nodes: TreeNode[];
  /** Tags with no partner, which stay raw HTML. Those that are not lenient are errors. */
  errors: Problem[];
  warnings: Problem[];
  htmlParts: HtmlParts;
}

/** The texts that the tags inside a block of HTML have cut it into. */
export type HtmlParts = Record<'afterTag' | 'beforeTag', Set<string>>;

/** A piece that the parser left in prose, and that has not met its partner yet. */
interface Token extends TreeNode {
  type: 'token';
  piece: Piece;
  /** The title of a container or an alert. */
  label?: TreeNode[];
}

const PHRASING_PARENT =
  /^(?:paragraph|heading|tableCell|emphasis|strong|delete|link|linkReference|mdxJsxTextElement)$/;

function isToken(node: TreeNode | undefined): node is Token {
  return node?.type === 'token';
}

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
): Unmasked {
  const [errors, warnings]: [Problem[], Problem[]] = [[], []];
  const htmlParts: HtmlParts = { afterTag: new Set(), beforeTag: new Set() };

  /** What takes a node's place. Tokens among the result look for their partners in the node's parent. */
  function expand(original: TreeNode, mayLeave = true): TreeNode[] {
    if ((original.type === 'text' || original.type === 'html') && original.value?.includes('⸢')) {
      return splitValue(original);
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

  function splitValue({ type, value = '', position }: TreeNode): TreeNode[] {
    const parts = masks
      .split(value)
      // Raw HTML is not parsed, so a label in it could not be Markdown.
      .map((part) =>
        typeof part === 'string' || type === 'text' || part.kind === 'tag' ? part : masks.textOf(part),
      );
    const isTag = (index: number): boolean => type === 'html' && typeof parts[index] === 'object';
    const plain = (text: string, isAfterTag: boolean, isBeforeTag: boolean): TreeNode => {
      if (isAfterTag) htmlParts.afterTag.add(text);
      if (isBeforeTag) htmlParts.beforeTag.add(text);
      return { type, value: text, position };
    };
    return parts.flatMap((piece, index) => {
      if (typeof piece === 'string') return [plain(piece, isTag(index - 1), isTag(index + 1))];
      const token: Token = { type: 'token', piece, position };
      return isTag(index - 1) && piece.role !== 'close' ? [plain('', true, true), token] : [token];
    });
  }

  /** A line that was masked as a heading. */
  function blockLine(first: Token, rest: TreeNode[]): TreeNode[] {
    const { piece } = first;
    if (piece.kind === 'tag') return [first, ...rest.filter((node) => !isBlank(node))];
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
    for (const item of items) {
      // A block that the parser took for the next line of a paragraph is none.
      const isReal = isToken(item) && !(isPhrasing && item.piece.isBlock && item.piece.kind !== 'tag');
      const closes = isReal && item.piece.role === 'close';
      const depth = closes ? openers.findLastIndex((at) => opens((done[at] as Token).piece, item.piece)) : -1;
      if (isReal && item.piece.role === 'open') openers.push(done.length);
      if (depth !== -1) {
        const [opener, ...children] = done.splice(openers.splice(depth)[0]!) as [Token, ...TreeNode[]];
        const position = opener.position && {
          ...opener.position,
          end: (item.position ?? opener.position).end,
        };
        done.push(element({ ...opener, position }, settle(children, isPhrasing).map(asRawHtml), isPhrasing));
      } else if (isReal && item.piece.role === 'whole') done.push(element(item, [], isPhrasing));
      else done.push(isToken(item) && !isReal ? asProse(item, true) : item);
    }
    return settle(done, isPhrasing);
  }

  /** A container that is never closed runs to the end of its parent. Any other half of a directive is prose. */
  function settle(nodes: TreeNode[], isPhrasing: boolean): TreeNode[] {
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
    const { name, role, start, isLenient } = node.piece;
    (isLenient ? warnings : errors).push(unpairedTag(start, name, role === 'open'));
    return { type: 'html', value: masks.textOf(node.piece), position: node.position };
  }

  function element(
    { piece, label = [], position }: Token,
    children: TreeNode[],
    isPhrasing: boolean,
  ): TreeNode {
    const rule = piece.key && claims.syntax.get(piece.key)!;
    const title = plainText(label);
    // Later ones win: an alert's own type, then the options, then the author.
    const props: Props = new Map([
      ...(piece.kind === 'alert' ? [['type', piece.name] as const] : []),
      ...Object.entries(rule?.props ?? {}),
      ...(title ? [['title', title] as const] : []),
      ...piece.props,
    ]);
    // A framework component gets a named slot as a prop, so the slot would displace a prop of that name.
    const fillsSlot = label.some(({ type }) => type !== 'text') && !rule?.isElement && !props.has('label');
    const slot = fillsSlot ? [tagNode('Fragment', new Map([['slot', 'label']]), label, reparse)] : [];
    const name = piece.key ? placeholderName(piece.key) : piece.name;
    const toNode = props.has('slot') && isElementName(name) ? slotElement : tagNode;
    const node = toNode(name, props, [...slot, ...children], reparse);
    return { ...node, position, ...(isPhrasing && { type: 'mdxJsxTextElement' }) };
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
    errors,
    warnings,
    htmlParts,
  };
}

function opens(piece: Piece, closer: Piece): boolean {
  if (closer.kind !== 'tag') return piece === closer.opener;
  return piece.kind === 'tag' && piece.role === 'open' && piece.name === closer.name;
}

/** As in MDX, tags that are all that a paragraph holds take its place. One whose partner is elsewhere splits it. */
function leaveParagraph(paragraph: TreeNode, children: TreeNode[]): TreeNode[] {
  if (withChildren(paragraph, children) === paragraph) return [paragraph];
  const runs: TreeNode[][] = [[]];
  for (const child of children) {
    if (isToken(child)) runs.push([child], []);
    else runs.at(-1)!.push(child);
  }
  return runs.flatMap((run) => {
    const solid = run.filter((node) => !isBlank(node));
    // The `</div>` of `</Box></div>` is no paragraph.
    const isTag = (node: TreeNode): boolean =>
      isToken(node) || isJsx(node) || (node.type === 'html' && runs.length > 1);
    if (!solid.every(isTag)) return [{ ...paragraph, children: run }];
    return solid.map((node) => (isJsx(node) ? { ...node, type: 'mdxJsxFlowElement' } : node));
  });
}

/** A title without its markup. An MDX expression stays as it was written. */
function plainText(label: TreeNode[]): string {
  const written = mapNodes(label, ({ type, value }) =>
    type === 'mdxTextExpression' ? [{ type: 'text', value: `{${value}}` }] : undefined,
  );
  return toString(written, { includeHtml: false }).trim();
}
