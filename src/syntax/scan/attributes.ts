import { createRequire } from 'node:module';
import { readLiteral } from '../literal.ts';
import type { Props } from '../tag-node.ts';
import { FILLER } from './findings.ts';

export interface Attributes {
  props: Props;
  end: number;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_-]*(?::[\p{L}_][\p{L}\p{N}_-]*)?`;
const QUOTED = `"(?<double>[^"]*)"|'(?<single>[^']*)'`;
/** The comma of `{tags=a,b}` is part of the value. That of `{a=1, b}` and of `{a=1,b=2}` is not. */
const NO_SEPARATOR = String.raw`(?!,(?:[\s}]|${NAME}=))`;
const DIRECTIVE_ATTRIBUTE = new RegExp(
  String.raw`[\s,]*(?:(?<mark>[#.])(?<word>(?:(?!,[\s}#.])[^\s"'#.<=>\x60{}])+)|(?<name>${NAME})(?:\s*=\s*(?:${QUOTED}|(?<bare>(?:${NO_SEPARATOR}[^\s"'<>\x60{}])+)))?(?=[\s,}]))`,
  'uy',
);
const TAG_ATTRIBUTE = new RegExp(
  String.raw`\s+(?<name>[^\s"'<>/={}]+)(?:\s*=\s*(?:${QUOTED}|(?<bare>(?:[^\s"'<>\x60/]|/(?!>))+)))?`,
  'uy',
);
/** The start of `name={…}` or of `{...spread}`. */
const EXPRESSION = /\s+(?:(?<name>[^\s"'<>/={}]+)\s*=\s*\{|\{\s*\.\.\.)/uy;

/** Reads a directive's `{#id .class name=value}`. Every value is a string, or `true`. */
export function readBraces(text: string, start: number): Attributes | undefined {
  if (text[start] !== '{') return undefined;
  const props: Props = new Map();
  let end = start + 1;
  for (let match; (match = matchAt(DIRECTIVE_ATTRIBUTE, text, end)); end += match[0].length) {
    addAttribute(props, match);
  }
  const close = matchAt(/[\s,]*\}/y, text, end);
  return close && { props, end: end + close[0].length };
}

/** Reads a tag's attributes. `expressions` are those, such as `a={b}`, that only MDX could run. */
export function readTagAttributes(text: string, start: number): Attributes & { expressions: string[] } {
  const props: Props = new Map();
  const expressions: string[] = [];
  for (let end = start; ;) {
    const opening = matchAt(EXPRESSION, text, end);
    const from = end + (opening?.[0].length ?? 0);
    const literal = opening && readLiteral(text.slice(from));
    if (literal) {
      const { name } = opening.groups!;
      end = from + literal.length;
      const isData = name !== undefined && literal.value !== undefined;
      if (name) props.set(name, isData ? literal.value : text.slice(from - 1, end));
      if (!isData) expressions.push(name ? `${name}={…}` : '{...}');
      continue;
    }
    const match = matchAt(TAG_ATTRIBUTE, text, end);
    if (!match) return { props, end, expressions };
    addAttribute(props, match);
    end += match[0].length;
  }
}

export function matchAt(sticky: RegExp, text: string, offset: number): RegExpExecArray | undefined {
  sticky.lastIndex = offset;
  return sticky.exec(text) ?? undefined;
}

function addAttribute(props: Props, { groups }: RegExpExecArray): void {
  const { mark, word, name = mark === '#' ? 'id' : 'class', double, single, bare } = groups!;
  const written = word ?? double ?? single ?? bare;
  const value = written === undefined ? true : decodeAttribute(written.replaceAll(FILLER, ''));
  const earlier = props.get(name);
  const addsClass = name === 'class' && typeof earlier === 'string' && value !== true;
  props.set(name, addsClass ? `${earlier} ${value}` : value);
}

let entities: typeof import('entities/decode') | undefined;

/** The table of character references is large and few attributes have one, so it is loaded on first use. */
export function decodeAttribute(value: string): string {
  if (!value.includes('&')) return value;
  entities ??= createRequire(import.meta.url)('entities/decode') as typeof import('entities/decode');
  return entities.decodeHTMLAttribute(value);
}
