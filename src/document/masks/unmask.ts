import { Fault, type Location } from '../../shared/fault.ts';
import { placeholderName, tagNode } from '../syntax.ts';
import { isBlank, isJsx, textOf, withChildren, type CodeHolder, type TreeNode } from '../tree.ts';
import type { Masks, Piece } from './masks.ts';
import { restoreNode } from './restore-node.ts';

/** A piece that the parser left in prose, and that has not met its partner yet. */
interface Token extends TreeNode {
  type: 'token';
  piece: Piece;
  title?: string;
}

export interface UnmaskOptions {
  masks: Masks;
  locate(offset: number): Location;
  /** For a processor that keeps a syntax tree beside each piece of code. */
  reparse?: (holder: CodeHolder) => CodeHolder;
}

const PHRASING_PARENT =
  /^(?:paragraph|heading|tableCell|emphasis|strong|delete|link|linkReference|mdxJsxTextElement)$/;

function isToken(node: TreeNode | undefined): node is Token {
  return node?.type === 'token';
}

function isTag(node: TreeNode | undefined, role: Piece['role']): boolean {
  return isToken(node) && node.piece.kind === 'tag' && node.piece.role === role;
}

/** Makes tags of the tokens in a parsed document, and puts back the text of those that turn out to be none. */
export function unmask(parsed: TreeNode[], options: UnmaskOptions): TreeNode[] {
  const { masks, reparse } = options;

  function expand(original: TreeNode): TreeNode[] {
    if ((original.type === 'text' || original.type === 'html') && original.value?.includes('⸢')) {
      return splitValue(original);
    }
    const node = restoreNode(original, masks, reparse);
    if (!node.children) return [node];
    const items = node.children.flatMap(expand);
    if (node.type === 'heading' && isToken(items[0]) && items[0].piece.isBlock) {
      return blockLine(items[0], items.slice(1), node);
    }
    const children = pair(items, PHRASING_PARENT.test(node.type));
    return node.type === 'paragraph' ? leaveParagraph(node, children) : leaveAtEdges(node, children);
  }

  function splitValue({ type, value = '', position }: TreeNode): TreeNode[] {
    return masks.split(value).map((piece): TreeNode | Token => {
      if (typeof piece === 'string') return { type, value: piece, position };
      // Raw HTML is not parsed, so a label in it could not be Markdown.
      const isReal = type === 'text' || piece.kind === 'tag';
      return isReal ? { type: 'token', piece, position } : { type, value: masks.textOf(piece), position };
    });
  }

  /** A line that was masked as a heading. */
  function blockLine(first: Token, rest: TreeNode[], { position }: TreeNode): TreeNode[] {
    const { piece } = first;
    if (piece.kind === 'tag') return [first, ...rest.filter((node) => !isBlank(node))];
    const label = pair(
      rest.filter((node) => !(isToken(node) && node.piece.opener === piece)),
      true,
    );
    if (piece.kind === 'leaf') return [element({ ...first, position }, label, false)];
    const token: Token = { ...first, position, title: textOf(label).trim() };
    return [token];
  }

  /** The children of one parent. Only tags may be left as tokens, to find their partners further up. */
  function pair(items: TreeNode[], isPhrasing: boolean): TreeNode[] {
    if (!items.some(isToken)) return items;
    const done: TreeNode[] = [];
    const closeFrom = (index: number): void => {
      const [opener, ...children] = done.splice(index) as [Token, ...TreeNode[]];
      done.push(element(opener, settle(children, isPhrasing).map(refuseToken), isPhrasing));
    };
    for (const item of items) {
      // A block that the parser took for the next line of a paragraph is none.
      const isReal = isToken(item) && !(isPhrasing && item.piece.isBlock && item.piece.kind !== 'tag');
      const index = isReal && item.piece.role === 'close' ? findOpener(done, item.piece) : -1;
      if (index !== -1) closeFrom(index);
      else if (isReal && item.piece.role === 'whole') done.push(element(item, [], isPhrasing));
      else done.push(isToken(item) && !isReal ? asProse(item, true) : item);
    }
    return settle(done, isPhrasing);
  }

  function findOpener(nodes: TreeNode[], closer: Piece): number {
    const openers = nodes.map((node) =>
      isToken(node) && node.piece.role === 'open' ? node.piece : undefined,
    );
    if (closer.kind === 'label') return openers.lastIndexOf(closer.opener);
    if (closer.kind === 'tag') {
      return openers.findLastIndex((opener) => opener?.kind === 'tag' && opener.name === closer.name);
    }
    const colons = openers.map((opener) =>
      opener?.kind === 'container' ? /^:+/.exec(masks.textOf(opener))![0].length : Infinity,
    );
    const exact = colons.lastIndexOf(Number(closer.name));
    return exact === -1 ? colons.findIndex((count) => count < Number(closer.name)) : exact;
  }

  /** A container that is never closed runs to the end of its parent. Any other half of a directive is prose. */
  function settle(nodes: TreeNode[], isPhrasing: boolean): TreeNode[] {
    const index = nodes.findIndex(
      (node) => isToken(node) && node.piece.kind === 'container' && node.piece.role === 'open',
    );
    const before = (index === -1 ? nodes : nodes.slice(0, index)).map((node) =>
      isToken(node) && node.piece.kind !== 'tag' ? asProse(node, isPhrasing) : node,
    );
    if (index === -1) return before;
    return [
      ...before,
      element(nodes[index] as Token, settle(nodes.slice(index + 1), false).map(refuseToken), false),
    ];
  }

  function asProse({ piece, position }: Token, isPhrasing: boolean): TreeNode {
    const text = { type: 'text', value: masks.textOf(piece), position };
    return isPhrasing ? text : { type: 'paragraph', children: [text], position };
  }

  function element({ piece, title, position }: Token, children: TreeNode[], isPhrasing: boolean): TreeNode {
    const name = piece.kind === 'tag' ? piece.name : placeholderName(`directive:${piece.name}`);
    const props = title ? new Map([['title', title], ...piece.props]) : piece.props;
    const start = options.locate(piece.start) as Required<Location>;
    const node = tagNode(name, props, children, piece.kind === 'tag' ? { start, end: start } : position);
    return isPhrasing ? { ...node, type: 'mdxJsxTextElement' } : node;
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
      if (!solid.every((node) => isToken(node) || isJsx(node))) return [{ ...paragraph, children: run }];
      return solid.map((node) => (isToken(node) ? node : { ...node, type: 'mdxJsxFlowElement' }));
    });
  }

  /** A closing tag is easily drawn into the last item of a list or a quote above it. */
  function leaveAtEdges(node: TreeNode, children: TreeNode[]): TreeNode[] {
    let end = children.length;
    while (isTag(children[end - 1], 'close')) end--;
    const inside = children.slice(0, end).map(refuseToken);
    return [
      ...(end === 0 && children.length > 0 ? [] : [withChildren(node, inside)]),
      ...children.slice(end),
    ];
  }

  function refuseToken(node: TreeNode): TreeNode {
    if (!isToken(node)) return node;
    const { name, role, start } = node.piece;
    throw role === 'open'
      ? new Fault(
          options.locate(start),
          `<${name}> is not closed before what holds it ends.`,
          `Add </${name}> there, or write <${name} /> if it has no children.`,
        )
      : new Fault(
          options.locate(start),
          `</${name}> closes nothing here.`,
          `Open it with <${name}>, and close tags in the reverse order of opening.`,
        );
  }

  return pair(parsed.flatMap(expand), false).map(refuseToken);
}
