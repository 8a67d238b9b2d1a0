import type { TextEdit } from '../../shared/text.ts';
import { proseLines } from './lines.ts';
import { Masks, type Piece } from './masks.ts';
import { scanDirectives } from './scan-directives.ts';
import { findTags, markBlocks, outdentChildren, selectTags } from './scan-tags.ts';

export { proseLines } from './lines.ts';
export { findTags } from './scan-tags.ts';
export { unmask } from './unmask.ts';

export interface Claims {
  directives: Set<string>;
  /** Given for a `.md` file, whose parser knows no tags. */
  tags?: Set<string>;
}

/** Masks what is claimed from an offset on. Nothing if there is none of it. */
export function maskSource(
  source: string,
  from: number,
  { directives, tags: known }: Claims,
): Masks | undefined {
  const lines = proseLines(source, from);
  const tags = known?.size
    ? selectTags(findTags(source, lines), (name) => known.has(name.split('.')[0]!))
    : [];
  markBlocks(source, lines, tags);
  const found =
    directives.size > 0 ? scanDirectives(source, lines, (name) => directives.has(name), !known) : [];
  const pieces = withoutOverlaps([...tags, ...found]);
  const outdents: TextEdit[] = tags.length > 0 ? outdentChildren(source, tags) : [];
  return pieces.length > 0 ? new Masks(source, pieces, outdents) : undefined;
}

/** What seemed a directive inside the attributes of another piece is part of those. */
function withoutOverlaps(pieces: Piece[]): Piece[] {
  let end = 0;
  return pieces
    .toSorted((a, b) => a.start - b.start)
    .filter((piece) => piece.start >= end && (end = piece.end));
}
