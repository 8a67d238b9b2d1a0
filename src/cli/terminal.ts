import { setImmediate } from 'node:timers/promises';
import { styleText } from 'node:util';

/** The result of a command. */
export function print(text: string): void {
  clearStatus();
  process.stdout.write(`${text}\n`);
}

/** Anything else, kept out of a piped result. */
export function tell(text: string): void {
  clearStatus();
  process.stderr.write(`${text}\n`);
}

export function paint(style: Parameters<typeof styleText>[0], text: string): string {
  return process.stdout.isTTY && !process.env.NO_COLOR ? styleText(style, text) : text;
}

/** The first row is the head. The last column is not padded, so it may have colours. */
export function printTable(table: string[][]): void {
  const widths = table[0]!
    .slice(0, -1)
    .map((_, column) => table.reduce((width, row) => Math.max(width, row[column]!.length), 0));
  const [head, ...body] = table.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
  print([paint('bold', head!), ...body].join('\n'));
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** How many milliseconds pass between two counts: on a terminal, and in a log, where each is a line. */
const PAUSE = { terminal: 100, log: 5000 };
let shownAt = performance.now();
let hasStatus = false;

/** Says what the command is doing. A terminal shows it on one line, until the next output. */
export function showStatus(text: string, { isCount = false } = {}): void {
  const { isTTY } = process.stderr;
  const pause = isTTY ? (isCount ? PAUSE.terminal : 0) : PAUSE.log;
  if (performance.now() - shownAt < pause) return;
  shownAt = performance.now();
  clearStatus();
  process.stderr.write(isTTY ? text : `${text}\n`);
  hasStatus = isTTY;
}

function clearStatus(): void {
  if (hasStatus) process.stderr.write('\r\u001B[K');
  hasStatus = false;
}

/** Works through the items, one for each file, in order and with a counter. */
export async function mapWithProgress<Item, Result>(
  phase: string,
  items: readonly Item[],
  work: (item: Item) => Result | Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    showStatus(`${phase}: ${results.length + 1} of ${count(items.length, 'file')}`, {
      isCount: results.length > 0,
    });
    results.push(await work(item));
    // Native memory, such as Sätteri's trees, is given back only between turns of the event loop.
    await setImmediate();
  }
  return results;
}

export function silenceConsole(): void {
  for (const method of ['log', 'info', 'warn', 'error', 'debug'] as const) console[method] = () => {};
}
