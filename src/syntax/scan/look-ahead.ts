import { matchAt, mayReadAhead, spend } from './reading-budget.ts';

/** What ends a paragraph, as far as one can tell without reading the lines. */
export const PARAGRAPH_END = /\n[ \t>]*(?:\r?\n|```|~~~|(?:#{1,6}|[-*+]|\d+[.)]) )/g;

const LINE_END = /[\r\n]/g;

/** Searches a text from offsets that mostly grow, in linear time even where nothing is ever closed. */
export class LookAhead {
  readonly #source: string;
  readonly #found = new Map<string | RegExp, { from: number; at: number }>();

  constructor(source: string) {
    this.#source = source;
  }

  /** Gives `Infinity` if there is none. A pattern must have the `g` flag. */
  next(wanted: string | RegExp, from: number): number {
    const last = this.#found.get(wanted);
    if (last && last.from <= from && from <= last.at) return last.at;
    if (typeof wanted === 'string' && !mayReadAhead()) return Infinity;
    const index =
      typeof wanted === 'string'
        ? this.#source.indexOf(wanted, from)
        : (matchAt(wanted, this.#source, from)?.index ?? -1);
    const at = index === -1 ? Infinity : index;
    // A search for a string is many times faster than any other reading.
    if (typeof wanted === 'string') spend((Math.min(at, this.#source.length) - from) / 200);
    this.#found.set(wanted, { from, at });
    return at;
  }

  /** The end of the MDX comment, a `/*` one in braces, that starts at an offset. */
  commentEnd(start: number): number | undefined {
    if (this.#source[start] !== '{') return undefined;
    let end = start + 1;
    for (let opening; (opening = matchAt(/\s*\/\*/y, this.#source, end));) {
      end = this.next('*/', end + opening[0].length) + 2;
      if (end === Infinity) return undefined;
    }
    const closing = end > start + 1 && matchAt(/\s*\}/y, this.#source, end);
    return closing ? end + closing[0].length : undefined;
  }

  endOfLine(offset: number): number {
    return Math.min(this.next(LINE_END, offset), this.#source.length);
  }
}
