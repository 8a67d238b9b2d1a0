import { applyEdits, countUpTo, secretKey, type TextEdit } from '../shared/text.ts';
import type { Findings, Piece } from './scan/findings.ts';
import type { Format } from './scan/scan.ts';

// Neither parser can be taught just our directives, and neither reads components in `.md`. So each piece that the
// scanner finds is swapped for a token, such as `⸢1f3a…x0⸣`, before parsing. Where the parser leaves a token in
// prose, it was real. Anywhere else, such as in a link's address, its text is put back.

/**
 * A line such as `:::tip` or `<Tabs>` is masked as a heading. That is the one block which is a single line and ends any
 * paragraph, list or table above it.
 */
const BLOCK_LEAD = '###### ';

let tokenPattern: RegExp | undefined;

/** Matches a token's lead and its number. The secret tells our tokens from text that only looks like one. */
function anyToken(): RegExp {
  return (tokenPattern ??= new RegExp(String.raw`(${BLOCK_LEAD}| |)⸢${secretKey()}x(\d+)⸣`));
}

export class Masks {
  readonly source: string;
  readonly masked: string;
  readonly format: Format;
  readonly #pieces: Piece[];
  /** In the order of the text. */
  readonly #edits: TextEdit[];

  constructor(source: string, format: Format, { pieces, edits }: Pick<Findings, 'pieces' | 'edits'>) {
    const tokens = pieces.map((piece, index) => {
      const { start, end } = piece;
      return { start, end, text: `${leadOf(piece)}⸢${secretKey()}x${index}⸣` };
    });
    let done = 0;
    // A tag over several lines takes the indentation of those lines with it.
    this.#edits = [...edits, ...tokens]
      .toSorted((a, b) => a.start - b.start || a.end - b.end)
      .filter(({ start, end }) => start >= done && (done = end) >= 0);
    this.source = source;
    this.format = format;
    this.masked = applyEdits(source, this.#edits);
    this.#pieces = pieces;
  }

  /** A string as its text and its pieces, in turn. */
  split(value: string): (string | Piece)[] {
    // Text, lead and number, again and again, and then text.
    const cut = value.split(anyToken());
    const parts: (string | Piece)[] = [];
    for (let at = 0; at + 2 < cut.length; at += 3) {
      const [lead, piece] = [cut[at + 1]!, this.#pieces[Number(cut[at + 2])]!];
      const own = leadOf(piece);
      parts.push(cut[at]! + (lead.endsWith(own) ? lead.slice(0, lead.length - own.length) : lead), piece);
    }
    parts.push(cut.at(-1)!);
    return parts.filter((part) => part !== '');
  }

  /** Whether every token is in this string. */
  areAllIn(value: string): boolean {
    const found = new Set(this.split(value).filter((part) => typeof part !== 'string'));
    return found.size === this.#edits.filter(({ text }) => text.endsWith('⸣')).length;
  }

  hasToken(value: string): boolean {
    return value.includes('⸢') && anyToken().test(value);
  }

  hasProp(name: string, value: unknown): boolean {
    return this.#pieces.some(({ props }) => props.get(name) === value);
  }

  textOf({ start, end }: Piece): string {
    return this.source.slice(start, end);
  }

  /** `escape` is applied to each text that is put back. */
  restore(value: string, escape = (text: string): string => text): string {
    if (!value.includes('⸢')) return value;
    return this.split(value)
      .map((part) => (typeof part === 'string' ? part : escape(this.textOf(part))))
      .join('');
  }

  /** Gives a function from an offset in `masked` to the offset of the same spot in `source`. */
  offsetMapper(): (offset: number) => number {
    let shift = 0;
    const starts = this.#edits.map(({ start, end, text }) => {
      const maskedStart = start + shift;
      shift += text.length - (end - start);
      return maskedStart;
    });
    return (offset) => {
      const index = countUpTo(starts, offset) - 1;
      const edit = this.#edits[index];
      if (!edit) return offset;
      const past = offset - starts[index]! - edit.text.length;
      return past < 0 ? edit.start : edit.end + past;
    };
  }
}

/** The space keeps a token out of a bare URL before it. */
function leadOf({ isBlock, role, followsUrl }: Piece): string {
  if (isBlock) return BLOCK_LEAD;
  return role === 'close' || followsUrl ? ' ' : '';
}
