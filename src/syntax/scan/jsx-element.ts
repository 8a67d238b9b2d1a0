import { printStartTag } from '../html-element.ts';
import { readString } from './attributes.ts';
import { htmlBlockEnd } from './html-blocks.ts';
import { matchAt } from './reading-budget.ts';
import type { Tag } from './tags.ts';

/** After one of these, CommonMark takes all for raw text until the end tag. */
const RAW_TEXT = /^(?:pre|script|style|textarea)$/;

/**
 * An HTML element may be written as JSX, in a way that CommonMark would break: `<img width={3}>`, `<script />`,
 * `<style>{"…"}</style>`, or a `>` on a line of its own, which starts a quote. This gives the same element as plain
 * HTML, and how much it replaces.
 */
export function spellAsHtml(
  tag: Tag,
  text: string,
  at: number,
  startsLine: boolean,
): { html: string; length: number } | undefined {
  const { name, role, props, expressions, hasBraces, length } = tag;
  if (role === 'close' || !/^[a-z]/.test(name) || expressions.length > 0) return undefined;
  const code = role === 'open' ? readCodeInBraces(name, text, at + length) : undefined;
  if (code) {
    const start = printStartTag(name, new Map([...props, ['set:html', code.value]]));
    return { html: `${start}></${name}>`, length: code.end - at };
  }
  const written = text.slice(at, at + length);
  const isBroken =
    startsLine && /\n\s*[>\n]/.test(written) && !htmlBlockEnd(written.split(/\r?\n/, 1)[0]!, true);
  const isRawText = role === 'whole' && RAW_TEXT.test(name);
  if (!hasBraces && !props.has('className') && !isBroken && !isRawText) return undefined;

  const [start, end] = [printStartTag(name, props), `</${name}>`];
  if (isRawText) return { html: `${start}>${end}`, length };
  // One tag alone on its line is a block of HTML, where a pair would get a paragraph.
  if (isBroken && text.startsWith(end, at + length)) {
    return { html: `${start} />`, length: length + end.length };
  }
  return { html: start + (role === 'whole' ? ' />' : '>'), length };
}

/**
 * MDX needs the code in a `<style>` or `<script>` to be a string in braces. Given the offset after the start tag, this
 * gives that string, and the offset after the end tag.
 */
export function readCodeInBraces(
  name: string,
  text: string,
  from: number,
): { value: string; end: number } | undefined {
  const opening = /^(?:script|style)$/.test(name) && matchAt(/\s*(?=\{\s*['"`])/y, text, from);
  const string = opening && readString(text, from + opening[0].length);
  const closing = string && matchAt(/\s*<\/(?:script|style)>/y, text, string.end);
  return closing ? { value: string.value, end: string.end + closing[0].length } : undefined;
}
