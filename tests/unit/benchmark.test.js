import { expect, test } from 'vitest';
import { inRounds } from '../../bench/measure.js';
import { interval, median } from '../../bench/statistics.js';
import { inSlices } from '../../bench/time-slices.js';
import { scratch } from '../support/catalog.js';
import { start } from '../support/processes.js';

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

test('each subject starts a round in its turn, and keeps its own samples', async () => {
  const samples = await inRounds(3, { a: 'A', b: 'B', c: 'C' }, (round) =>
    round.map((subject, place) => subject + place),
  );
  expect(samples).toEqual({ a: ['A0', 'A2', 'A1'], b: ['B1', 'B0', 'B2'], c: ['C2', 'C1', 'C0'] });
});

test.skipIf(process.platform === 'win32')(
  'processes in time slices take turns until all have ended',
  async () => {
    // Neither can end before the other has run.
    const folder = scratch({});
    const launch = (own, other, code) => () =>
      start(
        process.execPath,
        [
          '--eval',
          `fs.writeFileSync('${own}', ''); while (!fs.existsSync('${other}')); process.exit(${code});`,
        ],
        { cwd: folder, detached: true },
      );
    const jobs = await inSlices([launch('a', 'b', 0), launch('b', 'a', 3)]);
    expect(jobs.map(({ child, seconds }) => [child.exitCode, seconds > 0])).toEqual([
      [0, true],
      [3, true],
    ]);
  },
);
