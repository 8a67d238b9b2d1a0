import { findKey, type Claims } from '../claims.ts';
import type { Props } from '../tag-node.ts';
import { matchAt } from './attributes.ts';
import { BLOCK_MARKER, readDirectiveLine } from './block-directive.ts';
import { expressionEnd } from './code-in-text.ts';
import { continues, openContainer, prefixFor, THEMATIC_BREAK, type Container } from './containers.ts';
import { FILLER, type Findings, type Piece } from './findings.ts';
import { htmlBlockEnd } from './html-blocks.ts';
import { InlineScanner, type Passage } from './inline-scanner.ts';
import { LineCursor } from './line-cursor.ts';
import {
  directiveInHtml,
  importLine,
  malformedDirective,
  neverClosed,
  twoColonContainer,
  wrongCase,
} from './problems.ts';
import { readTag, TAG_START, TagPicker, type Tag } from './tags.ts';

// To know what is code, what is HTML and where a block ends, this follows CommonMark's parsing strategy:
// https://spec.commonmark.org/0.31.2/#appendix-a-parsing-strategy
// A parser cannot do that for us, as our own lines change the blocks around them: `:::` ends a block of HTML, and
// a tag's children may be indented. tests/unit/syntax-differential.test.js holds it to the real parsers.

export type Format = 'md' | 'mdx';

/** Finds what is claimed in a document, from the offset where its body starts. */
export function scan(source: string, from: number, format: Format, claims: Claims): Findings {
  return new BlockScanner(source, format, claims).run(from);
}

/** The block that the last line was in, if the next line may go on with it. */
type Leaf =
  /** The parser takes the title of an alert for a heading, so the line after it needs help. */
  | { kind: 'paragraph'; followsAlertTitle?: boolean }
  | { kind: 'fence'; marker: string }
  | { kind: 'html'; end: RegExp | 'blank line' }
  | { kind: 'esm' };

