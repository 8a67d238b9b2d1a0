import { LIMITS } from '../../shared/limits.ts';
import type { Piece } from '../scan/findings.ts';
import type { TreeNode } from '../tree.ts';
import { pieceOf } from './build-tag.ts';

/** Gives the first tag that lies past the limit. If there is one, the deep tags are replaced by their text. */
export function flattenDeepTags(nodes: TreeNode[]): Piece | undefined {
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
