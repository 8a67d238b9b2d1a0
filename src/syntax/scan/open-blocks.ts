import type { Claims } from '../claims.ts';
import { openerOf, prefixFor, type Container } from './containers.ts';
import { MAX_INDENT } from './dedent.ts';
import { PROBLEMS } from './problems.ts';
import { FILLER, type Block, type Findings, type Piece } from './findings.ts';
import { findMarkdownInHtml } from './html-blocks.ts';
import { InlineScanner, type Passage } from './inline-scanner.ts';
import { LineCursor } from './line-cursor.ts';
import { LookAhead } from './look-ahead.ts';
import { TagPicker } from './tags.ts';

/** The block that the last line was in, if the next line may go on with it. */
export type Leaf =
  /** The parser takes the title of an alert for a heading, so the line after it needs help. */
  | { kind: 'paragraph'; followsAlertTitle?: boolean }
  /** `cut` is the indent that the parser is not to see on any of its lines. */
  | { kind: 'fence'; marker: string; cut: number }
  | { kind: 'html'; end: RegExp | 'blank line'; cut: number }
  | { kind: 'esm' };

/** This keeps the cost linear where nothing is ever closed. */
export const MOST_CONTAINERS = 200;

/** The blocks that are open at a line. The text of each goes to the inline scanner as the block ends. */
export class OpenBlocks {
  readonly findings: Findings = {
    pieces: [],
    edits: [],
    diagnostics: [],
    verbatim: [],
    blocks: [],
    unknown: [],
  };
  readonly tags: TagPicker;
  readonly inline: InlineScanner;
  /** A line that is indented more is code. MDX has no indented code. */
  readonly maxIndent: number;
  /** Outermost first. */
  containers: Container[] = [];
  leaf: Leaf | undefined;
  /** The last line with text was indented code. */
  followsCode = false;
  readonly #source: string;
  #block: Block | undefined;
  /** The text that the inline scanner has not seen yet. */
  #passage: Passage | undefined;
  /** It may have the start of a comment, a `<script>` or the like, which hides the lines below. */
  #mayHideLines = false;

  constructor(source: string, isMdx: boolean, claims: Claims, ahead: LookAhead) {
    const innermostDirective = (): Piece | undefined =>
      this.containers
        .map((open) => (open.kind === 'tag' ? undefined : openerOf(open)))
        .findLast((piece) => piece && !claims.syntax.get(piece.key!)!.isElement);
    this.#source = source;
    this.maxIndent = isMdx ? Infinity : MAX_INDENT;
    this.tags = new TagPicker(claims.tags, this.findings, innermostDirective);
    this.inline = new InlineScanner(ahead, claims, this.findings, isMdx ? undefined : this.tags);
  }

  get isInTag(): boolean {
    return this.containers.some(({ kind }) => kind === 'tag');
  }

  /** Whether an offset is in a comment, a `<script>` or typed code, which may have begun on a line above. */
  isVerbatim(offset: number): boolean {
    if (this.#mayHideLines) this.flush();
    return this.inline.isVerbatim(offset);
  }

  /** Starts a block inside the first `depth` containers. */
  startBlock(depth: number, leaf?: Leaf): void {
    this.closeFrom(depth);
    this.leaf = leaf;
    this.followsCode = false;
    for (const container of this.containers) if ('isEmpty' in container) container.isEmpty = false;
  }

  /** Ends the leaf, and all but the first `depth` containers. */
  closeFrom(depth: number): void {
    this.flush();
    this.leaf = this.#block = undefined;
    for (const container of this.containers.splice(depth)) {
      if (container.kind !== 'directive' || !container.opener) continue;
      const { colons, opener } = container;
      this.findings.diagnostics.push({
        offset: opener.start,
        ...PROBLEMS.neverClosed(':'.repeat(colons) + opener.name, colons),
      });
    }
  }

  open(container: Container): void {
    if (this.containers.length < MOST_CONTAINERS) this.containers.push(container);
  }

  /** Takes a line of a paragraph, or of indented code. */
  addText(line: LineCursor, depth: number, text = line.rest): void {
    const leaf = this.leaf;
    if (leaf?.kind === 'paragraph') {
      if (leaf.followsAlertTitle) line.replacePrefix(prefixFor(this.containers));
      this.leaf = { kind: 'paragraph' };
    } else if (line.indent > this.maxIndent) {
      this.startBlock(depth);
      this.findings.verbatim.push({ start: line.offset, end: line.end });
      this.noteLine('code', line.offsetAfter(4), line.end);
      this.followsCode = true;
      return;
    } else {
      this.startBlock(depth, { kind: 'paragraph' });
    }
    this.addToPassage(line, line.content, text, false);
  }

  addToPassage({ propStart }: LineCursor, start: number, text: string, isHtml: boolean): void {
    this.noteLine(isHtml ? 'html' : 'paragraph', start, start + text.length);
    const passage = this.#passage;
    this.#mayHideLines ||= /<(?:!--|script|style|textarea|pre|code)/.test(text);
    if (!passage) {
      this.#passage = { start, text, isHtml };
      return;
    }
    const filler = '\n'.padEnd(propStart - passage.start - passage.text.length, FILLER);
    passage.text += filler + this.#source.slice(propStart, start).replace(/\S/g, FILLER) + text;
  }

  /** Adds a line to the `blocks` of the findings. */
  noteLine(kind: Block['kind'], start: number, end: number): void {
    if (!this.#block) {
      this.#block = { kind, lines: [], prefix: prefixFor(this.containers), isInTag: this.isInTag };
      this.findings.blocks.push(this.#block);
    }
    this.#block.lines.push({ start, end });
  }

  scanText(start: number, end: number): void {
    this.inline.scan({ start, text: this.#source.slice(start, end), isHtml: false });
  }

  /** Has the inline scanner read the text so far. */
  flush(): void {
    const passage = this.#passage;
    const { pieces, diagnostics } = this.findings;
    const before = pieces.length;
    if (passage) this.inline.scan(passage);
    // Plain Markdown has always been so, but beside a component an author expects what MDX does.
    if (passage?.isHtml && (pieces.length > before || this.isInTag)) {
      const at = findMarkdownInHtml(passage.text);
      if (at !== -1) diagnostics.push({ offset: passage.start + at, ...PROBLEMS.markdownInHtml });
    }
    this.#passage = undefined;
    this.#mayHideLines = false;
  }
}
