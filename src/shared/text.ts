export interface Point {
  line: number;
  column: number;
}

/** Converts offsets into a text to lines and columns, which count from 1. */
export class LineIndex {
  readonly #starts: number[];

  constructor(text: string) {
    this.#starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  }

  pointAt(offset: number): Point {
    const line = countUpTo(this.#starts, offset);
    return { line, column: offset - this.#starts[line - 1]! + 1 };
  }
}

export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

/** Applies edits that do not overlap. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

/** How many of some ascending numbers are no greater than `limit`. */
export function countUpTo(ascending: readonly number[], limit: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle]! > limit) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$^*+?.()|[\]{}\\]/g, '\\$&');
}

let key: string | undefined;

/** Twelve hex digits that no author can know, for marks that must not be imitated. They never reach a page. */
export function secretKey(): string {
  // Cloudflare's workers give no random numbers while a module loads.
  return (key ??= crypto.randomUUID().slice(-12));
}

export function lineEndOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n';
}
