import { decodeHTMLAttribute } from 'entities/decode';
import type { Props } from '../syntax.ts';

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_-]*(?::[\p{L}_][\p{L}\p{N}_-]*)?`;
const QUOTED = `"(?<double>[^"]*)"|'(?<single>[^']*)'`;

/** Each matches one attribute, with the space before it. */
export const DIRECTIVE_ATTRIBUTE = new RegExp(
  String.raw`[ \t]*(?:(?<mark>[#.])(?<word>[^\s"'#.<=>\x60{}]+)|(?<name>${NAME})(?:[ \t]*=[ \t]*(?:${QUOTED}|(?<bare>[^\s"'<>\x60{}]+)))?(?=[ \t}]))`,
  'uy',
);
export const TAG_ATTRIBUTE = new RegExp(
  String.raw`\s+(?<name>[^\s"'<>/={}]+)(?:\s*=\s*(?:${QUOTED}|(?<bare>(?:[^\s"'<>\x60/]|/(?!>))+)))?`,
  'uy',
);

/** Reads attributes for as long as there are any. Every value is text. */
export function readAttributes(
  source: string,
  start: number,
  pattern: RegExp,
): { props: Props; end: number } {
  const props: Props = new Map();
  let end = start;
  pattern.lastIndex = start;
  for (let match = pattern.exec(source); match; match = pattern.exec(source)) {
    const { mark, word, name = mark === '#' ? 'id' : 'class', double, single, bare } = match.groups!;
    const written = word ?? double ?? single ?? bare;
    const value = written === undefined ? true : decodeHTMLAttribute(written);
    const earlier = props.get(name);
    props.set(
      name,
      name === 'class' && typeof earlier === 'string' && value !== true ? `${earlier} ${value}` : value,
    );
    end = pattern.lastIndex;
  }
  return { props, end };
}
