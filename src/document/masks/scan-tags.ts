import type { TextEdit } from '../../shared/text.ts';
import { readAttributes, TAG_ATTRIBUTE } from './attributes.ts';
import type { Line } from './lines.ts';
import type { Piece } from './masks.ts';

/** What holds no tags: an escape, a comment, inline code, and the elements whose content is shown or run as it is. */
const VERBATIM = String.raw`\\.|<!--[^]*?-->|(?<!\x60)(?<ticks>\x60+)(?!\x60)(?:(?!\n[ \t>]*\r?\n)[^])*?(?<!\x60)\k<ticks>(?!\x60)|<(?<raw>script|style|textarea|pre|code)[\s>][^]*?</\k<raw>>`;
const TAG_START = new RegExp(String.raw`${VERBATIM}|<(?<slash>/?)(?<name>[\p{L}_][\p{L}\p{N}_.-]*)`, 'gu');

/** Every tag in the prose of a `.md` file, whatever its name. */
export function findTags(source: string, lines: Line[]): Piece[] {
  // Blanking the fenced code keeps a backtick in it from pairing with one outside.
  let prose = '';
  for (const { start, end } of lines) {
    prose += source.slice(prose.length, start).replace(/[^\r\n]/g, ' ') + source.slice(start, end);
  }
  const tags: Piece[] = [];
  const pattern = new RegExp(TAG_START);
  for (let match = pattern.exec(prose); match; match = pattern.exec(prose)) {
    const { slash, name } = match.groups!;
    if (!name) continue;
    const { props, end } = readAttributes(source, pattern.lastIndex, TAG_ATTRIBUTE);
    const close = /^\s*(\/?)>/.exec(source.slice(end, end + 200));
    if (!close) continue;
    pattern.lastIndex = end + close[0].length;
    const role = slash ? 'close' : close[1] ? 'whole' : 'open';
    tags.push({ start: match.index, end: pattern.lastIndex, kind: 'tag', role, name, props, isBlock: false });
  }
  // In `Array<Item>`, nothing closes the name.
  const closed = new Set(tags.filter(({ role }) => role === 'close').map(({ name }) => name));
  return tags.filter(
    ({ role, name, start }) =>
      role !== 'open' || closed.has(name) || !/[\p{L}\p{N}_]/u.test(source[start - 1] ?? ''),
  );
}

/** The tags that are components, and the elements that fill their named slots. */
export function selectTags(tags: Piece[], isKnown: (name: string) => boolean): Piece[] {
  const open: { name: string; isTaken: boolean }[] = [];
  return tags.filter(({ name, role, props }) => {
    if (role === 'close') {
      const index = open.findLastIndex((tag) => tag.name === name);
      return (index !== -1 && open.splice(index, 1)[0]!.isTaken) || isKnown(name);
    }
    // Inside a custom element, `slot` is the browser's.
    const parent = open.findLast((tag) => tag.isTaken || tag.name.includes('-'));
    const isSlot =
      props.has('slot') &&
      parent !== undefined &&
      isKnown(parent.name) &&
      (name === 'Fragment' || /^[a-z]/.test(name));
    const isTaken = isSlot || isKnown(name);
    if (role === 'open' && !VOID.test(name)) open.push({ name, isTaken });
    return isTaken;
  });
}

const VOID = /^(?:area|br|embed|hr|img|input|link|meta|source|track|wbr)$/;

/** Marks the tags that have their lines to themselves, and makes those of void elements whole. */
export function markBlocks(source: string, lines: Line[], tags: Piece[]): void {
  const starts = new Set(lines.map(({ content }) => content));
  for (const [index, tag] of tags.entries()) {
    if (VOID.test(tag.name)) tag.role = 'whole';
    if (!starts.has(tag.start)) continue;
    let last = index;
    while (tags[last + 1] && /^[ \t]*$/.test(source.slice(tags[last]!.end, tags[last + 1]!.start))) last++;
    tag.isBlock = /^[ \t]*(?:[\r\n]|$)/.test(source.slice(tags[last]!.end, tags[last]!.end + 200));
  }
}

/** Children that follow a tag at once may be indented, as in HTML. Four spaces would otherwise make them code. */
export function outdentChildren(source: string, tags: Piece[]): TextEdit[] {
  const all = [...source.matchAll(/(?<=^|[\r\n])([ \t]*)\S/g)].map(({ index, 1: indent = '' }) => ({
    start: index,
    indent: indent.length,
    cut: 0,
  }));
  const byStart = new Map(all.map((line, index) => [line.start + line.indent, index]));
  const open: Piece[] = [];
  const pairs = new Map<Piece, Piece>();
  for (const tag of tags) {
    if (tag.role === 'open') open.push(tag);
    else if (tag.role === 'close' && open.at(-1)?.name === tag.name) pairs.set(open.pop()!, tag);
  }
  for (const tag of tags.filter((opener) => opener.isBlock && pairs.has(opener))) {
    const [first, last] = [byStart.get(tag.start), byStart.get(pairs.get(tag)!.start)];
    if (first === undefined || last === undefined) continue;
    const own = all[first]!.indent - all[first]!.cut;
    const body = all.slice(first + 1, last).filter(({ start }) => start >= tag.end);
    const followsAtOnce = body[0] && !/\n\s*\n/.test(source.slice(tag.end, body[0].start));
    const isCode = own >= 4 || (source[tag.start - 1] === '\t' && all[first]!.cut === 0);
    if (!followsAtOnce || isCode) continue;
    const extra = Math.min(...body.map(({ indent, cut }) => indent - cut)) - own;
    if (extra > 0) for (const line of body) line.cut += extra;
  }
  const isInTag = (offset: number): boolean => tags.some(({ start, end }) => start < offset && offset < end);
  return all
    .filter(({ start, cut }) => cut > 0 && !isInTag(start))
    .map(({ start, cut }) => ({ start, end: start + cut, text: '' }));
}
