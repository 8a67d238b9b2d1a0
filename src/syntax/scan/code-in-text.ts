import { append } from '../../shared/maps.ts';
import { countUpTo } from '../../shared/text.ts';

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

/** The end of the MDX expression whose `{` is at an offset. Braces in strings and comments do not count. */
export function expressionEnd(text: string, start: number): number | undefined {
  const marks = /\\.|\/\*[^]*?\*\/|`(?:\\[^]|[^`\\])*`|"[^"\n]*"|(?<!\p{L})'[^'\n]*'|[{}]/gu;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark; (mark = marks.exec(text));) {
    if (mark[0] === '{') depth++;
    else if (mark[0] === '}' && --depth === 0) return marks.lastIndex;
  }
  return undefined;
}
