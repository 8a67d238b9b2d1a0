import { findKey, findListed, type Claims } from '../claims.ts';
import { readAlertLine } from './alert-line.ts';
import { BLOCK_MARKER, readDirectiveLine } from './block-directive.ts';
import { expressionEnd } from './code-in-text.ts';
import {
  findDirective,
  matchContainers,
  openContainer,
  openerOf,
  prefixFor,
  THEMATIC_BREAK,
  type Container,
} from './containers.ts';
import { dedent, MAX_INDENT } from './dedent.ts';
import { PROBLEMS } from './diagnostics.ts';
import { commentPiece, FILLER, type Block, type Findings, type Piece } from './findings.ts';
import { findMarkdownInHtml, htmlBlockEnd } from './html-blocks.ts';
import { InlineScanner, type Passage } from './inline-scanner.ts';
import { spellAsHtml } from './jsx-element.ts';
import { LineCursor } from './line-cursor.ts';
import { LookAhead } from './look-ahead.ts';
import { withBudget } from './reading-budget.ts';
import { PROP_INDENT, TagLines, type LineItem } from './tag-lines.ts';
import { TagPicker, type Tag } from './tags.ts';

// To know what is code, what is HTML and where a block ends, this follows CommonMark's parsing strategy:
// https://spec.commonmark.org/0.31.2/#appendix-a-parsing-strategy
// A parser cannot do that for us, as our own lines change the blocks around them: `:::` ends a block of HTML, and
// a tag's children may be indented. tests/unit/syntax/syntax-differential.test.js holds it to the real parsers.

export type Format = 'md' | 'mdx';

/** Finds what is claimed in a document, from the offset where its body starts. */
export function scan(source: string, from: number, format: Format, claims: Claims): Findings {
  const [findings, isSpent] = withBudget(source.length, () =>
    new BlockScanner(source, format, claims).run(from),
  );
  if (isSpent) findings.diagnostics.unshift({ offset: from, ...PROBLEMS.tooManyOpenings });
  return findings;
}

/** The block that the last line was in, if the next line may go on with it. */
type Leaf =
  /** The parser takes the title of an alert for a heading, so the line after it needs help. */
  | { kind: 'paragraph'; followsAlertTitle?: boolean }
  /** `cut` is the indent that the parser is not to see on any of its lines. */
  | { kind: 'fence'; marker: string; cut: number }
  | { kind: 'html'; end: RegExp | 'blank line'; cut: number }
  | { kind: 'esm' };

