import type { Masks } from '../masks.ts';
import type { Piece } from '../scan/findings.ts';
import type { Breaks } from '../tag-node.ts';
import type { TreeNode } from '../tree.ts';

/** A piece that the parser left in prose, and that has not met its partner yet. */
export interface Token extends TreeNode {
  type: 'token';
  piece: Piece;
  /** The title of a container or an alert. */
  label?: TreeNode[];
  /** Set if it stands within a block of HTML. */
  breaks?: Breaks;
}

export function isToken(node: TreeNode | undefined): node is Token {
  return node?.type === 'token';
}

/** Cuts a `text` or `html` node at its masks. */
export function splitAtMasks({ type, value = '', position }: TreeNode, masks: Masks): TreeNode[] {
  const parts = masks.split(value);
  const toNode = (part: string | Piece): TreeNode | Token =>
    typeof part === 'string' ? { type, value: part } : { type: 'token', piece: part };
  return (type === 'html' ? splitHtml(parts, masks) : parts.map(toNode)).map((node) => ({
    ...node,
    position,
  }));
}

/** Cuts a block of HTML at its tags. Its text is not parsed, so a directive's label in it could not be Markdown. */
function splitHtml(parts: (string | Piece)[], masks: Masks): TreeNode[] {
  const [tags, texts]: [Piece[], string[]] = [[], ['']];
  for (const part of parts) {
    if (typeof part === 'object' && part.kind === 'tag') {
      tags.push(part);
      texts.push('');
    } else if (typeof part === 'string' || part.kind !== 'comment') {
      texts[tags.length] += typeof part === 'string' ? part : masks.textOf(part);
    }
  }
  /** Takes the line breaks from one end of a text, and counts them. */
  const takeBreaks = (index: number, pattern: RegExp): number => {
    const [breaks = ''] = pattern.exec(texts[index]!) ?? [];
    texts[index] = texts[index]!.replace(pattern, '');
    return breaks.split('\n').length - 1;
  };
  const tokens = tags.map((piece, index): Token => {
    const [isFirst, isLast] = [index === 0 && !texts[0], index === tags.length - 1 && !texts.at(-1)];
    const before = piece.role === 'close' || isFirst ? null : takeBreaks(index, /(?<!\n)(?:\r?\n)+$/);
    const after = piece.role === 'open' || isLast ? null : takeBreaks(index + 1, /^(?:\r?\n)+/);
    return { type: 'token', piece, breaks: [before, after] };
  });
  return texts.flatMap((value, index) => [
    ...(value ? [{ type: 'html', value }] : []),
    ...tokens.slice(index, index + 1),
  ]);
}

export function isOpener(node: TreeNode | undefined, kind: Piece['kind']): node is Token {
  return isToken(node) && node.piece.kind === kind && node.piece.role === 'open';
}
