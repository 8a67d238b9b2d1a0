import { matchContainers, type Container } from './containers.ts';
import { FILLER } from './findings.ts';
import { LineCursor } from './line-cursor.ts';
import type { LookAhead } from './look-ahead.ts';
import { matchAt, mayReadAhead, spend } from './reading-budget.ts';
import { readTag, type Tag } from './tags.ts';

/** MDX takes this much off each further line of a prop in braces, after the indent of any list item around it. */
export const PROP_INDENT = 2;
/** This keeps the cost linear where no tag is ever closed. */
const MOST_LINES_IN_TAG = 500;

/** A tag or, with no `tag`, a comment. */
export interface LineItem {
  tag?: Tag;
  start: number;
  end: number;
}

/** Reads the tags that start a line of a `.md` file, which may run over the lines below. */
export class TagLines {
  readonly #source: string;
  readonly #ahead: LookAhead;
  readonly #frontmatter: object | undefined;

  constructor(source: string, ahead: LookAhead, frontmatter: object | undefined) {
    this.#frontmatter = frontmatter;
    this.#source = source;
    this.#ahead = ahead;
  }

  /** The tags and comments from an offset on, if the line has nothing else and `isOurs` takes each tag. */
  readLine(
    start: number,
    containers: readonly Container[],
    isOurs: (tag: Tag) => boolean,
  ): LineItem[] | undefined {
    const items: LineItem[] = [];
    for (let at = start; !/^[\r\n]?$/.test(this.#source.charAt(at));) {
      let end = this.#ahead.commentEnd(at);
      const tag = end === undefined ? this.readTag(at, containers)?.tag : undefined;
      if (tag && isOurs(tag)) end = at + tag.length;
      if (end === undefined) return undefined;
      items.push({ tag, start: at, end });
      at = end + matchAt(/[ \t]*/y, this.#source, end)![0].length;
    }
    return items;
  }

  /** The tag at an offset. `text` goes on to the end of its last line, with `FILLER` for the indent of each. */
  readTag(start: number, containers: readonly Container[]): { tag: Tag; text: string } | undefined {
    const source = this.#source;
    if (!matchAt(/<\/?[\p{L}_][\p{L}\p{N}_.-]*(?:[\s/>]|$)/uy, source, start)) return undefined;
    let end = this.#ahead.endOfLine(start);
    let text = source.slice(start, end);
    // Most tags have one line, and few have more than eight.
    for (const lines of [0, 8, MOST_LINES_IN_TAG - 8]) {
      for (let count = 0; count < lines && end < source.length; count++) {
        const next = end + (source.startsWith('\r\n', end) ? 2 : 1);
        const line = new LineCursor(source, next, this.#ahead.endOfLine(next));
        matchContainers(containers, line, Infinity);
        const kept = line.offsetAfter(PROP_INDENT);
        text += '\n'.padEnd(kept - end, FILLER) + source.slice(kept, line.end);
        end = line.end;
      }
      spend(lines > 0 ? text.length / 10 : 0);
      const tag = readTag(text, 0, this.#frontmatter);
      if (tag) return { tag, text: text.slice(0, this.#ahead.endOfLine(start + tag.length) - start) };
      // Another `<` where an attribute should be will not go away with more lines.
      if (!mayReadAhead() || /^<[^"'{<]*</.test(text)) break;
    }
    return undefined;
  }
}
