import { DIRECTIVE_NAME } from '../../shared/identifiers.ts';
import { findKey, type Claims } from '../claims.ts';
import { readBraces } from './attributes.ts';
import { expressionEnd, Pairs } from './code-in-text.ts';
import { PROBLEMS, unpairedTag } from './problems.ts';
import { commentPiece, type Findings, type Piece } from './findings.ts';
import { spellAsHtml } from './jsx-element.ts';
import { PARAGRAPH_END, type LookAhead } from './look-ahead.ts';
import { matchAt } from './reading-budget.ts';
import { readTag, TAG_START, type Tag, type TagPicker } from './tags.ts';
import { UnknownTags } from './unknown-tags.ts';

/** The text of a paragraph, a heading or a block of HTML, with `FILLER` for what its containers put before each line. */
export interface Passage {
  start: number;
  text: string;
  isHtml: boolean;
}

const MARKS = /[\\`<:{\]]|\bwww\./g;
const MARKER = new RegExp(String.raw`(:{3,}[ \t]*|::?)(${DIRECTIVE_NAME})`, 'uy');
/** What comes before the `://` or `www.` of `[text](https://…)` or `<https://…>`. */
const IN_DESTINATION = /(?:\]\(|<)[a-z]*$/i;
/** It may also be the text of a link, or fill a table's cell. */
const BARE_URL = /(?:(?!\][([])[^\s<`|])*/y;
/** `{frontmatter.title}`, the `{' '}` that Prettier writes into MDX, or a string in braces right after a tag. */
const MEANT_AS_EXPRESSION =
  /(?<!\{)\{(?:frontmatter[.[?]|getHeadings\(|['"] ['"]\})|(?<=>)\{(['"`])(?:(?!\1).)*\1\}/y;
/** Scripts that put no space before a word, so that a directive or a tag may follow one of their letters. */
const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar', 'Tibetan'];
const LETTER = String.raw`(?![${UNSPACED.map((script) => `\\p{scx=${script}}`).join('')}](?<!\p{sc=Inherited}))[\p{L}\p{M}\p{N}]`;
const INSIDE_WORD = new RegExp(`(?:${LETTER}|[=@])$`, 'u');

/** Finds the tags and the directives that stand within a line of text. */
export class InlineScanner {
  readonly unknownTags = new UnknownTags();
  readonly #ahead: LookAhead;
  readonly #claims: Claims;
  readonly #findings: Findings;
  /** Left out for MDX, whose parser reads the tags. */
  readonly #tags: TagPicker | undefined;
  /** The end of the last comment, `<script>` or the like. It may lie beyond the passage that it began in. */
  #hiddenUntil = 0;
  /** The last `<code>` or `<pre>` that the author typed. */
  #code = { start: 0, end: 0 };
  /** Where the last bare URL ends. */
  #urlEnd = -1;

  constructor(ahead: LookAhead, claims: Claims, findings: Findings, tags: TagPicker | undefined) {
    this.#ahead = ahead;
    this.#claims = claims;
    this.#findings = findings;
    this.#tags = tags;
  }

  isHidden(offset: number): boolean {
    return offset < this.#hiddenUntil;
  }

  /** It is hidden, or in a `<code>` or `<pre>` that the author typed. */
  isVerbatim(offset: number): boolean {
    return this.isHidden(offset) || offset < this.#code.end;
  }

  scan(passage: Passage): void {
    const { text, start, isHtml } = passage;
    if (text.search(MARKS) === -1) return;
    const pairs = new Pairs(text);
    /** The pieces that end the labels that are open, innermost last. */
    const labelEnds: Piece[] = [];
    const marks = new RegExp(MARKS);
    for (let mark; (mark = marks.exec(text));) {
      const at = mark.index;
      while (labelEnds.length > 0 && labelEnds.at(-1)!.start < start + at) labelEnds.pop();
      const labelEnd = labelEnds.at(-1);
      let next: number | undefined;
      if (labelEnd?.start === start + at) next = labelEnd.end - start;
      else if (mark[0] === '\\') next = isHtml ? undefined : at + 2;
      else if (mark[0] === '`') next = isHtml ? undefined : this.#codeSpan(passage, at, pairs);
      else if (mark[0] === '{') {
        next = this.#tags ? this.#braces(passage, at) : this.#expression(passage, at);
      } else if (mark[0] === '<') next = this.#tag(passage, at);
      else if (mark[0] === 'www.' || text.startsWith('://', at)) next = this.#url(passage, at);
      else if (mark[0] === ':') next = this.#directive(passage, at, pairs, labelEnds);
      // Nothing that starts in a label may run over its end.
      const limit = labelEnd && labelEnd.start > start + at ? labelEnd.start - start : Infinity;
      if (next !== undefined) marks.lastIndex = Math.min(next, limit);
    }
  }

  // Each of these is given the offset of a mark in the passage, and gives the offset at which to go on.

  #codeSpan({ text, start }: Passage, at: number, pairs: Pairs): number {
    const { length } = matchAt(/`+/y, text, at)![0];
    const end = pairs.codeSpanEnd(at, length);
    if (end !== undefined) this.#findings.verbatim.push({ start: start + at, end: start + end });
    return end ?? at + length;
  }

  #url({ text, start }: Passage, at: number): number {
    if (IN_DESTINATION.test(text.slice(Math.max(0, at - 20), at))) {
      return at + matchAt(/[^\s<`)>]*/y, text, at)![0].length;
    }
    const end = at + matchAt(BARE_URL, text, at)![0].length;
    this.#urlEnd = start + end;
    return end;
  }

  #expression({ text, start }: Passage, at: number): number {
    const end = expressionEnd(text, at) ?? text.length;
    if (text.startsWith('/*', at + 1)) this.#findings.verbatim.push({ start: start + at, end: start + end });
    return end;
  }

  /** In `.md`, a comment in braces is dropped, and any other braces are text. */
  #braces({ text, start }: Passage, at: number): number | undefined {
    if (matchAt(MEANT_AS_EXPRESSION, text, at) && !this.isHidden(start + at)) {
      this.#findings.diagnostics.push({ offset: start + at, ...PROBLEMS.expressionInText });
    }
    const end = this.isVerbatim(start + at) ? undefined : this.#ahead.commentEnd(start + at);
    if (end === undefined || end > start + text.length) return undefined;
    this.#findings.pieces.push(commentPiece(start + at, end));
    this.#findings.verbatim.push({ start: start + at, end });
    return end - start;
  }

  #tag(passage: Passage, at: number): number | undefined {
    const { text, start } = passage;
    const offset = start + at;
    if (!this.#tags) return at + (matchAt(/<\p{L}(?:"[^"\n]*"|[^<>{"])*/uy, text, at)?.[0].length ?? 1);
    if (this.isHidden(offset)) return undefined;
    if (text.startsWith('<!--', at)) {
      const end = this.#hide(this.#findEnd('-->', passage, offset + 2), offset);
      return end && end - start;
    }

    const tag = readTag(text, at, this.#claims.frontmatter);
    const isGlued = /[\p{L}\p{N}_]/u.test(text[at - 1] ?? '');
    const isInCode = offset < this.#code.end;
    if (!tag) {
      const name = matchAt(TAG_START, text, at)?.[2];
      const isMeant = name && !isGlued && !isInCode && this.#tags.isKnown(name);
      if (isMeant) this.#findings.diagnostics.push({ offset, ...PROBLEMS.malformedTag(name) });
      return undefined;
    }
    if (isInCode && this.#tags.isKnown(tag.name) && !this.#isPairedInCode(tag, offset)) {
      if (!isGlued) this.#findings.diagnostics.push({ offset, ...unpairedTag(tag) });
      return at + tag.length;
    }
    const piece = this.#tags.add(tag, offset, isGlued);
    if (!piece) return at + (isInCode ? tag.length : this.#otherTag(tag, passage, at, isGlued));
    if (offset === this.#urlEnd) piece.followsUrl = true;
    return at + tag.length;
  }

  /** In `<code><Box></code>`, the tag is a sample and must not take the closing tag of a real one. */
  #isPairedInCode({ name, role }: Tag, offset: number): boolean {
    if (role === 'open') return this.#ahead.next(`</${name}`, offset) < this.#code.end;
    return role === 'whole' || (this.#tags!.openerOf(name)?.start ?? -1) > this.#code.start;
  }

  /** Takes a tag that is not ours, and gives the length that it has read. */
  #otherTag(tag: Tag, passage: Passage, at: number, isGlued: boolean): number {
    const { text, start, isHtml } = passage;
    const { name, role } = tag;
    const offset = start + at;
    const { edits, diagnostics } = this.#findings;
    if (/^\p{Lu}/u.test(name)) this.unknownTags.add(tag, offset, isGlued);
    if (role === 'open' && /^(?:script|style|textarea)$/.test(name)) {
      this.#hide(this.#findEnd(`</${name}>`, passage, offset), offset);
    } else if (role === 'open' && /^(?:pre|code)$/.test(name)) {
      this.#code = { start: offset, end: this.#findEnd(`</${name}>`, passage, offset) ?? 0 };
    }
    const startsLine = at === 0 || (!isHtml && /[\n\uFEFF]/.test(text[at - 1]!));
    const spelled = !this.#claims.isUntrusted && spellAsHtml(tag, text, at, startsLine);
    if (spelled) edits.push({ start: offset, end: offset + spelled.length, text: spelled.html });
    const template = !spelled && this.isHidden(offset) && matchAt(/\s*(?=\{\s*`)/y, text, at + tag.length);
    if (template) {
      diagnostics.push({ offset: offset + tag.length + template[0].length, ...PROBLEMS.expressionInText });
    }
    return (spelled || tag).length;
  }

  /** Where a comment or an element ends. In prose that must be in the same paragraph, or it is only being named. */
  #findEnd(ending: string, { isHtml }: Passage, from: number): number | undefined {
    const end = this.#ahead.next(ending, from);
    if (end === Infinity) return undefined;
    return isHtml || end < this.#ahead.next(PARAGRAPH_END, from) ? end : undefined;
  }

  #hide(end: number | undefined, start: number): number | undefined {
    if (end === undefined) return undefined;
    this.#findings.verbatim.push({ start, end });
    return (this.#hiddenUntil = end);
  }

  #directive(passage: Passage, at: number, pairs: Pairs, labelEnds: Piece[]): number {
    const { text, start, isHtml } = passage;
    const [marker, colons, name] = matchAt(MARKER, text, at) ?? [];
    if (!marker || !name) return at + matchAt(/:+/y, text, at)![0].length;
    const key = findKey(this.#claims, 'directive', name);
    const offset = start + at;
    const nameEnd = at + marker.length;
    const [before, after] = [text.slice(Math.max(0, at - 2), at), text.slice(nameEnd, nameEnd + 4)];
    if (!key || (INSIDE_WORD.test(before) && colons!.length < 3)) return nameEnd;

    const { diagnostics } = this.#findings;
    const hasDetails = /^[[{]/.test(after);
    if (isHtml) {
      const isMeant = (hasDetails || colons !== ':') && !this.isVerbatim(offset);
      if (isMeant) diagnostics.push({ offset, ...PROBLEMS.directiveInHtml(marker) });
      return nameEnd;
    }
    if (colons !== ':') {
      if (!this.isVerbatim(offset)) diagnostics.push({ offset, ...PROBLEMS.malformedDirective(marker) });
      return nameEnd;
    }
    // `:name:` is an emoji, `/users/:name` is a path, and `[:name]` may be the label of a link.
    const isOther =
      /^(?::|[_-]+[\p{L}\p{N}])/u.test(after) ||
      (before.endsWith('/') && !hasDetails) ||
      (before.endsWith('[') && after.startsWith(']'));
    return isOther ? nameEnd : this.#textDirective(passage, at, { name, key }, pairs, labelEnds);
  }

  /** Takes a `:name`, with its `[label]` and its `{attributes}` if it has them. */
  #textDirective(
    { text, start }: Passage,
    at: number,
    { name, key }: Pick<Piece, 'name' | 'key'>,
    pairs: Pairs,
    labelEnds: Piece[],
  ): number {
    const { pieces, diagnostics } = this.#findings;
    const [offset, nameEnd] = [start + at, at + 1 + name.length];
    const bracket = text[nameEnd] === '[' ? pairs.closingBracket(nameEnd) : undefined;
    const bracesStart = bracket === undefined ? nameEnd : bracket + 1;
    const braces = readBraces(text, bracesStart);
    const isUnclosed = text[bracesStart] === '{' || (bracket === undefined && text[nameEnd] === '[');
    if (!braces && isUnclosed) {
      diagnostics.push({ offset, ...PROBLEMS.brokenLabel(`:${name}`) });
    }
    const end = start + (braces?.end ?? bracesStart);
    const props = braces?.props ?? new Map<string, unknown>();
    const whole: Piece = {
      start: offset,
      end,
      kind: 'text',
      role: 'whole',
      name,
      key,
      props,
      isBlock: false,
    };
    if (bracket === undefined) {
      pieces.push(whole);
      return end - start;
    }
    const opener: Piece = { ...whole, role: 'open', end: start + nameEnd + 1 };
    const labelEnd: Piece = { ...whole, kind: 'label', role: 'close', start: start + bracket, opener };
    pieces.push(opener, labelEnd);
    labelEnds.push(labelEnd);
    return nameEnd + 1;
  }
}
