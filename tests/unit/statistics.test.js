import { expect, test } from 'vitest';
import { interval, median } from '../../bench/statistics.js';

const upTo = (count) => Array.from({ length: count }, (_, index) => count - index);

test("the benchmark's median and interval are those of the sign test", () => {
  expect([median(upTo(4)), median(upTo(5))]).toEqual([2.5, 3]);
  expect([3, 7, 8, 11, 20].map((count) => interval(upTo(count)))).toEqual([
    [1, 3],
    [1, 7],
    [2, 7],
    [3, 9],
    [6, 15],
  ]);
});
