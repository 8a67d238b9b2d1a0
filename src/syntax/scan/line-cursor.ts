import type { TextEdit } from '../../shared/text.ts';

/** Reads one line from the left, counting columns as CommonMark does: a tab runs to the next multiple of four. */
export class LineCursor {
  readonly #source: string;
  readonly start: number;
  readonly end: number;
  /** How far the line has been read. */
  offset: number;
  /** Where it ends for the scanner. A tag or an expression that runs over the lines below moves that on. */
  reach: number;
  /** Where its text starts, if it turns out to go on with a prop from the line above. */
  propStart = 0;
  /** The columns of indentation that the parser is not to see. */
  readonly #cuts: { from: number; to: number }[] = [];
  /** What the parser is to see in the place of all that comes before `content`. */
  #prefix: TextEdit | undefined;
  /** What `content` was last found to be. */
  #content = 0;
  /** The column of `offset`. */
  #column = 0;
  /** The columns that are used up. This is more than `#column` when only a part of a tab is. */
  #used = 0;

  constructor(source: string, start: number, end: number) {
    this.#source = source;
    this.start = this.offset = start;
    this.end = this.reach = end;
  }

  /** The offset of the next character that is no space and no tab. */
  get content(): number {
    if (this.#content < this.offset) this.#content = this.offset;
    while (this.#isSpace(this.#content)) this.#content++;
    return this.#content;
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

  /** The offset that lies this many columns of white space further on. A tab that reaches past them is passed too. */
  offsetAfter(columns: number): number {
    let [offset, column] = [this.offset, this.#column];
    while (this.#isSpace(offset) && column < this.#used + columns) column = this.#after(offset++, column);
    return offset;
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

  /**
   * Passes up to this many columns of white space, and takes them out of the text that the parser will see. Gives
   * how many that was.
   */
  cut(columns: number): number {
    if (columns === 0) return 0;
    const from = this.#used;
    this.skip(columns);
    if (this.#used > from) this.#cuts.push({ from, to: this.#used });
    return this.#used - from;
  }

  /** Gives the parser this text in the place of the line's indent and quote marks. */
  replacePrefix(text: string): void {
    this.#prefix = { start: this.start, end: this.content, text };
  }

  /** The change to the start of the line, if any. Tabs there become spaces, as a cut would move their stops. */
  get edit(): TextEdit | undefined {
    if (this.#prefix || this.#cuts.length === 0) return this.#prefix;
    const end = this.#used > this.#column ? this.offset + 1 : this.offset;
    let text = '';
    for (const character of this.#source.slice(this.start, end)) {
      text += character === '\t' ? ' '.repeat(4 - (text.length % 4)) : character;
    }
    for (const { from, to } of this.#cuts.toReversed()) text = text.slice(0, from) + text.slice(to);
    return { start: this.start, end, text };
  }

  #isSpace(offset: number): boolean {
    return offset < this.end && (this.#source[offset] === ' ' || this.#source[offset] === '\t');
  }

  #after(offset: number, column: number): number {
    return this.#source[offset] === '\t' ? column + 4 - (column % 4) : column + 1;
  }
}
