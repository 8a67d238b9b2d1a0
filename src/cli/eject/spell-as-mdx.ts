import { bodyStartOf } from '../../plan/skim-document.ts';
import { applyEdits, insertion, type TextEdit } from '../../shared/text.ts';
import type { Claims } from '../../syntax/claims.ts';
import { decodeAttribute } from '../../syntax/scan/attributes.ts';
import type { Block, Findings } from '../../syntax/scan/findings.ts';
import { scan } from '../../syntax/scan/scan.ts';
import {
  holdsOnlyElements,
  runsOf,
  slotsBesideText,
  textsThatMdxChanges,
  type TextRun,
} from './read-blocks.ts';
import { prefixAt, printProps } from './syntax-to-tags.ts';

export interface Spelling {
  claims: Claims;
  lineEnd: string;
  /** Leave `$…$` alone, for a site whose plugins read it as maths. */
  keepsMaths: boolean;
  /** Prose to leave alone, such as the `{icon="heart"}` of a directive that a plugin reads. */
  kept?: { start: number; end: number }[];
}

/** Rewrites what MDX would read otherwise than CommonMark does: braces, `<`, comments, HTML, slots and indented code. */
export function spellAsMdx(source: string, spelling: Spelling): string {
  const findings = scan(source, bodyStartOf(source), 'md', spelling.claims);
  const edits = findings.blocks.flatMap((block) =>
    block.kind === 'fence' || block.kind === 'code' ? [] : blockEdits(source, block, findings, spelling),
  );
  const { blocks } = findings;
  return applyEdits(source, [
    ...endParagraphs(source, blocks, spelling.lineEnd),
    ...edits,
    ...fenceIndentedCode(source, blocks, spelling.lineEnd),
  ]);
}

/** A line such as `<h1>Title</h1>` ends the paragraph above it. In MDX, that takes a blank line. */
function endParagraphs(source: string, blocks: Block[], lineEnd: string): TextEdit[] {
  return blocks.flatMap(({ kind, lines, prefix }, index) => {
    const above = blocks[index - 1];
    if (kind !== 'html' || above?.kind !== 'paragraph') return [];
    const { start } = lines[0]!;
    const gap = source.slice(above.lines.at(-1)!.end, start);
    return gap === lineEnd + prefix ? insertion(start, lineEnd + prefix) : [];
  });
}

function blockEdits(source: string, block: Block, findings: Findings, spelling: Spelling): TextEdit[] {
  const { lineEnd } = spelling;
  const runs = runsOf(source, block, findings);
  const { start } = block.lines[0]!;
  // MDX takes a paragraph that starts with one of these words for code.
  const isLikeCode = /^(?:import|export)\s/.test(source.slice(start, start + 7)) && !block.prefix;
  const changed = block.kind === 'html' ? textsThatMdxChanges(runs) : [];
  const edits = runs.flatMap((run): TextEdit[] => {
    if (run.kind === 'text' && block.kind !== 'html') return escapeProse(run, spelling);
    const text = changed.includes(run) ? asString(run.text) : spellMarkup(run, source);
    return text === undefined ? [] : [{ ...run, text }];
  });
  if (isLikeCode) edits.push({ start, end: start + 1, text: `&#${source.charCodeAt(start)};` });
  const slots = block.kind === 'paragraph' ? slotsBesideText(runs, findings) : [];
  if (slots.length > 0) return moveAhead(source, block, slots, edits, lineEnd);
  if (block.kind !== 'paragraph' || block.isInTag || block.prefix || !holdsOnlyElements(runs)) return edits;
  return [insertion(runs[0]!.start, '<p>'), ...edits, insertion(runs.at(-1)!.end, '</p>')];
}