const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,})/;
/** `[!type]`, with Obsidian's `|metadata` and its fold mark. `[!type](…)` is a link. */
const ALERT = /^\[!([^\]\s|]+)(?:\|([^\]]*))?\](?!\()([+-]?)[ \t]*/;
const IMPORT = /^import (?:[\w$*{][^'"]* from )?['"][^'"]+['"];?\s*$|^import \{\s*$/;
/** These keep the cost linear where nothing is ever closed. */
const MOST_LINES_IN_TAG = 200;
const MOST_CONTAINERS = 200;

class BlockScanner {
  readonly #source: string;
  readonly #isMdx: boolean;
  /** A line that is indented more is code. MDX has no indented code. */
  readonly #maxIndent: number;
  readonly #claims: Claims;
  readonly #findings: Findings = { pieces: [], edits: [], problems: [], verbatim: [], otherTags: new Map() };
  readonly #tags: TagPicker;
  readonly #inline: InlineScanner;
  readonly #hasSlots: boolean;
  #containers: Container[] = [];
  #leaf: Leaf | undefined;
  /** The text that the inline scanner has not seen yet. */
  #passage: Passage | undefined;
  /** Each `::name` that a `::` line may yet be meant to close. One that is not listed has no piece. */
  readonly #leafDirectives: (Piece | undefined)[] = [];
  /** Where the line ends. A tag or an expression over several lines moves it on. */
  #lineEnd = 0;
  #hasOpenExpression = false;

  constructor(source: string, format: Format, claims: Claims) {
    this.#source = source;
    this.#isMdx = format === 'mdx';
    this.#maxIndent = this.#isMdx ? Infinity : 3;
    this.#claims = claims;
    this.#hasSlots = source.includes('slot');
    this.#tags = new TagPicker(claims.tags, this.#findings);
    this.#inline = new InlineScanner(source, claims, this.#findings, this.#isMdx ? undefined : this.#tags);
  }

  run(from: number): Findings {
    const source = this.#source;
    for (let start = source[from] === '\uFEFF' ? from + 1 : from; start < source.length;) {
      this.#lineEnd = this.#endOfLine(start);
      const line = new LineCursor(source, start, this.#lineEnd);
      this.#readLine(line);
      const { edit } = line;
      if (edit) this.#findings.edits.push(edit);
      start = this.#lineEnd + (source.startsWith('\r\n', this.#lineEnd) ? 2 : 1);
    }
    this.#closeFrom(0);
    const pieces = this.#findings.pieces.filter((piece) => !this.#tags.isTypeArgument(piece));
    return { ...this.#findings, pieces: pieces.toSorted((a, b) => a.start - b.start || a.end - b.end) };
  }

  #readLine(line: LineCursor): void {
    // A closing tag in the midst of a line has ended its container.
    this.#containers = this.#containers.filter(
      (open) => open.kind !== 'tag' || !this.#tags.isClosed(open.opener),
    );
    const left = this.#containers.findIndex((container) => !continues(container, line, this.#maxIndent));
    const isInside = left === -1;
    /** How many containers the line goes on with. */
    let depth = isInside ? this.#containers.length : left;
    if (isInside && this.#continuesVerbatim(line)) return;
    if (this.#readCloser(line, depth)) return;
    if (isInside && this.#leaf?.kind === 'html' && !line.isBlank) return this.#addHtml(line);

    for (;;) {
      const interrupts = this.#leaf?.kind === 'paragraph' && depth === this.#containers.length;
      if (interrupts && line.indent <= this.#maxIndent && /^(?:-+|=+)[ \t]*$/.test(line.rest)) {
        return this.#closeFrom(depth);
      }
      const container = openContainer(line, this.#maxIndent, interrupts);
      if (!container) break;
      this.#startBlock(depth);
      depth = this.#containers.push(container);
    }
    if (line.isBlank) this.#closeFrom(depth);
    else if (line.indent > this.#maxIndent || !this.#readBlockStart(line, depth)) this.#addText(line, depth);
  }

  /** Takes a line of a fence, of ESM, or of HTML such as `<pre>` that has an end of its own. */
  #continuesVerbatim(line: LineCursor): boolean {
    const leaf = this.#leaf;
    if (leaf?.kind === 'html' && leaf.end !== 'blank line') {
      this.#addHtml(line);
      return true;
    }
    if (leaf?.kind !== 'fence') return leaf?.kind === 'esm' && !line.isBlank;
    this.#findings.verbatim.push({ start: line.offset, end: line.end });
    const { rest } = line;
    const closes =
      rest.startsWith(leaf.marker) && /^(?:`+|~+)[ \t]*$/.test(rest) && line.indent <= this.#maxIndent;
    if (closes) this.#leaf = undefined;
    return true;
  }

  /** Takes a line that closes a directive, or a tag that had a line to itself. */
  #readCloser(line: LineCursor, depth: number): boolean {
    const { rest, content } = line;
    const colons = /^(:{3,})[ \t]*$/.exec(rest)?.[1]?.length;
    const tags = rest.startsWith('</') ? this.#readTagLine(line) : undefined;
    if (!colons && !tags) return false;
    // A closer may be indented into a list item, as formatters do, but it cannot reach out of a quote.
    const matched = this.#containers.slice(0, depth);
    const floor = matched.findLastIndex(({ kind }) => kind === 'quote') + 1;
    const opener = tags && this.#tags.openerOf(tags[0]![0].name);
    const found = colons
      ? findDirective(matched.slice(floor), colons)
      : matched.slice(floor).findLastIndex((open) => open.kind === 'tag' && open.opener === opener);
    if (found === -1) return false;

    const index = floor + found;
    const container = this.#containers[index] as Container & { opener?: Piece };
    const endsHtml = this.#leaf?.kind === 'html' && depth === this.#containers.length;
    this.#closeFrom(index + 1);
    this.#containers.pop();
    // The closer of a directive that is not ours stays as it is.
    if (!container.opener) return false;

    // To the parser, only a blank line ends a block of HTML.
    const prefix = prefixFor(this.#containers);
    line.replacePrefix(endsHtml ? `${prefix}\n${prefix}` : prefix);
    if (tags) {
      this.#takeTagLine(tags);
    } else {
      const { opener: piece } = container;
      this.#findings.pieces.push({ ...piece, start: content, end: line.end, role: 'close', opener: piece });
    }
    return true;
  }

  /** Takes a line that starts any block but a paragraph or indented code. */
  #readBlockStart(line: LineCursor, depth: number): boolean {
    const { rest, content } = line;
    const inParagraph = this.#leaf?.kind === 'paragraph';
    const marker = FENCE.exec(rest)?.[0];
    if (marker) {
      this.#startBlock(depth, { kind: 'fence', marker });
      this.#findings.verbatim.push({ start: content, end: line.end });
    } else if (/^#{1,6}(?:[ \t]|$)/.test(rest) || THEMATIC_BREAK.test(rest)) {
      this.#startBlock(depth);
      this.#scanText(content, line.end);
    } else if (rest.startsWith('::')) {
      return this.#readDirective(line, depth);
    } else if (rest.startsWith('[!')) {
      return this.#readAlert(line, depth);
    } else if (!this.#isMdx) {
      if (!inParagraph && depth === 0 && IMPORT.test(rest)) this.#findings.problems.push(importLine(content));
      return rest.startsWith('<') && this.#readHtml(line, depth);
    } else if (!inParagraph && content === line.start && /^(?:import|export)\s/.test(rest)) {
      this.#startBlock(depth, { kind: 'esm' });
    } else {
      return /^(?:[<{]|[\w:-]+=\{)/.test(rest) && this.#readJsx(line, depth);
    }
    return true;
  }

  #readDirective(line: LineCursor, depth: number): boolean {
    const { rest, content } = line;
    const { problems } = this.#findings;
    const closed = rest.trimEnd() === '::' && this.#leafDirectives.pop();
    if (closed) problems.push(twoColonContainer(closed.start, closed.name));
    const [marker, { length: colons } = '', , name = ''] = BLOCK_MARKER.exec(rest) ?? [];
    if (!marker) return false;
    const isContainer = colons > 2;
    const key = findKey(this.#claims, 'directive', name);
    const details = key && readDirectiveLine(rest, marker.length, isContainer);
    if (!details) {
      if (key) problems.push(malformedDirective(content, marker));
      else if (findKey(this.#claims, 'directive', name.toLowerCase())) {
        problems.push(wrongCase(content, marker));
      }
      if (!isContainer) this.#leafDirectives.push(undefined);
      // To the parser it is text, unless another plugin knows it. Either way it has a closing line of its own.
      this.#startBlock(depth, { kind: 'paragraph' });
      this.#scanText(content + marker.length, line.end);
      if (isContainer && !/:::\s*$/.test(rest)) this.#open({ kind: 'directive', colons });
      return true;
    }
    this.#startBlock(depth);
    const { props, label } = details;
    const kind = isContainer ? 'container' : 'leaf';
    const opener = this.#addLabelledLine(line, { kind, name, key, props }, label);
    if (isContainer) this.#open({ kind: 'directive', colons, opener });
    else this.#leafDirectives.push(opener);
    return true;
  }

  #readAlert(line: LineCursor, depth: number): boolean {
    const quote = this.#containers[depth - 1];
    const [marker = '', written = '', meta, fold] = ALERT.exec(line.rest) ?? [];
    const type = written.toLowerCase();
    const key = marker && quote?.kind === 'quote' && quote.isEmpty && findKey(this.#claims, 'alert', type);
    if (!key) return false;
    const props: Props = new Map();
    if (meta) props.set('meta', meta);
    if (fold) props.set('collapsible', true);
    if (fold === '+') props.set('open', true);
    this.#startBlock(depth, { kind: 'paragraph', followsAlertTitle: true });
    const end = Math.max(marker.length, line.rest.replace(/(?:[ \t]+|\\)$/, '').length);
    this.#addLabelledLine(line, { kind: 'alert', name: type, key, props }, { start: marker.length, end });
    return true;
  }

  /** Adds the piece that starts a line and, if the line has a label, the piece that follows that. */
  #addLabelledLine(
    { content, end }: LineCursor,
    fields: Pick<Piece, 'kind' | 'name' | 'key' | 'props'>,
    label: { start: number; end: number } | undefined,
  ): Piece {
    const opener: Piece = {
      ...fields,
      start: content,
      end: label ? content + label.start : end,
      role: 'open',
      isBlock: true,
    };
    this.#findings.pieces.push(opener);
    if (label) {
      const start = content + label.end;
      this.#findings.pieces.push({
        ...opener,
        kind: 'label',
        role: 'close',
        start,
        end,
        isBlock: false,
        opener,
      });
      this.#scanText(opener.end, start);
    }
    return opener;
  }

  /** In `.md`, takes a line of our tags, or one that starts a block of HTML. */
  #readHtml(line: LineCursor, depth: number): boolean {
    const tags = this.#readTagLine(line);
    if (tags) {
      this.#startBlock(depth);
      this.#takeTagLine(tags);
      return true;
    }
    const window = this.#tagWindow(line);
    const first = readTag(window, 0);
    if (first && this.#wouldTake(first, line)) {
      // The line is a paragraph's, and goes on to where this tag ends.
      this.#lineEnd = this.#endOfLine(line.content + first.length);
      this.#addText(line, depth, window.slice(0, this.#lineEnd - line.content));
      return true;
    }
    const end = htmlBlockEnd(line.rest, this.#leaf?.kind === 'paragraph');
    if (!end) return false;
    this.#startBlock(depth, { kind: 'html', end });
    this.#addHtml(line);
    return true;
  }

  /** The tags of a line that holds ours and nothing else, each with its offset. */
  #readTagLine(line: LineCursor): [Tag, number][] | undefined {
    if (this.#isMdx) return undefined;
    const window = this.#tagWindow(line);
    const tags: [Tag, number][] = [];
    for (let at = 0; at < window.length && !/[\r\n]/.test(window[at]!);) {
      const tag = readTag(window, at);
      if (!tag || !this.#wouldTake(tag, line)) return undefined;
      tags.push([tag, line.content + at]);
      at += tag.length;
      at += matchAt(/[ \t]*/y, window, at)![0].length;
    }
    return tags;
  }

  #takeTagLine(tags: [Tag, number][]): void {
    for (const [index, [tag, start]] of tags.entries()) {
      const piece = this.#tags.add(tag, start);
      if (piece) piece.isBlock = index === 0;
      if (piece?.role === 'open') this.#open({ kind: 'tag', opener: piece });
    }
    const [last, offset] = tags.at(-1)!;
    this.#lineEnd = this.#endOfLine(offset + last.length);
  }

  #wouldTake(tag: Tag, { content }: LineCursor): boolean {
    if (!this.#hasSlots && !this.#tags.isKnown(tag.name)) return false;
    // The answer depends on the tags so far.
    if (tag.role === 'close' || tag.props.has('slot')) this.#flush();
    return this.#tags.wouldTake(tag) && !this.#inline.isHidden(content);
  }

  /** The rest of the line, and the lines below it too if a tag that may be ours does not end on it. */
  #tagWindow(line: LineCursor): string {
    const { rest, content } = line;
    const name = matchAt(TAG_START, rest, 0)?.[2];
    if (!name || !(this.#hasSlots || this.#tags.isKnown(name)) || readTag(rest, 0)) return rest;
    const lines = matchAt(
      new RegExp(String.raw`[^\n]*(?:\n[^\n]*){0,${MOST_LINES_IN_TAG}}`, 'y'),
      this.#source,
      content,
    )![0];
    const quotes = this.#containers.filter(({ kind }) => kind === 'quote').length;
    const quoteMarks = new RegExp(String.raw`(?<=\n)(?:[ \t]*> ?){1,${quotes || 1}}`, 'g');
    return quotes > 0 ? lines.replace(quoteMarks, ({ length }) => FILLER.repeat(length)) : lines;
  }

  /** In MDX, takes a line of tags or expressions, with the lines below it that its expressions run over. */
  #readJsx(line: LineCursor, depth: number): boolean {
    const source = this.#source;
    let end = line.end;
    for (let at = line.content; at < end && !this.#hasOpenExpression; at++) {
      if (source[at] === '`') break;
      if (source[at] !== '{') continue;
      const close = expressionEnd(source, at);
      if (close === undefined) this.#hasOpenExpression = true;
      else [at, end] = [close - 1, Math.max(end, this.#endOfLine(close))];
    }
    const text = source.slice(line.content, end);
    if (end === line.end && !/^(?:<[^>]*>|\{[^}]*\}|[ \t])*$/.test(text)) return false;
    this.#startBlock(depth);
    this.#lineEnd = end;
    this.#scanText(line.content, end);
    return true;
  }

  #addHtml(line: LineCursor): void {
    const { end } = this.#leaf as Leaf & { kind: 'html' };
    const { rest, content } = line;
    const [marker, , , name = ''] = (end === 'blank line' && BLOCK_MARKER.exec(rest)) || [];
    if (marker && findKey(this.#claims, 'directive', name)) {
      this.#findings.problems.push(directiveInHtml(content, marker));
    }
    // Its closing line is text too, and must not close a directive around this block.
    if (marker?.startsWith(':::')) this.#open({ kind: 'directive', colons: /^:+/.exec(marker)![0].length });
    const skipped = marker?.length ?? 0;
    this.#addToPassage(content + skipped, rest.slice(skipped), true);
    if (end !== 'blank line' && end.test(rest)) this.#closeFrom(this.#containers.length);
  }

  /** Takes a line of a paragraph, or of indented code. */
  #addText(line: LineCursor, depth: number, text = line.rest): void {
    const leaf = this.#leaf;
    if (leaf?.kind === 'paragraph') {
      if (leaf.followsAlertTitle) line.replacePrefix(prefixFor(this.#containers));
      this.#leaf = { kind: 'paragraph' };
    } else if (line.indent > this.#maxIndent) {
      this.#startBlock(depth);
      this.#findings.verbatim.push({ start: line.offset, end: line.end });
      return;
    } else {
      this.#startBlock(depth, { kind: 'paragraph' });
    }
    this.#addToPassage(line.content, text, false);
  }

  #addToPassage(start: number, text: string, isHtml: boolean): void {
    const passage = this.#passage;
    if (!passage) this.#passage = { start, text, isHtml };
    else passage.text += '\n'.padEnd(start - passage.start - passage.text.length, FILLER) + text;
  }

  #scanText(start: number, end: number): void {
    this.#inline.scan({ start, text: this.#source.slice(start, end), isHtml: false });
  }

  #flush(): void {
    if (this.#passage) this.#inline.scan(this.#passage);
    this.#passage = undefined;
  }

  #open(container: Container): void {
    if (this.#containers.length < MOST_CONTAINERS) this.#containers.push(container);
  }

  /** Starts a block inside the first `depth` containers. */
  #startBlock(depth: number, leaf?: Leaf): void {
    this.#closeFrom(depth);
    this.#leaf = leaf;
    for (const container of this.#containers) if ('isEmpty' in container) container.isEmpty = false;
  }

  /** Ends the leaf, and all but the first `depth` containers. */
  #closeFrom(depth: number): void {
    this.#flush();
    this.#leaf = undefined;
    for (const container of this.#containers.splice(depth)) {
      if (container.kind !== 'directive' || !container.opener) continue;
      const { colons, opener } = container;
      this.#findings.problems.push(neverClosed(opener.start, ':'.repeat(colons) + opener.name, colons));
    }
  }

  #endOfLine(offset: number): number {
    return offset + matchAt(/[^\r\n]*/y, this.#source, offset)![0].length;
  }
}

/** A line of colons closes the innermost directive with as many, or else the outermost with fewer. */
function findDirective(containers: Container[], colons: number): number {
  const counts = containers.map((container) =>
    container.kind === 'directive' ? container.colons : Infinity,
  );
  const exact = counts.lastIndexOf(colons);
  return exact === -1 ? counts.findIndex((count) => count < colons) : exact;
}
