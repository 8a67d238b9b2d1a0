import { DIRECTIVE_NAME } from '../../shared/identifiers.ts';
import type { Props } from '../syntax.ts';
import { DIRECTIVE_ATTRIBUTE, readAttributes } from './attributes.ts';
import type { Line } from './lines.ts';
import type { Piece } from './masks.ts';

const BLOCK = new RegExp(`^(:{2,})(${DIRECTIVE_NAME})`, 'u');
/** Not inside a word, a path or an escape. Chinese and Japanese put no space between words. */
const TEXT = new RegExp(
  String.raw`(?<=^|[^\p{L}\p{M}\p{N}:/\\=@]|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]):(${DIRECTIVE_NAME})`,
  'gu',
);

interface Open {
  colons: number;
  indent: number;
  isOurs: boolean;
}

/** The pieces of the directives whose names we were given. All others are only counted, to pair the fences. */
export function scanDirectives(
  source: string,
  lines: Line[],
  isClaimed: (name: string) => boolean,
  isMdx: boolean,
): Piece[] {
  const pieces: Piece[] = [];
  const open: Open[] = [];
  for (const line of lines) {
    const text = source.slice(line.content, line.end).trimEnd();
    if (/^:{3,}$/.test(text)) {
      pieces.push(...closeContainer(source, line, text.length, open));
      continue;
    }
    const [marker, colons = '', name = ''] = BLOCK.exec(text) ?? [];
    const kind = colons.length > 2 ? 'container' : 'leaf';
    const found = marker ? readDirective(source, line.content, marker.length, kind, name) : [];
    const isOurs = isClaimed(name) && found.at(-1)?.end === line.content + text.length;
    if (isOurs) pieces.push(...found);
    if (kind === 'container') open.push({ colons: colons.length, indent: line.content - line.start, isOurs });
    if (!(isMdx && /^(?:import|export)\s/.test(text))) {
      pieces.push(...scanText(source, line, isClaimed, isMdx));
    }
  }
  return pieces;
}

function closeContainer(
  source: string,
  { start, content, end }: Line,
  colons: number,
  open: Open[],
): Piece[] {
  const exact = open.findLastIndex((container) => container.colons === colons);
  const index = exact === -1 ? open.findIndex((container) => container.colons < colons) : exact;
  const [container] = index === -1 ? [] : open.splice(index);
  if (!container?.isOurs) return [];
  // Formatters indent a fence that follows a list, which would put the token inside the last item.
  const spaces = /[ \t]*$/.exec(source.slice(start, content))![0].length;
  const from = Math.max(content - spaces, Math.min(content, start + container.indent));
  return [
    {
      start: from,
      end,
      kind: 'container',
      role: 'close',
      name: String(colons),
      props: new Map(),
      isBlock: true,
    },
  ];
}

function scanText(source: string, line: Line, isClaimed: (name: string) => boolean, isMdx: boolean): Piece[] {
  const text = source.slice(line.start, line.end);
  return [...text.matchAll(TEXT)].flatMap(({ 0: marker, 1: name = '', index }) => {
    if (!isClaimed(name)) return [];
    const [before, after] = [text.slice(0, index), text.slice(index + marker.length)];
    const isInUrl = /(?::\/\/|\bwww\.)\S*$/.test(before);
    const isInExpression = isMdx && before.lastIndexOf('{') > before.lastIndexOf('}');
    // `:name:` is an emoji, and `[:name]` may be the label of a link.
    const isOther =
      /^(?::|[_-]+[\p{L}\p{N}])/u.test(after) || (before.endsWith('[') && after.startsWith(']'));
    return isInUrl || isInExpression || isOther
      ? []
      : readDirective(source, line.start + index, marker.length, 'text', name);
  });
}

/** The marker, then a label and attributes if it has them. The label itself stays, to be parsed as Markdown. */
function readDirective(
  source: string,
  start: number,
  length: number,
  kind: Piece['kind'],
  name: string,
): Piece[] {
  const labelEnd = findLabelEnd(source, start + length);
  const { props, end } = readBraces(source, labelEnd === undefined ? start + length : labelEnd + 1);
  const opener: Piece = {
    start,
    end,
    kind,
    name,
    props,
    role: kind === 'container' ? 'open' : 'whole',
    isBlock: kind !== 'text',
  };
  if (labelEnd === undefined) return [opener];
  Object.assign(opener, { role: 'open', end: start + length + 1 });
  return [
    opener,
    { start: labelEnd, end, kind: 'label', role: 'close', name, props, isBlock: false, opener },
  ];
}

function findLabelEnd(source: string, start: number): number | undefined {
  if (source[start] !== '[') return undefined;
  const marks = /\\.|(`+)[^`\r\n]+\1|[[\]]|\n[ \t>]*\r?\n/g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(source); mark && !mark[0].startsWith('\n'); mark = marks.exec(source)) {
    if (mark[0] === '[') depth++;
    else if (mark[0] === ']' && --depth === 0) return mark.index;
  }
  return undefined;
}

function readBraces(source: string, start: number): { props: Props; end: number } {
  const { props, end } = readAttributes(source, start + 1, DIRECTIVE_ATTRIBUTE);
  const close = source[start] === '{' ? /^[ \t]*\}/.exec(source.slice(end, end + 80))?.[0] : undefined;
  const isWhole = close !== undefined && !/[\r\n]/.test(source.slice(start, end));
  return isWhole ? { props, end: end + close.length } : { props: new Map(), end: start };
}