const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,})/;
const IMPORT = /^import (?:[\w$*{][^'"]* from )?['"][^'"]+['"];?\s*$|^import \{\s*$/;
/** This keeps the cost linear where nothing is ever closed. */
const MOST_CONTAINERS = 200;

class BlockScanner {
  readonly #source: string;
  readonly #isMdx: boolean;
  /** A line that is indented more is code. MDX has no indented code. */
  readonly #maxIndent: number;
  readonly #claims: Claims;
  readonly #findings: Findings = {
    pieces: [],
    edits: [],
    diagnostics: [],
    verbatim: [],
    blocks: [],
    unknown: [],
  };
  readonly #tags: TagPicker;
  readonly #inline: InlineScanner;
  readonly #ahead: LookAhead;
  readonly #tagLines: TagLines;
  #containers: Container[] = [];
  #leaf: Leaf | undefined;
  #block: Block | undefined;
  /** The text that the inline scanner has not seen yet. */
  #passage: Passage | undefined;
  /** It may have the start of a comment, a `<script>` or the like, which hides the lines below. */
  #mayHideLines = false;
  /** Each `::name` that a `::` line may yet be meant to close. One that is not listed has no piece. */
  readonly #leafDirectives: (Piece | undefined)[] = [];
  /** Where the line ends. A tag or an expression over several lines moves it on. */
  #lineEnd = 0;
  /** Where the line's text starts, if it turns out to go on with a prop from the line above. */
  #propStart = 0;
  #hasOpenExpression = false;
  /** The last line with text was indented code. */
  #followsCode = false;
  /** A component has interrupted a block of HTML, and no blank line has come since its end. */
  #resumesHtml = false;

  constructor(source: string, format: Format, claims: Claims) {
    this.#source = source;
    this.#isMdx = format === 'mdx';
    this.#maxIndent = this.#isMdx ? Infinity : MAX_INDENT;
    this.#claims = claims;
    this.#ahead = new LookAhead(source);
    this.#tagLines = new TagLines(source, this.#ahead, claims.frontmatter);
    this.#tags = new TagPicker(claims.tags, this.#findings, () => this.#innermostDirective());
    this.#inline = new InlineScanner(
      this.#ahead,
      claims,
      this.#findings,
      this.#isMdx ? undefined : this.#tags,
    );
  }

  run(from: number): Findings {
    const source = this.#source;
    for (let start = source[from] === '\uFEFF' ? from + 1 : from; start < source.length;) {
      this.#lineEnd = this.#ahead.endOfLine(start);
      const line = new LineCursor(source, start, this.#lineEnd);
      this.#readLine(line);
      const { edit } = line;
      if (edit) this.#findings.edits.push(edit);
      start = this.#lineEnd + (source.startsWith('\r\n', this.#lineEnd) ? 2 : 1);
    }
    this.#closeFrom(0);
    const pieces = this.#findings.pieces.filter((piece) => !this.#tags.isTypeArgument(piece));
    const unknown = [...this.#findings.unknown, ...this.#inline.unknownTags.list()];
    return {
      ...this.#findings,
      pieces: pieces.toSorted((a, b) => a.start - b.start || a.end - b.end),
      unknown: unknown.toSorted((a, b) => a.offset - b.offset),
    };
  }

  #readLine(line: LineCursor): void {
    // A closing tag in the midst of a line has ended its container.
    this.#containers = this.#containers.filter(
      (open) => open.kind !== 'tag' || !this.#tags.isClosed(open.opener),
    );
    let depth = matchContainers(this.#containers, line, this.#maxIndent);
    const isInside = depth === this.#containers.length;
    this.#propStart = line.offsetAfter(PROP_INDENT);
    if (isInside && this.#continuesVerbatim(line)) return;
    if (this.#readCloser(line, depth)) return;
    if (isInside && this.#leaf?.kind === 'html' && !line.isBlank) {
      return this.#continueHtml(line, this.#leaf.cut);
    }

    let cut: number;
    for (;;) {
      cut = this.#dedent(line, depth);
      const interrupts = this.#leaf?.kind === 'paragraph' && depth === this.#containers.length;
      if (interrupts && line.indent <= this.#maxIndent && /^(?:-+|=+)[ \t]*$/.test(line.rest)) {
        return this.#closeFrom(depth);
      }
      const container = depth < 2 * MOST_CONTAINERS && openContainer(line, this.#maxIndent, interrupts, cut);
      if (!container) break;
      this.#startBlock(depth);
      depth = this.#containers.push(container);
    }
    if (line.isBlank) {
      this.#closeFrom(depth);
      this.#resumesHtml = false;
    } else if (line.indent > this.#maxIndent || !this.#readBlockStart(line, depth, cut)) {
      this.#addText(line, depth);
    }
  }

  #dedent(line: LineCursor, depth: number): number {
    if (this.#isMdx || line.isBlank) return 0;
    return dedent(line, {
      containers: this.#containers.slice(0, depth),
      inParagraph: this.#leaf?.kind === 'paragraph',
      followsCode: this.#followsCode,
      resumesHtml: this.#resumesHtml,
      claims: this.#claims,
      tags: this.#tags,
      diagnostics: this.#findings.diagnostics,
    });
  }

  #innermostDirective(): Piece | undefined {
    return this.#containers
      .map((open) => (open.kind === 'tag' ? undefined : openerOf(open)))
      .findLast((piece) => piece && !this.#claims.syntax.get(piece.key!)!.isElement);
  }

  /** Takes a line of a fence, of ESM, or of HTML such as `<pre>` that has an end of its own. */
  #continuesVerbatim(line: LineCursor): boolean {
    const leaf = this.#leaf;
    if (leaf?.kind === 'html' && leaf.end !== 'blank line') {
      line.cut(leaf.cut);
      this.#addHtml(line);
      return true;
    }
    if (leaf?.kind !== 'fence') return leaf?.kind === 'esm' && !line.isBlank;
    this.#findings.verbatim.push({ start: line.offset, end: line.end });
    this.#noteLine('fence', line.offset, line.end);
    const { rest } = line;
    line.cut(leaf.cut);
    if (!rest.startsWith(leaf.marker) || !/^(?:`+|~+)[ \t]*$/.test(rest)) return true;
    if (line.indent <= this.#maxIndent) this.#leaf = undefined;
    else if (this.#containers.some(({ kind }) => kind === 'tag')) {
      this.#findings.diagnostics.push({ offset: line.content, ...PROBLEMS.indentedFenceEnd });
    }
    return true;
  }

  /** Takes a line that closes a directive, or a tag that had a line to itself. */
  #readCloser(line: LineCursor, depth: number): boolean {
    const { rest, content } = line;
    const colons = /^(:{3,})\s*$/.exec(rest)?.[1]?.length;
    const tags = rest.startsWith('</') ? this.#readTagLine(line) : undefined;
    if (!colons && !tags) return false;
    // A closer may be indented into a list item, as formatters do, but it cannot reach out of a quote.
    const matched = this.#containers.slice(0, depth);
    const floor = matched.findLastIndex(({ kind }) => kind === 'quote') + 1;
    const opener = tags && this.#tags.openerOf(tags[0]!.tag!.name);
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
    this.#followsCode = false;
    if (tags) {
      this.#resumesHtml = container.kind === 'tag' && container.isInHtml;
      this.#takeTagLine(tags);
    } else {
      const { opener: piece } = container;
      this.#findings.pieces.push({ ...piece, start: content, end: line.end, role: 'close', opener: piece });
    }
    return true;
  }

  /** Takes a line that starts any block but a paragraph or indented code. */
  #readBlockStart(line: LineCursor, depth: number, cut: number): boolean {
    const { rest, content } = line;
    const inParagraph = this.#leaf?.kind === 'paragraph';
    const marker = FENCE.exec(rest)?.[0];
    if (marker) {
      this.#startBlock(depth, { kind: 'fence', marker, cut });
      this.#findings.verbatim.push({ start: content, end: line.end });
      this.#noteLine('fence', line.offset, line.end);
    } else if (/^#{1,6}(?:[ \t]|$)/.test(rest) || THEMATIC_BREAK.test(rest)) {
      this.#startBlock(depth);
      this.#noteLine('line', content, line.end);
      this.#scanText(content, line.end);
    } else if (rest.startsWith('::')) {
      return this.#readDirective(line, depth);
    } else if (rest.startsWith('[!')) {
      return this.#readAlert(line, depth);
    } else if (!this.#isMdx) {
      if (!inParagraph && depth === 0 && IMPORT.test(rest)) {
        this.#findings.diagnostics.push({ offset: content, ...PROBLEMS.importLine });
      }
      return /^[<{]/.test(rest) && this.#readHtml(line, depth, cut);
    } else if (!inParagraph && content === line.start && /^(?:import|export)\s/.test(rest)) {
      this.#startBlock(depth, { kind: 'esm' });
    } else {
      return /^(?:[<{]|[\w:-]+=\{)/.test(rest) && this.#readJsx(line, depth);
    }
    return true;
  }

  #readDirective(line: LineCursor, depth: number): boolean {
    const { rest, content } = line;
    const { diagnostics } = this.#findings;
    const closed = rest.trimEnd() === '::' && this.#leafDirectives.pop();
    if (closed) diagnostics.push({ offset: closed.start, ...PROBLEMS.twoColonContainer(closed.name) });
    const [marker, { length: colons } = '', , name = ''] = BLOCK_MARKER.exec(rest) ?? [];
    if (!marker) return false;
    const isContainer = colons > 2;
    const key = findKey(this.#claims, 'directive', name);
    const details = key && readDirectiveLine(rest, marker.length, isContainer);
    if (!details) {
      if (key) diagnostics.push({ offset: content, ...PROBLEMS.malformedDirective(marker) });
      else if (findKey(this.#claims, 'directive', name.toLowerCase())) {
        diagnostics.push({ offset: content, ...PROBLEMS.wrongCase(marker) });
      } else if (
        !findListed(this.#claims, 'directive', name) &&
        readDirectiveLine(rest, marker.length, isContainer)
      ) {
        this.#findings.unknown.push({ offset: content, kind: 'directive', name, written: marker });
      }
      if (!isContainer) this.#leafDirectives.push(undefined);
      // To the parser it is text, unless another plugin knows it. Either way it has a closing line of its own.
      this.#startBlock(depth, { kind: 'paragraph' });
      this.#noteLine('paragraph', content, line.end);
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
    const alert = readAlertLine(line.rest);
    if (!alert || quote?.kind !== 'quote' || !quote.isEmpty) return false;
    const { type: name, written, props, label } = alert;
    if (!findListed(this.#claims, 'alert', name)) {
      this.#findings.unknown.push({ offset: line.content, kind: 'alert', name, written });
    }
    const key = findKey(this.#claims, 'alert', name);
    if (!key) return false;
    this.#startBlock(depth, { kind: 'paragraph', followsAlertTitle: true });
    quote.alert = this.#addLabelledLine(line, { kind: 'alert', name, key, props }, label);
    return true;
  }

  /** Adds the piece that starts a line and, if the line has a label, the piece that follows that. */
  #addLabelledLine(
    { content, end }: LineCursor,
    fields: Pick<Piece, 'kind' | 'name' | 'key' | 'props'>,
    label: { start: number; end: number } | undefined,
  ): Piece {
    const opener: Piece = { ...fields, start: content, end, role: 'open', isBlock: true };
    this.#findings.pieces.push(opener);
    if (!label) return opener;
    opener.end = content + label.start;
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
    return opener;
  }

  /** In `.md`, takes a line of our tags or of comments, or one that starts a block of HTML. */
  #readHtml(line: LineCursor, depth: number, cut: number): boolean {
    const { content } = line;
    const items = this.#readTagLine(line);
    if (items) {
      this.#startBlock(depth);
      this.#takeTagLine(items);
      return true;
    }
    const { tag, text = line.rest } = this.#tagLines.readTag(content, this.#containers) ?? {};
    const isOurs = tag && this.#wouldTake(tag, line);
    const spelled = tag && !isOurs && !this.#claims.isUntrusted && spellAsHtml(tag, text, 0, true);
    // The line goes on to where such a tag ends.
    const whole = isOurs || spelled ? text : line.rest;
    this.#lineEnd = content + whole.length;
    const seen = spelled ? spelled.html + text.slice(spelled.length) : whole;
    const end = isOurs ? undefined : htmlBlockEnd(seen, this.#leaf?.kind === 'paragraph');
    if (end) {
      this.#startBlock(depth, { kind: 'html', end, cut });
      this.#addHtml(line, whole, seen);
    } else this.#addText(line, depth, whole);
    return true;
  }

  /** A line that opens a component ends a block of HTML, so that the component's children are Markdown. */
  #continueHtml(line: LineCursor, cut: number): void {
    const items = /^[<{]/.test(line.rest) ? this.#readTagLine(line) : undefined;
    const count = (role: Tag['role']): number => items?.filter(({ tag }) => tag?.role === role).length ?? 0;
    if (items && count('open') > count('close')) {
      this.#startBlock(this.#containers.length);
      const prefix = prefixFor(this.#containers);
      line.replacePrefix(`${prefix}\n${prefix}`);
      this.#resumesHtml = true;
      this.#takeTagLine(items);
      return;
    }
    line.cut(cut);
    // A comment or a prop may have blank lines.
    if (items) this.#lineEnd = this.#ahead.endOfLine(items.at(-1)!.end);
    const text =
      items?.length === 1 ? this.#tagLines.readTag(line.content, this.#containers)?.text : undefined;
    this.#addHtml(line, text ?? this.#source.slice(line.content, this.#lineEnd));
  }

  /** The tags and comments of a line that holds ours and nothing else. */
  #readTagLine(line: LineCursor): LineItem[] | undefined {
    if (this.#isMdx) return undefined;
    if (this.#mayHideLines) this.#flush();
    if (this.#inline.isVerbatim(line.content)) return undefined;
    return this.#tagLines.readLine(line.content, this.#containers, (tag) => this.#wouldTake(tag, line));
  }

  #takeTagLine(items: LineItem[]): void {
    const isInHtml = this.#resumesHtml;
    for (const [index, { tag, start, end }] of items.entries()) {
      const piece = tag ? this.#tags.add(tag, start) : commentPiece(start, end);
      if (!piece) continue;
      if (!tag) this.#findings.pieces.push(piece);
      if (!tag) this.#findings.verbatim.push(piece);
      piece.isBlock = index === 0;
      if (piece.role !== 'open') continue;
      this.#open({ kind: 'tag', opener: piece, isInHtml });
      this.#resumesHtml = false;
    }
    this.#lineEnd = this.#ahead.endOfLine(items.at(-1)!.end);
  }

  #wouldTake(tag: Tag, { content }: LineCursor): boolean {
    // The answer depends on the tags so far.
    if (tag.role === 'close' || tag.props.has('slot')) this.#flush();
    return this.#tags.wouldTake(tag) && !this.#inline.isHidden(content);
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
      else [at, end] = [close - 1, Math.max(end, this.#ahead.endOfLine(close))];
    }
    const text = source.slice(line.content, end);
    if (end === line.end && !/^(?:<[^>]*>|\{[^}]*\}|[ \t])*$/.test(text)) return false;
    this.#startBlock(depth);
    this.#lineEnd = end;
    this.#scanText(line.content, end);
    return true;
  }

  /** `seen` is the line as the parser will get it. */
  #addHtml(line: LineCursor, rest = line.rest, seen = rest): void {
    const { end } = this.#leaf as Leaf & { kind: 'html' };
    const { content } = line;
    const [marker, , , name = ''] = (end === 'blank line' && BLOCK_MARKER.exec(rest)) || [];
    if (marker && findKey(this.#claims, 'directive', name)) {
      this.#findings.diagnostics.push({ offset: content, ...PROBLEMS.directiveInHtml(marker) });
    }
    // Its closing line is text too, and must not close a directive around this block.
    if (marker?.startsWith(':::')) this.#open({ kind: 'directive', colons: /^:+/.exec(marker)![0].length });
    const skipped = marker?.length ?? 0;
    this.#addToPassage(content + skipped, rest.slice(skipped), true);
    if (end !== 'blank line' && end.test(seen)) this.#closeFrom(this.#containers.length);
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
      this.#noteLine('code', line.offsetAfter(4), line.end);
      this.#followsCode = true;
      return;
    } else {
      this.#startBlock(depth, { kind: 'paragraph' });
    }
    this.#addToPassage(line.content, text, false);
  }

  #addToPassage(start: number, text: string, isHtml: boolean): void {
    this.#noteLine(isHtml ? 'html' : 'paragraph', start, start + text.length);
    const passage = this.#passage;
    this.#mayHideLines ||= /<(?:!--|script|style|textarea|pre|code)/.test(text);
    if (!passage) {
      this.#passage = { start, text, isHtml };
      return;
    }
    const filler = '\n'.padEnd(this.#propStart - passage.start - passage.text.length, FILLER);
    passage.text += filler + this.#source.slice(this.#propStart, start).replace(/\S/g, FILLER) + text;
  }

  #noteLine(kind: Block['kind'], start: number, end: number): void {
    if (!this.#block) {
      const isInTag = this.#containers.some((open) => open.kind === 'tag');
      this.#block = { kind, lines: [], prefix: prefixFor(this.#containers), isInTag };
      this.#findings.blocks.push(this.#block);
    }
    this.#block.lines.push({ start, end });
  }

  #scanText(start: number, end: number): void {
    this.#inline.scan({ start, text: this.#source.slice(start, end), isHtml: false });
  }

  #flush(): void {
    const passage = this.#passage;
    const { pieces, diagnostics } = this.#findings;
    const before = pieces.length;
    if (passage) this.#inline.scan(passage);
    // Plain Markdown has always been so, but beside a component an author expects what MDX does.
    if (passage?.isHtml && (pieces.length > before || this.#containers.some(({ kind }) => kind === 'tag'))) {
      const at = findMarkdownInHtml(passage.text);
      if (at !== -1) diagnostics.push({ offset: passage.start + at, ...PROBLEMS.markdownInHtml });
    }
    this.#passage = undefined;
    this.#mayHideLines = false;
  }

  #open(container: Container): void {
    if (this.#containers.length < MOST_CONTAINERS) this.#containers.push(container);
  }

  /** Starts a block inside the first `depth` containers. */
  #startBlock(depth: number, leaf?: Leaf): void {
    this.#closeFrom(depth);
    this.#leaf = leaf;
    this.#followsCode = false;
    for (const container of this.#containers) if ('isEmpty' in container) container.isEmpty = false;
  }

  /** Ends the leaf, and all but the first `depth` containers. */
  #closeFrom(depth: number): void {
    this.#flush();
    this.#leaf = this.#block = undefined;
    for (const container of this.#containers.splice(depth)) {
      if (container.kind !== 'directive' || !container.opener) continue;
      const { colons, opener } = container;
      this.#findings.diagnostics.push({
        offset: opener.start,
        ...PROBLEMS.neverClosed(':'.repeat(colons) + opener.name, colons),
      });
    }
  }
}
