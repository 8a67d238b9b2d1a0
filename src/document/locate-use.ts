import { readFileSync } from 'node:fs';
import type { Location } from '../shared/fault.ts';
import { isFile } from '../shared/paths.ts';
import { LineIndex } from '../shared/text.ts';
import type { Use } from './read-facts.ts';

/**
 * Finds uses in the file on disk. Sätteri gives no positions inside expressions and attributes,
 * so the search starts at the enclosing node.
 */
export function useLocator(file: string): (use: Use) => Location {
  let source: { text: string; lines: LineIndex } | undefined;
  return ({ name, isTag, start, skip }) => {
    if (!start) return { file };
    if (!source) {
      const text = isFile(file) ? readFileSync(file, 'utf8').replace(/^\uFEFF/, '') : '';
      source = { text, lines: new LineIndex(text) };
    }
    const before = isTag ? '<' : '(?<![\\p{ID_Continue}$])';
    const pattern = new RegExp(
      `${before}${name.replace(/[$^*+?.()|[\]{}\\]/g, '\\$&')}(?![\\p{ID_Continue}$])`,
      'gu',
    );
    pattern.lastIndex = source.lines.offsetOf(start);
    let match = pattern.exec(source.text);
    for (let left = isTag ? skip : 0; match && left > 0; left--) match = pattern.exec(source.text);
    const { line, column } = match ? source.lines.pointAt(match.index) : start;
    return { file, line, column };
  };
}
