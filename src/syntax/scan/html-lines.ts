import { findKey, type Claims } from '../claims.ts';
import { BLOCK_MARKER } from './block-directive.ts';
import { prefixFor } from './containers.ts';
import { PROBLEMS } from './problems.ts';
import { commentPiece } from './findings.ts';
import { htmlBlockEnd } from './html-blocks.ts';
import { spellAsHtml } from './jsx-element.ts';
import { LineCursor } from './line-cursor.ts';
import { LookAhead } from './look-ahead.ts';
import { OpenBlocks, type Leaf } from './open-blocks.ts';
import { TagLines, type LineItem } from './tag-lines.ts';
import type { Tag } from './tags.ts';

/** Reads the lines of a `.md` file that hold our tags, comments in braces, or a block of HTML. */
export class HtmlLines {
  /** A component has interrupted a block of HTML, and no blank line has come since its end. */
  resumesHtml = false;
  readonly #source: string;
  readonly #blocks: OpenBlocks;
  readonly #claims: Claims;
  readonly #ahead: LookAhead;
  readonly #tagLines: TagLines;

  constructor(source: string, blocks: OpenBlocks, claims: Claims, ahead: LookAhead) {
    this.#source = source;
    this.#blocks = blocks;
    this.#claims = claims;
    this.#ahead = ahead;
    this.#tagLines = new TagLines(source, ahead, claims.frontmatter);
  }

  /** Takes a line that starts with `<` or `{`. */
  read(line: LineCursor, depth: number, cut: number): void {
    const blocks = this.#blocks;
    const items = this.readTags(line);
    if (items) {
      blocks.startBlock(depth);
      return this.takeTags(line, items);
    }
    const { tag, text = line.rest } = this.#tagLines.readTag(line.content, blocks.containers) ?? {};
    const isOurs = tag && this.#wouldTake(tag, line);
    const spelled = tag && !isOurs && !this.#claims.isUntrusted && spellAsHtml(tag, text, 0, true);
    // The line goes on to where such a tag ends.
    const whole = isOurs || spelled ? text : line.rest;
    line.reach = line.content + whole.length;
    const seen = spelled ? spelled.html + text.slice(spelled.length) : whole;
    const end = isOurs ? undefined : htmlBlockEnd(seen, blocks.leaf?.kind === 'paragraph');
    if (!end) return blocks.addText(line, depth, whole);
    blocks.startBlock(depth, { kind: 'html', end, cut });
    this.addHtml(line, whole, seen);
  }

  /** Takes a further line of HTML. One that opens a component ends the block, so that its children are Markdown. */
  continueHtml(line: LineCursor, cut: number): void {
    const blocks = this.#blocks;
    const items = /^[<{]/.test(line.rest) ? this.readTags(line) : undefined;
    const count = (role: Tag['role']): number => items?.filter(({ tag }) => tag?.role === role).length ?? 0;
    if (items && count('open') > count('close')) {
      blocks.startBlock(blocks.containers.length);
      const prefix = prefixFor(blocks.containers);
      line.replacePrefix(`${prefix}\n${prefix}`);
      this.resumesHtml = true;
      return this.takeTags(line, items);
    }
    line.cut(cut);
    // A comment or a prop may have blank lines.
    if (items) line.reach = this.#ahead.endOfLine(items.at(-1)!.end);
    const text =
      items?.length === 1 ? this.#tagLines.readTag(line.content, blocks.containers)?.text : undefined;
    this.addHtml(line, text ?? this.#source.slice(line.content, line.reach));
  }

  /** Adds a line to the open block of HTML. `seen` is the line as the parser will get it. */
  addHtml(line: LineCursor, rest = line.rest, seen = rest): void {
    const blocks = this.#blocks;
    const { end } = blocks.leaf as Leaf & { kind: 'html' };
    const [marker, , , name = ''] = (end === 'blank line' && BLOCK_MARKER.exec(rest)) || [];
    if (marker && findKey(this.#claims, 'directive', name)) {
      blocks.findings.diagnostics.push({ offset: line.content, ...PROBLEMS.directiveInHtml(marker) });
    }
    // Its closing line is text too, and must not close a directive around this block.
    if (marker?.startsWith(':::')) blocks.open({ kind: 'directive', colons: /^:+/.exec(marker)![0].length });
    const skipped = marker?.length ?? 0;
    blocks.addToPassage(line, line.content + skipped, rest.slice(skipped), true);
    if (end !== 'blank line' && end.test(seen)) blocks.closeFrom(blocks.containers.length);
  }

  /** The tags and comments of a line that holds ours and nothing else. */
  readTags(line: LineCursor): LineItem[] | undefined {
    if (this.#blocks.isVerbatim(line.content)) return undefined;
    return this.#tagLines.readLine(line.content, this.#blocks.containers, (tag) =>
      this.#wouldTake(tag, line),
    );
  }

  /** Makes pieces of what `readTags` has given. */
  takeTags(line: LineCursor, items: LineItem[]): void {
    const blocks = this.#blocks;
    const isInHtml = this.resumesHtml;
    for (const [index, { tag, start, end }] of items.entries()) {
      const piece = tag ? blocks.tags.add(tag, start) : commentPiece(start, end);
      if (!piece) continue;
      if (!tag) {
        blocks.findings.pieces.push(piece);
        blocks.findings.verbatim.push(piece);
      }
      piece.isBlock = index === 0;
      if (piece.role !== 'open') continue;
      blocks.open({ kind: 'tag', opener: piece, isInHtml });
      this.resumesHtml = false;
    }
    line.reach = this.#ahead.endOfLine(items.at(-1)!.end);
  }

  #wouldTake(tag: Tag, { content }: LineCursor): boolean {
    // The answer depends on the tags so far.
    if (tag.role === 'close' || tag.props.has('slot')) this.#blocks.flush();
    return this.#blocks.tags.wouldTake(tag) && !this.#blocks.inline.isHidden(content);
  }
}