/** Gives each of these parts of a paragraph a block of its own in front of it, with the edits that fall inside. */
function moveAhead(
  source: string,
  { lines, prefix }: Block,
  parts: { start: number; end: number }[],
  edits: TextEdit[],
  lineEnd: string,
): TextEdit[] {
  const left = new Set(edits);
  const blocks = parts.map(({ start, end }) => {
    const inside = edits.filter((edit) => edit.start >= start && edit.end <= end);
    for (const edit of inside) left.delete(edit);
    return (
      applyEdits(source.slice(0, end), inside).slice(start) + lineEnd + prefix.trimEnd() + lineEnd + prefix
    );
  });
  // A part that has its lines to itself takes them along, as a blank line would end the paragraph.
  const removals = parts.map(({ start, end }): TextEdit => {
    const last = lines.findIndex((line) => line.end >= end);
    const isAlone = lines.some((line) => line.start === start) && !source.slice(end, lines[last]!.end).trim();
    return { start, end: isAlone ? (lines[last + 1]?.start ?? end) : end, text: '' };
  });
  return [insertion(lines[0]!.start, blocks.join('')), ...removals, ...left];
}

function asString(html: string): string {
  return `{${JSON.stringify(decodeAttribute(html.replace(/\s+/g, ' ')))}}`;
}

function spellMarkup(run: TextRun, source: string): string | undefined {
  const asHtml = `<Fragment set:html={${JSON.stringify(run.text)}} />`;
  if (run.kind === 'comment') return `{/*${run.text.slice(4, -3).replaceAll('*/', '* /')}*/}`;
  if (run.kind === 'raw') return asHtml;
  if (run.kind !== 'tag') return undefined;
  const { name, role, props } = run.tag;
  // The `<String>` of `List<String>` is a tag to CommonMark, and MDX would want it closed.
  if (/^[^a-z]/.test(name) || (role === 'open' && !source.includes(`</${name}`, run.end))) return asHtml;
  const isJsx =
    !/=\s*[^\s"'{]/.test(run.text.replace(/"[^"]*"|'[^']*'/g, '""')) &&
    (role !== 'whole' || run.text.endsWith('/>'));
  return isJsx ? undefined : `<${name}${printProps(props)}${role === 'whole' ? ' />' : '>'}`;
}

function escapeProse({ text, start }: TextRun, { keepsMaths, kept = [] }: Spelling): TextEdit[] {
  const maths = keepsMaths ? String.raw`\$\$[^]*?\$\$|\$[^$\n]+\$|` : '';
  const special = new RegExp(
    String.raw`${maths}\\[^]|\]\(<[^>]*>|<(?<url>[a-z][\w+.-]+:[^\s<>]*|[^\s<>@]+@[^\s<>]+)>|(?<mark>[{<])`,
    'gi',
  );
  return [...text.matchAll(special)].flatMap(({ 0: found, index, groups = {} }) => {
    const { url, mark } = groups;
    const range = { start: start + index, end: start + index + found.length };
    if (kept.some((other) => other.start <= range.start && range.start < other.end)) return [];
    if (url) return { ...range, text: `[${url}](${url.includes(':') ? '' : 'mailto:'}${url})` };
    return mark ? { ...range, text: `\\${mark}` } : [];
  });
}

/** MDX has no indented code. Each of its lines is a block to the scanner. */
function fenceIndentedCode(source: string, blocks: Block[], lineEnd: string): TextEdit[] {
  const groups: Block[][] = [];
  for (const block of blocks.filter(({ kind }) => kind === 'code')) {
    const last = groups.at(-1)?.at(-1);
    const follows =
      last?.prefix === block.prefix &&
      /^[\s>]*$/.test(source.slice(last.lines[0]!.end, block.lines[0]!.start));
    if (follows) groups.at(-1)!.push(block);
    else groups.push([block]);
  }
  return groups.map((group) => {
    const lines = group.map((block) => block.lines[0]!);
    const code = lines.flatMap(({ start, end }, index) => {
      const blanks = source
        .slice(lines[index - 1]?.end ?? start, start)
        .split('\n')
        .slice(2);
      return [...blanks.fill(''), source.slice(start, end)];
    });
    const fence = '`'.repeat(Math.max(2, ...code.map((line) => /^\s*(`*)/.exec(line)![1]!.length)) + 1);
    const { start } = lines[0]!;
    const fenceStart = start - (source[start - 1] === '\t' ? 1 : 4);
    // A fence takes its own indent off its code, so every line gets that indent.
    const indent = prefixAt(source, fenceStart);
    return {
      start: fenceStart,
      end: lines.at(-1)!.end,
      text: [fence, ...code, fence].join(lineEnd + indent),
    };
  });
}
