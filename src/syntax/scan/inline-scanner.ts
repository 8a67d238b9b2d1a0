import { DIRECTIVE_NAME } from '../../shared/identifiers.ts';
import { findKey, type Claims } from '../claims.ts';
import { matchAt, readBraces } from './attributes.ts';
import { expressionEnd, Pairs } from './code-in-text.ts';
import type { Findings, Piece } from './findings.ts';
import { brokenLabel, directiveInHtml, malformedDirective, malformedTag } from './problems.ts';
import { readTag, TAG_START, type TagPicker } from './tags.ts';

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
/** Elements whose content is shown or run as it is. */
const VERBATIM_ELEMENT = /^(?:script|style|textarea|pre|code)$/;
/** Chinese and Japanese put no space between words, so a directive may follow one of their letters. */
const INSIDE_WORD = /(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}\p{N}=@]$/u;

/** Finds the tags and the directives that stand within a line of text. */
export class InlineScanner {
  readonly #source: string;
  readonly #claims: Claims;
  readonly #findings: Findings;
  /** Left out for MDX, whose parser reads the tags. */
  readonly #tags: TagPicker | undefined;
  /** The end of the last comment, `<pre>` or the like. It may lie beyond the passage that it began in. */
  #hiddenUntil = 0;
  /** Where the last bare URL ends. */
  #urlEnd = -1;
  /** Endings such as `-->` that the rest of the source does not have. */
  readonly #absent = new Set<string>();

  constructor(source: string, claims: Claims, findings: Findings, tags: TagPicker | undefined) {
    this.#source = source;
    this.#claims = claims;
    this.#findings = findings;
    this.#tags = tags;
  }

  isHidden(offset: number): boolean {
    return offset < this.#hiddenUntil;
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
      else if (mark[0] === '{') next = this.#tags ? undefined : this.#expression(passage, at);
      else if (mark[0] === '<') next = this.#tag(passage, at);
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

  #tag({ text, start }: Passage, at: number): number | undefined {
    const offset = start + at;
    if (!this.#tags) return at + (matchAt(/<\p{L}(?:"[^"\n]*"|[^<>{"])*/uy, text, at)?.[0].length ?? 1);
    if (this.isHidden(offset)) return undefined;
    if (text.startsWith('<!--', at)) {
      return this.#hideUntil('-->', offset) ? this.#hiddenUntil - start : undefined;
    }

    const tag = readTag(text, at);
    const isGlued = /[\p{L}\p{N}_]/u.test(text[at - 1] ?? '');
    if (!tag) {
      const name = matchAt(TAG_START, text, at)?.[2];
      const isMeant = name && !isGlued && this.#tags.isKnown(name);
      if (isMeant) this.#findings.problems.push(malformedTag(offset, name));
      return undefined;
    }
    const piece = this.#tags.add(tag, offset, isGlued);
    if (piece && offset === this.#urlEnd) piece.followsUrl = true;
    const { otherTags } = this.#findings;
    if (!piece && !isGlued && /^\p{Lu}/u.test(tag.name) && !otherTags.has(tag.name)) {
      otherTags.set(tag.name, offset);
    }
    if (!piece && tag.role === 'open' && VERBATIM_ELEMENT.test(tag.name)) {
      this.#hideUntil(`</${tag.name}>`, offset);
    }
    return at + tag.length;
  }

  #hideUntil(ending: string, start: number): boolean {
    const end = this.#absent.has(ending) ? -1 : this.#source.indexOf(ending, start);
    if (end === -1) {
      this.#absent.add(ending);
      return false;
    }
    this.#hiddenUntil = end;
    this.#findings.verbatim.push({ start, end });
    return true;
  }

  #directive({ text, start, isHtml }: Passage, at: number, pairs: Pairs, labelEnds: Piece[]): number {
    const [marker, colons, name] = matchAt(MARKER, text, at) ?? [];
    if (!marker || !name) return at + matchAt(/:+/y, text, at)![0].length;
    const key = findKey(this.#claims, 'directive', name);
    const offset = start + at;
    const nameEnd = at + marker.length;
    const [before, after] = [text.slice(Math.max(0, at - 2), at), text.slice(nameEnd, nameEnd + 4)];
    if (!key || (INSIDE_WORD.test(before) && colons!.length < 3)) return nameEnd;

    const { pieces, problems } = this.#findings;
    const hasDetails = /^[[{]/.test(after);
    if (isHtml) {
      const isMeant = (hasDetails || colons !== ':') && !this.isHidden(offset);
      if (isMeant) problems.push(directiveInHtml(offset, marker));
      return nameEnd;
    }
    if (colons !== ':') {
      if (!this.isHidden(offset)) problems.push(malformedDirective(offset, marker));
      return nameEnd;
    }
    // `:name:` is an emoji, `/users/:name` is a path, and `[:name]` may be the label of a link.
    const isOther =
      /^(?::|[_-]+[\p{L}\p{N}])/u.test(after) ||
      (before.endsWith('/') && !hasDetails) ||
      (before.endsWith('[') && after.startsWith(']'));
    if (isOther) return nameEnd;

    const bracket = after.startsWith('[') ? pairs.closingBracket(nameEnd) : undefined;
    const bracesStart = bracket === undefined ? nameEnd : bracket + 1;
    const braces = readBraces(text, bracesStart);
    if (!braces && (bracket === undefined ? hasDetails : text[bracesStart] === '{')) {
      problems.push(brokenLabel(offset, marker));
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
