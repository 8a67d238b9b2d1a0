export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * An interval that holds the true median at least nine times in ten, whatever the distribution: the sign test.
 * Under five samples no interval is that sure, and this gives their range.
 */
export function interval(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const count = sorted.length;
  let skipped = 0;
  let chance = 0.5 ** count;
  for (let tail = chance; ; skipped++) {
    chance *= (count - skipped) / (skipped + 1);
    tail += chance;
    if (tail > 0.05) break;
  }
  return [sorted[skipped], sorted[count - 1 - skipped]];
}
