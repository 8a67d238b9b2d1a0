import { afterEach, expect, test, vi } from 'vitest';
import { mapWithProgress, tell } from '../../../src/cli/terminal.ts';

const { isTTY } = process.stderr;
afterEach(() => {
  process.stderr.isTTY = isTTY;
  vi.restoreAllMocks();
});

/** What is written while each of three files takes `milliseconds`. */
async function shown(isTerminal, milliseconds) {
  process.stderr.isTTY = isTerminal;
  let now = (shown.now ?? performance.now()) + 1;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  await mapWithProgress('Reading', [1, 2, 3], () => (shown.now = now += milliseconds));
  tell('Done.');
  return write.mock.calls.join('').replaceAll('\r\u001B[K', '|');
}

test('a terminal counts from the first file, on one line that is cleared at the end', async () => {
  expect(await shown(true, 200)).toBe(
    'Reading: 1 of 3 files|Reading: 2 of 3 files|Reading: 3 of 3 files|Done.\n',
  );
});

test('a log gets a line every five seconds', async () => {
  expect(await shown(false, 3000)).toBe('Reading: 3 of 3 files\nDone.\n');
});
