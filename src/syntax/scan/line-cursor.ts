import type { TextEdit } from '../../shared/text.ts';

/** Reads one line from the left, counting columns as CommonMark does: a tab runs to the next multiple of four. */
export class LineCursor {
  readonly #source: string;
  readonly start: number;
  readonly end: number;
  /** How far the line has been read. */
  offset: number;
  /** The indentation that `cut` took out. */
  readonly cuts: TextEdit[] = [];
  /** The column of `offset`. */
  #column = 0;
  /** The columns that are used up. This is more than `#column` when only a part of a tab is. */
  #used = 0;

  constructor(source: string, start: number, end: number) {
    this.#source = source;
    this.start = this.offset = start;
    this.end = end;
  }

  /** The offset of the next character that is no space and no tab. */
  get content(): number {
    let offset = this.offset;
    while (this.#isSpace(offset)) offset++;
    return offset;
  }

  /** The line from `content` on. */
  get rest(): string {
    return this.#source.slice(this.content, this.end);
  }

  get isBlank(): boolean {
    return this.content === this.end;
  }

  /** The columns up to `content`. */
  get indent(): number {
    let column = this.#column;
    for (let offset = this.offset; this.#isSpace(offset); offset++) column = this.#after(offset, column);
    return column - this.#used;
  }

  /** Passes up to this many columns of white space. */
  skip(columns: number): void {
    this.#used += Math.min(columns, this.indent);
    while (this.#isSpace(this.offset) && this.#after(this.offset, this.#column) <= this.#used) {
      this.#column = this.#after(this.offset++, this.#column);
    }
  }

  /** Passes the indent and a marker such as `>` or `1.`. */
  skipMarker(length: number): void {
    this.skip(this.indent);
    this.offset += length;
    this.#used = this.#column += length;
  }

  /** Takes up to this many columns of white space out of the text that the parser will see. */
  cut(columns: number): void {
    const start = this.offset;
    const left = Math.max(0, this.indent - columns);
    while (this.#isSpace(this.offset) && this.indent > left) this.offset++;
    // A tab that was partly used up stays, as spaces.
    const missing = Math.max(0, left - this.indent);
    if (this.offset > start) this.cuts.push({ start, end: this.offset, text: ' '.repeat(missing) });
    this.#column += missing;
  }

  #isSpace(offset: number): boolean {
    return offset < this.end && (this.#source[offset] === ' ' || this.#source[offset] === '\t');
  }

  #after(offset: number, column: number): number {
    return this.#source[offset] === '\t' ? column + 4 - (column % 4) : column + 1;
  }
}
