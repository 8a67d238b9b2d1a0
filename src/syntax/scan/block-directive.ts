import { DIRECTIVE_NAME } from '../../shared/identifiers.ts';
import type { Props } from '../tag-node.ts';
import { readBraces } from './attributes.ts';
import { Pairs } from './code-in-text.ts';
import { matchAt } from './reading-budget.ts';

/** `::name`, `:::name`, and VitePress's `::: name`. */
export const BLOCK_MARKER = new RegExp(
  String.raw`^(::(?!:)|:{3,}(?=([\t\p{Zs}]*)))\2(${DIRECTIVE_NAME})`,
  'u',
);

/** What follows the name on a directive's line. The offsets count from the start of that line's text. */
interface DirectiveLine {
  label?: { start: number; end: number };
  props: Props;
}

/** Gives nothing if the line has more than a label and attributes. A container's label needs no brackets. */
export function readDirectiveLine(
  text: string,
  nameEnd: number,
  isContainer: boolean,
): DirectiveLine | undefined {
  // A keyboard for Chinese or Japanese types a full-width space.
  const skipSpace = (offset: number): number => offset + matchAt(/[\t\p{Zs}]*/uy, text, offset)![0].length;
  const start = skipSpace(nameEnd);
  const bracket = text[start] === '[' ? new Pairs(text).closingBracket(start) : undefined;
  const afterLabel = bracket === undefined ? start : skipSpace(bracket + 1);
  const braces = readBraces(text, afterLabel);
  const end = skipSpace(braces?.end ?? afterLabel);
  const props: Props = braces?.props ?? new Map<string, unknown>();
  if (end === text.length) {
    return { props, label: bracket === undefined ? undefined : { start: start + 1, end: bracket } };
  }

  // `:::tip Pack light`, with attributes before or after it. In `:::tip Text :::` the author meant a body.
  const hasLeadingBraces = braces !== undefined && bracket === undefined;
  if (!isContainer || (start === nameEnd && !hasLeadingBraces) || /:::\s*$/.test(text)) return undefined;
  if (hasLeadingBraces) return { props, label: { start: end, end: text.trimEnd().length } };
  // A brace after `=`, `:`, `[` or `,` starts a value, and not the attributes.
  const opening = [...text.matchAll(/\{(?<![=:[,]\s*\{)/g)].at(-1)?.index ?? -1;
  const trailing = opening > start ? readBraces(text, opening) : undefined;
  return trailing && skipSpace(trailing.end) === text.length
    ? { props: trailing.props, label: { start, end: text.slice(0, opening).trimEnd().length } }
    : { props: new Map(), label: { start, end: text.trimEnd().length } };
}
