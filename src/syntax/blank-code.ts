import { applyEdits } from '../shared/text.ts';
import { NO_CLAIMS } from './claims.ts';
import { scan, type Format } from './scan/scan.ts';

/** The text with spaces in the place of its code and comments, so that a search finds only what is meant. */
export function blankCode(text: string, from: number, format: Format): string {
  let done = 0;
  const edits = [{ start: 0, end: from }, ...scan(text, from, format, NO_CLAIMS).verbatim]
    .toSorted((a, b) => a.start - b.start)
    .filter(({ start, end }) => start >= done && (done = end) >= 0)
    .map(({ start, end }) => ({ start, end, text: ' '.repeat(end - start) }));
  return applyEdits(text, edits);
}
