import { posix } from 'node:path';
import { capitalise } from '../shared/identifiers.ts';
import { withoutQuery } from '../shared/paths.ts';

const PUNCTUATION = /[^\p{ID_Continue}]+/gu;

/** `info-box.astro` is `InfoBox`, and `Tabs/index.astro` is `Tabs`. */
export function nameFromFile(path: string): string {
  const own = stemOf(path);
  const stem = own === 'index' ? posix.basename(posix.dirname(path)).normalize() : own;
  return stem.replaceAll('_', '-').split(PUNCTUATION).map(capitalise).join('');
}

/** `site-data.json` is `sitedata`. */
export function aliasFromFile(path: string): string {
  return stemOf(path).replace(PUNCTUATION, '');
}

/** macOS stores `Ü` as two characters, while a keyboard types one. */
export function stemOf(path: string): string {
  return posix.parse(withoutQuery(path)).name.normalize();
}
