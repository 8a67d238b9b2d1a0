import { append } from '../../shared/maps.ts';
import { countUpTo } from '../../shared/text.ts';
import { matchAt, mayReadAhead } from './reading-budget.ts';

/** Finds where the code spans and the brackets of one paragraph end, in time that grows with its length alone. */
export class Pairs {
  readonly #text: string;
  /** Where a table starts in the text. No code span runs from one of its cells to the next. */
  readonly #tableStart: number;
  /** By length, the offsets of the runs of backticks. */
  #runs: Map<number, number[]> | undefined;
  #brackets: Map<number, number> | undefined;

  constructor(text: string) {
    this.#text = text;
    const rule = text.includes('|') ? /\n(?=[^\n]*\|)(?=[^\n]*-)(?:[|:-]|[^\S\n])+(?:\n|$)/.exec(text) : null;
    this.#tableStart = rule ? text.lastIndexOf('\n', rule.index - 1) + 1 : Infinity;
  }

  /** The end of the code span that these backticks open, if they open one. */
  codeSpanEnd(start: number, length: number): number | undefined {
    if (!this.#runs) {
      this.#runs = new Map();
      for (const { 0: run, index } of this.#text.matchAll(/`+/g)) append(this.#runs, run.length, index);
    }
    const runs = this.#runs.get(length) ?? [];
    const close = runs[countUpTo(runs, start)];
    if (close === undefined) return undefined;
    const leavesCell =
      close > this.#tableStart &&
      (start < this.#tableStart || /(?<!\\)\||\n/.test(this.#text.slice(start, close)));
    return leavesCell ? undefined : close + length;
  }

  /** The offset of the `]` for the `[` at an offset. */
  closingBracket(start: number): number | undefined {
    if (!this.#brackets) {
      this.#brackets = new Map();
      const open: number[] = [];
      const marks = /\\.|`+|[[\]]/g;
      for (let mark; (mark = marks.exec(this.#text));) {
        const { 0: text, index } = mark;
        if (text === '[') open.push(index);
        else if (text === ']' && open.length > 0) this.#brackets.set(open.pop()!, index);
        else if (text[0] === '`') marks.lastIndex = this.codeSpanEnd(index, text.length) ?? marks.lastIndex;
      }
    }
    return this.#brackets.get(start);
  }
}

/**
 * The end of the MDX expression whose `{` is at an offset or, with a `depth` of 1, before it. Braces in strings and
 * comments do not count.
 */
export function expressionEnd(text: string, start: number, depth = 0): number | undefined {
  const marks = /\\.|\/\*|[`"{}]|(?<!\p{L})'/gu;
  let [open, at] = [depth, start];
  while (mayReadAhead()) {
    const [mark] = matchAt(marks, text, at) ?? [];
    if (mark === undefined) break;
    at = marks.lastIndex;
    if (mark === '{') open++;
    else if (mark === '}' && --open === 0) return at;
    const rest = REST_OF[mark];
    const [read = '', closer] = (rest && matchAt(rest, text, at)) ?? [];
    if (closer) at += read.length;
  }
  return undefined;
}

/** What follows the mark that opens a comment or a string. The group is its end, if it has one. */
const REST_OF: Record<string, RegExp> = {
  '/*': /[^]*?(?:(\*\/)|$)/y,
  '`': /(?:\\[^]|[^`\\])*(`)?/y,
  '"': /[^"\n]*(")?/y,
  "'": /[^'\n]*(')?/y,
};
