import { VOID_ELEMENT } from '../../shared/html.ts';
import type { Block, Findings, Piece } from '../../syntax/scan/findings.ts';
import { readCodeInBraces } from '../../syntax/scan/jsx-element.ts';
import { matchAt } from '../../syntax/scan/reading-budget.ts';
import { readTag, type Tag } from '../../syntax/scan/tags.ts';

/**
 * A stretch of a block, as CommonMark reads it. `raw` is a whole `<script>`, `<style>`, `<pre>` or `<textarea>`, and
 * `ours` is what this package reads as MDX does.
 */
export type TextRun = { start: number; end: number; text: string } & (
  { kind: 'text' | 'comment' | 'raw' | 'ours' | 'code' } | { kind: 'tag'; tag: Tag }
);

const WHOLE = /<!--[^]*?-->|<(script|style|pre|textarea)\b[^]*?<\/\1>/y;
const DEPTH_CHANGE = { open: 1, whole: 0, close: -1 };

/** Splits a paragraph, a heading or a block of HTML. In a run's text, spaces stand for the `>` of a quote. */
export function runsOf(source: string, { kind, lines }: Block, { pieces, verbatim }: Findings): TextRun[] {
  const from = lines[0]!.start;
  const text = lines.reduce(
    (done, { start, end }) =>
      done + source.slice(from + done.length, start).replaceAll('>', ' ') + source.slice(start, end),
    '',
  );
  const runAt = (at: number): { length: number; kind: TextRun['kind']; tag?: Tag } => {
    const startsHere = ({ start }: { start: number }): boolean => start === from + at;
    const piece = pieces.find(startsHere);
    if (piece) return { kind: 'ours', length: piece.end - piece.start };
    const span = text[at] === '`' && verbatim.find(startsHere);
    if (span) return { kind: 'code', length: span.end - span.start };
    const tag = text[at] === '<' && !text.endsWith('](', at) ? readTag(text, at) : undefined;
    const code = tag && readCodeInBraces(tag.name, text, at + tag.length);
    if (code) return { kind: 'ours', length: code.end - at };
    const whole = matchAt(WHOLE, text, at);
    if (whole && !whole[1]) return { kind: 'comment', length: whole[0].length };
    // In a paragraph, what stands between the tags of a `<pre>` is still Markdown.
    if (whole && kind === 'html') return { kind: 'raw', length: whole[0].length };
    if (tag) return { kind: 'tag', length: tag.length, tag };
    const plain = kind === 'html' ? /^[^][^<{]*/ : /^(?:\\[^]|[^])[^\\<`:{\]]*/;
    return { kind: 'text', length: plain.exec(text.slice(at))![0].length };
  };

  const runs: TextRun[] = [];
  for (let at = 0; at < text.length;) {
    const { length, ...run } = runAt(at);
    const start = run.kind === 'text' && runs.at(-1)?.kind === 'text' ? runs.pop()!.start : from + at;
    at += length;
    runs.push({ ...run, start, end: from + at, text: text.slice(start - from, at) } as TextRun);
  }
  return runs;
}

/** The texts in a block of HTML that MDX would read as Markdown, or put in a paragraph. */
export function textsThatMdxChanges(runs: TextRun[]): TextRun[] {
  const depths = depthsOf(runs);
  return runs.filter((run, index) => {
    if (run.kind !== 'text' || !run.text.trim()) return false;
    if (/[\n`*_[\\{<'"~]|--|\.\.\.|https?:|www\./.test(run.text)) return true;
    // It is safe in an element that opens and closes on its line.
    const isBreak = (other: TextRun): boolean => other.kind === 'text' && other.text.includes('\n');
    const lineStart = runs.slice(0, index).findLastIndex(isBreak);
    const after = runs.slice(index).findIndex(isBreak);
    const base = depths[lineStart] ?? 0;
    return depths[index]! <= base || depths.at(after === -1 ? -1 : index + after) !== base;
  });
}

/** Whether a paragraph holds nothing but typed elements, which MDX takes out of it. */
export function holdsOnlyElements(runs: TextRun[]): boolean {
  const depths = depthsOf(runs);
  const isOutside = ({ kind, text }: TextRun, index: number): boolean =>
    (kind === 'text' || kind === 'code') && depths[index] === 0 && text.trim() !== '';
  return runs[0]?.kind === 'tag' && depths.at(-1) === 0 && !runs.some(isOutside);
}

/** The elements with a `slot` that share their paragraph with text. MDX leaves them there, so they fill no slot. */
export function slotsBesideText(runs: TextRun[], { pieces }: Findings): { start: number; end: number }[] {
  const slots: { start: number; end: number }[] = [];
  let [depth, hasText] = [0, false];
  let outermost: Piece | undefined;
  for (const run of runs) {
    hasText ||= depth === 0 && (run.kind === 'text' || run.kind === 'code') && run.text.trim() !== '';
    const piece = run.kind === 'ours' && pieces.find(({ start }) => start === run.start);
    if (!piece || piece.kind !== 'tag') continue;
    if (depth === 0) outermost = piece;
    depth += DEPTH_CHANGE[piece.role];
    if (depth === 0 && outermost?.fillsSlot) slots.push({ start: outermost.start, end: piece.end });
  }
  return hasText ? slots : [];
}

/** How many elements are open after each run. */
function depthsOf(runs: TextRun[]): number[] {
  let depth = 0;
  return runs.map((run) => {
    if (run.kind === 'tag' && !VOID_ELEMENT.test(run.tag.name)) {
      depth += DEPTH_CHANGE[run.tag.role];
    }
    return depth;
  });
}
