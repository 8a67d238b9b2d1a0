import { distance } from 'fastest-levenshtein';

/** The known spellings that `word` is most likely a slip for, best first. Letter case costs nothing. */
export function nearest(word: string, known: Iterable<string>): string[] {
  const allowed = word.length < 4 ? Math.floor(word.length / 2) : Math.max(2, Math.floor(word.length / 3));
  const close = [...new Set(known)]
    .map((other) => ({ other, cost: slipsBetween(word.toLowerCase(), other.toLowerCase()) }))
    .filter(({ other, cost }) => cost <= allowed && other !== word)
    .toSorted((a, b) => a.cost - b.cost);
  return close
    .filter(({ cost }) => cost === close[0]?.cost)
    .slice(0, 3)
    .map(({ other }) => other);
}

/** A hint that names the nearest spelling, or else the first few choices. */
export function suggest(word: string, known: readonly string[]): string {
  const [best] = nearest(word, known);
  if (best) return `Did you mean '${best}'?`;
  if (known.length === 0) return 'There is nothing to choose from.';
  const shown = known.slice(0, 10).map((choice) => `'${choice}'`);
  return `Choose from ${shown.join(', ')}${known.length > shown.length ? ` and ${known.length - shown.length} more` : ''}.`;
}

/** Two letters that have changed places, as in `Kye`, are one slip and not two. */
function slipsBetween(word: string, other: string): number {
  const edits = distance(word, other);
  const letters = (text: string): string => Array.from(text).toSorted().join('');
  return edits === 2 && letters(word) === letters(other) ? 1 : edits;
}

/** Whether a word is another with one letter added, lost or changed, or with its letters in another order. */
export function isOneSlip(word: string, other: string): boolean {
  const letters = (text: string): string => Array.from(text).toSorted().join('');
  return word !== other && (distance(word, other) <= 1 || letters(word) === letters(other));
}
