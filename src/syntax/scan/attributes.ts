import { decodeHTMLAttribute } from '../../shared/lazy-entities.ts';
import { hasLookup, isOurKey, lookupRoots, resolveLookups } from '../../shared/prop-lookups.ts';
import { readLiteral } from '../literal.ts';
import type { Props } from '../tag-node.ts';
import { FILLER } from './findings.ts';
import { matchAt, mayReadAhead } from './reading-budget.ts';

interface Attributes {
  props: Props;
  end: number;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_-]*(?::[\p{L}_][\p{L}\p{N}_-]*)?`;
/** A word processor writes curly quotes, and often the wrong one of a pair. */
const QUOTED = `"(?<double>[^"]*)"|'(?<single>[^']*)'|[“”„](?<curly>[^“”„]*)[“”]|[‘’](?<curlySingle>[^‘\\n]{0,500}?)’(?=[\\s/>}])`;
/** The comma of `{tags=a,b}` is part of the value. That of `{a=1, b}` and of `{a=1,b=2}` is not. */
const NO_SEPARATOR = String.raw`(?!,(?:[\s}]|${NAME}=))`;
const DIRECTIVE_ATTRIBUTE = new RegExp(
  String.raw`[\s,]*(?:(?<mark>[#.])(?<word>(?:(?!,[\s}#.])[^\s"'#.<=>\x60{}])+)|(?<name>${NAME})(?:\s*=\s*(?:${QUOTED}|(?<bare>(?:${NO_SEPARATOR}[^\s"'<>\x60{}])+)))?(?=[\s,}]))`,
  'uy',
);
const DIRECTIVE_EXPRESSION = new RegExp(String.raw`[\s,]*(${NAME})\s*=\s*\{`, 'uy');
const TAG_ATTRIBUTE = new RegExp(
  String.raw`\s+(?<name>[^\s"'<>/={}]+)(?:\s*=\s*(?:${QUOTED}|(?<bare>(?:[^\s"'<>\x60/]|/(?!>))+)))?`,
  'uy',
);
/** The start of `name={…}` or of `{...spread}`. */
const EXPRESSION = /\s+(?:(?<name>[^\s"'<>/={}]+)\s*=\s*\{|\{\s*\.\.\.)/uy;

/** Reads a directive's `{#id .class name=value}`. A value is a string, `true`, or data in braces of its own. */
export function readBraces(text: string, start: number): Attributes | undefined {
  if (text[start] !== '{' || !mayReadAhead()) return undefined;
  const props: Props = new Map();
  let end = start + 1;
  for (;;) {
    const opening = matchAt(DIRECTIVE_EXPRESSION, text, end);
    const from = end + (opening?.[0].length ?? 0);
    const literal = opening && readLiteral(text.slice(from));
    const match = opening ? undefined : matchAt(DIRECTIVE_ATTRIBUTE, text, end);
    if (match) addAttribute(props, match);
    else if (literal?.value === undefined) break;
    else props.set(opening![1]!, valueOf(text.slice(from - 1, from + literal.length), literal.value));
    end = from + (match?.[0].length ?? literal!.length);
  }
  for (const prop of props.keys()) if (isOurKey(prop)) props.delete(prop);
  const close = matchAt(/[\s,]*\}/y, text, end);
  return close && { props, end: end + close[0].length };
}

/** Reads a tag's attributes. `expressions` are those, such as `a={b}`, that only MDX could run. */
export function readTagAttributes(
  text: string,
  start: number,
  isElement: boolean,
  frontmatter?: object,
): Attributes & { expressions: string[]; hasBraces: boolean } {
  const props: Props = new Map();
  const expressions: string[] = [];
  let hasBraces = false;
  for (let end = start; ;) {
    const opening = matchAt(EXPRESSION, text, end);
    const from = end + (opening?.[0].length ?? 0);
    const literal = opening && readLiteral(text.slice(from));
    if (literal) {
      const { name } = opening.groups!;
      end = from + literal.length;
      const code = text.slice(from - 1, end);
      const written = literal.value === undefined ? undefined : valueOf(code, literal.value);
      // What goes into the HTML as it is must be known before the page is rendered.
      const value = isElement || name?.startsWith('set:') ? withFrontmatter(written, frontmatter) : written;
      const isData = name !== undefined && value !== undefined;
      hasBraces = true;
      if (name) props.set(name, isData ? value : code.replaceAll(FILLER, ''));
      if (!isData) expressions.push(name ? `${name}={…}` : '{...}');
      continue;
    }
    const match = matchAt(TAG_ATTRIBUTE, text, end);
    if (!match) return { props, end, expressions, hasBraces };
    addAttribute(props, match);
    end += match[0].length;
  }
}

/** Reads a string in braces, such as `{"a"}`, from the offset of its `{`. */
export function readString(text: string, start: number): { value: string; end: number } | undefined {
  const literal = readLiteral(text.slice(start + 1));
  if (typeof literal?.value !== 'string') return undefined;
  const end = start + 1 + literal.length;
  return { value: String(valueOf(text.slice(start, end), literal.value)), end };
}

/** A template literal over several lines must not keep what stands for the indent of those lines. */
function valueOf(code: string, value: unknown): unknown {
  return code.includes(FILLER) ? readLiteral(code.slice(1).replace(/(?<=\n)\uFEFF+/g, ''))?.value : value;
}

function addAttribute(props: Props, { groups }: RegExpExecArray): void {
  const {
    mark,
    word,
    name = mark === '#' ? 'id' : 'class',
    double,
    single,
    curly,
    curlySingle,
    bare,
  } = groups!;
  const written = word ?? double ?? single ?? curly ?? curlySingle ?? bare;
  // As in MDX, the lines of a quoted value lose their indent.
  const value = written === undefined ? true : decodeAttribute(written.replace(/\r?\n[\uFEFF \t]*/g, '\n'));
  const earlier = props.get(name);
  const addsClass = name === 'class' && typeof earlier === 'string' && value !== true;
  props.set(name, addsClass ? `${earlier} ${value}` : value);
}

export function decodeAttribute(value: string): string {
  return value.includes('&') ? decodeHTMLAttribute(value) : value;
}

/** Gives nothing if the value looks up anything else. */
function withFrontmatter(value: unknown, frontmatter: object | undefined): unknown {
  if (!hasLookup(value)) return value;
  const isKnown = frontmatter !== undefined && lookupRoots(value).every((root) => root === 'frontmatter');
  return isKnown ? (resolveLookups(value, { frontmatter, headings: [] }) ?? null) : undefined;
}
