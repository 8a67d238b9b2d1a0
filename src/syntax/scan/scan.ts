import type { Claims } from '../claims.ts';
import { expressionEnd } from './code-in-text.ts';
import {
  findDirective,
  matchContainers,
  openContainer,
  openerOf,
  prefixFor,
  THEMATIC_BREAK,
} from './containers.ts';
import { dedent } from './dedent.ts';
import { PROBLEMS } from './problems.ts';
import { DirectiveLines } from './directive-lines.ts';
import type { Findings } from './findings.ts';
import { HtmlLines } from './html-lines.ts';
import { LineCursor } from './line-cursor.ts';
import { LookAhead } from './look-ahead.ts';
import { MOST_CONTAINERS, OpenBlocks } from './open-blocks.ts';
import { withBudget } from './reading-budget.ts';
import { PROP_INDENT } from './tag-lines.ts';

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

const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,})/;
const IMPORT = /^import (?:[\w$*{][^'"]* from )?['"][^'"]+['"];?\s*$|^import \{\s*$/;

/** Goes through a text line by line, and hands each line to what reads its kind. */
class BlockScanner {
  readonly #source: string;
  readonly #claims: Claims;
  readonly #ahead: LookAhead;
  readonly #blocks: OpenBlocks;
  readonly #directives: DirectiveLines;
  /** Left out for MDX, whose parser reads the tags. */
  readonly #html: HtmlLines | undefined;
  #hasOpenExpression = false;

  constructor(source: string, format: Format, claims: Claims) {
    this.#source = source;
    this.#claims = claims;
    this.#ahead = new LookAhead(source);
    this.#blocks = new OpenBlocks(source, format === 'mdx', claims, this.#ahead);
    this.#directives = new DirectiveLines(this.#blocks, claims);
    this.#html = format === 'md' ? new HtmlLines(source, this.#blocks, claims, this.#ahead) : undefined;
  }

  run(from: number): Findings {
    const source = this.#source;
    const { findings, tags, inline } = this.#blocks;
    for (let start = source[from] === '\uFEFF' ? from + 1 : from; start < source.length;) {
      const line = new LineCursor(source, start, this.#ahead.endOfLine(start));
      this.#readLine(line);
      const { edit, reach } = line;
      if (edit) findings.edits.push(edit);
      start = reach + (source.startsWith('\r\n', reach) ? 2 : 1);
    }
    this.#blocks.closeFrom(0);
    const pieces = findings.pieces.filter((piece) => !tags.isTypeArgument(piece));
    const unknown = [...findings.unknown, ...inline.unknownTags.list()];
    return {
      ...findings,
      pieces: pieces.toSorted((a, b) => a.start - b.start || a.end - b.end),
      unknown: unknown.toSorted((a, b) => a.offset - b.offset),
    };
  }

  #readLine(line: LineCursor): void {
    const blocks = this.#blocks;
    // A closing tag in the midst of a line has ended its container.
    blocks.containers = blocks.containers.filter(
      (open) => open.kind !== 'tag' || !blocks.tags.isClosed(open.opener),
    );
    const depth = matchContainers(blocks.containers, line, blocks.maxIndent);
    const isInside = depth === blocks.containers.length;
    line.propStart = line.offsetAfter(PROP_INDENT);
    if (isInside && this.#continuesVerbatim(line)) return;
    if (line.isBlank) return this.#readBlank(depth);
    if (this.#readCloser(line, depth)) return;
    if (isInside && blocks.leaf?.kind === 'html') this.#html!.continueHtml(line, blocks.leaf.cut);
    else this.#readBlocks(line, depth);
  }

  #readBlank(depth: number): void {
    this.#blocks.closeFrom(depth);
    if (this.#html) this.#html.resumesHtml = false;
  }

  /** Opens each quote and list item that a line starts, and takes the rest. `matched` containers go on from above. */
  #readBlocks(line: LineCursor, matched: number): void {
    const blocks = this.#blocks;
    const { maxIndent } = blocks;
    for (let depth = matched; ;) {
      if (line.isBlank) return this.#readBlank(depth);
      const cut = this.#dedent(line, depth);
      const interrupts = blocks.leaf?.kind === 'paragraph' && depth === blocks.containers.length;
      const isUnderline = interrupts && line.indent <= maxIndent && /^(?:-+|=+)[ \t]*$/.test(line.rest);
      if (isUnderline) return blocks.closeFrom(depth);
      const container = depth < 2 * MOST_CONTAINERS && openContainer(line, maxIndent, interrupts, cut);
      if (!container) {
        if (line.indent > maxIndent || !this.#readBlockStart(line, depth, cut)) blocks.addText(line, depth);
        return;
      }
      blocks.startBlock(depth);
      depth = blocks.containers.push(container);
    }
  }

  #dedent(line: LineCursor, depth: number): number {
    if (!this.#html) return 0;
    const { containers, leaf, followsCode, tags, findings } = this.#blocks;
    return dedent(line, {
      containers: containers.slice(0, depth),
      inParagraph: leaf?.kind === 'paragraph',
      followsCode,
      resumesHtml: this.#html.resumesHtml,
      claims: this.#claims,
      tags,
      diagnostics: findings.diagnostics,
    });
  }

  /** Takes a line of a fence, of ESM, or of HTML such as `<pre>` that has an end of its own. */
  #continuesVerbatim(line: LineCursor): boolean {
    const blocks = this.#blocks;
    const { leaf, findings } = blocks;
    if (leaf?.kind === 'html' && leaf.end !== 'blank line') {
      line.cut(leaf.cut);
      this.#html!.addHtml(line);
      return true;
    }
    if (leaf?.kind !== 'fence') return leaf?.kind === 'esm' && !line.isBlank;
    findings.verbatim.push({ start: line.offset, end: line.end });
    blocks.noteLine('fence', line.offset, line.end);
    const { rest } = line;
    line.cut(leaf.cut);
    if (!rest.startsWith(leaf.marker) || !/^(?:`+|~+)[ \t]*$/.test(rest)) return true;
    if (line.indent <= blocks.maxIndent) blocks.leaf = undefined;
    else if (blocks.isInTag) {
      findings.diagnostics.push({ offset: line.content, ...PROBLEMS.indentedFenceEnd });
    }
    return true;
  }

  /** Takes a line that closes a directive, or a tag that had a line to itself. */
  #readCloser(line: LineCursor, depth: number): boolean {
    const blocks = this.#blocks;
    const { rest, content } = line;
    const colons = /^(:{3,})\s*$/.exec(rest)?.[1]?.length;
    const tags = rest.startsWith('</') ? this.#html?.readTags(line) : undefined;
    if (!colons && !tags) return false;
    // A closer may be indented into a list item, as formatters do, but it cannot reach out of a quote.
    const matched = blocks.containers.slice(0, depth);
    const floor = matched.findLastIndex(({ kind }) => kind === 'quote') + 1;
    const opener = tags && blocks.tags.openerOf(tags[0]!.tag!.name);
    const found = colons
      ? findDirective(matched.slice(floor), colons)
      : matched.slice(floor).findLastIndex((open) => open.kind === 'tag' && open.opener === opener);
    if (found === -1) return false;

    const endsHtml = blocks.leaf?.kind === 'html' && depth === blocks.containers.length;
    blocks.closeFrom(floor + found + 1);
    const container = blocks.containers.pop()!;
    const piece = openerOf(container);
    // The closer of a directive that is not ours stays as it is.
    if (!piece) return false;

    // To the parser, only a blank line ends a block of HTML.
    const prefix = prefixFor(blocks.containers);
    line.replacePrefix(endsHtml ? `${prefix}\n${prefix}` : prefix);
    blocks.followsCode = false;
    if (tags) {
      this.#html!.resumesHtml = container.kind === 'tag' && container.isInHtml;
      this.#html!.takeTags(line, tags);
    } else {
      blocks.findings.pieces.push({ ...piece, start: content, end: line.end, role: 'close', opener: piece });
    }
    return true;
  }

  /** Takes a line that starts any block but a paragraph or indented code. */
  #readBlockStart(line: LineCursor, depth: number, cut: number): boolean {
    const blocks = this.#blocks;
    const { rest, content } = line;
    const inParagraph = blocks.leaf?.kind === 'paragraph';
    const marker = FENCE.exec(rest)?.[0];
    if (marker) {
      blocks.startBlock(depth, { kind: 'fence', marker, cut });
      blocks.findings.verbatim.push({ start: content, end: line.end });
      blocks.noteLine('fence', line.offset, line.end);
    } else if (/^#{1,6}(?:[ \t]|$)/.test(rest) || THEMATIC_BREAK.test(rest)) {
      blocks.startBlock(depth);
      blocks.noteLine('line', content, line.end);
      blocks.scanText(content, line.end);
    } else if (rest.startsWith('::')) {
      return this.#directives.readDirective(line, depth);
    } else if (rest.startsWith('[!')) {
      return this.#directives.readAlert(line, depth);
    } else if (this.#html) {
      if (!inParagraph && depth === 0 && IMPORT.test(rest)) {
        blocks.findings.diagnostics.push({ offset: content, ...PROBLEMS.importLine });
      }
      if (!/^[<{]/.test(rest)) return false;
      this.#html.read(line, depth, cut);
    } else if (!inParagraph && content === line.start && /^(?:import|export)\s/.test(rest)) {
      blocks.startBlock(depth, { kind: 'esm' });
    } else {
      return /^(?:[<{]|[\w:-]+=\{)/.test(rest) && this.#readJsx(line, depth);
    }
    return true;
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
    this.#blocks.startBlock(depth);
    line.reach = end;
    this.#blocks.scanText(line.content, end);
    return true;
  }
}
