import { createHash } from 'node:crypto';
import { applyEdits, type TextEdit } from '../../shared/text.ts';
import type { Props } from '../syntax.ts';

// Neither parser can be taught just our directives, and neither reads tags in `.md`. So what looks like one is
// swapped for an inert token before parsing. Where the parser leaves a token in prose, it was real. Anywhere else,
// such as in code, its text is put back. No other character is touched, so all else is parsed as it always was.

/** A stretch of source that opens or closes a tag or a directive, or is a whole one. */
export interface Piece {
  start: number;
  end: number;
  /** A `label` is the bracketed text of a directive, which the piece of that kind closes. */
  kind: 'tag' | 'container' | 'leaf' | 'text' | 'label';
  role: 'open' | 'close' | 'whole';
  name: string;
  props: Props;
  /** It begins a line that has nothing but pieces and labels. */
  isBlock: boolean;
  /** For the end of a label: the directive that it belongs to. */
  opener?: Piece;
}

/** A heading is the one block that is a single line and ends any paragraph, list or table above it. */
const BLOCK_LEAD = '###### ';

export class Masks {
  readonly source: string;
  readonly masked: string;
  readonly #pieces: Piece[];
  readonly #token: RegExp;

  constructor(source: string, pieces: Piece[], otherEdits: TextEdit[] = []) {
    // A text cannot hold its own hash, so no author can write a token.
    const key = createHash('sha1').update(source).digest('hex').slice(0, 12);
    const edits = pieces.map((piece, index) => ({ ...piece, text: `${leadOf(piece)}⸢${key}x${index}⸣` }));
    this.source = source;
    this.masked = applyEdits(source, [...edits, ...otherEdits]);
    this.#pieces = pieces;
    this.#token = new RegExp(`(${BLOCK_LEAD}| )?⸢${key}x(\\d+)⸣`, 'g');
  }

  /** Whether a piece has a line to itself with no indent. Outside a fence, such a piece is all but sure to be real. */
  get isPlainlyUsed(): boolean {
    return this.#pieces.some(({ isBlock, start }) => isBlock && this.source[start - 1] === '\n');
  }

  /** A string as its text and its pieces, in turn. */
  split(value: string): (string | Piece)[] {
    const parts: (string | Piece)[] = [];
    let done = 0;
    for (const { 0: token, 1: lead = '', 2: index, index: start } of value.matchAll(this.#token)) {
      const piece = this.#pieces[Number(index)]!;
      const own = leadOf(piece);
      parts.push(
        value.slice(done, start) + (lead.endsWith(own) ? lead.slice(0, lead.length - own.length) : lead),
        piece,
      );
      done = start + token.length;
    }
    return [...parts, value.slice(done)].filter((part) => part !== '');
  }

  textOf({ start, end }: Piece): string {
    return this.source.slice(start, end);
  }

  restore(value: string): string {
    if (!value.includes('⸢')) return value;
    return this.split(value)
      .map((part) => (typeof part === 'string' ? part : this.textOf(part)))
      .join('');
  }
}

/** The space keeps a closing token out of a bare URL before it. */
function leadOf({ isBlock, role }: Piece): string {
  if (isBlock) return BLOCK_LEAD;
  return role === 'close' ? ' ' : '';
}
