import { styleText } from 'node:util';

/** The result of a command. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Anything else, kept out of a piped result. */
export function tell(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function paint(style: Parameters<typeof styleText>[0], text: string): string {
  return process.stdout.isTTY && !process.env.NO_COLOR ? styleText(style, text) : text;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Works through the files in order, with a counter on a terminal. */
export async function mapWithProgress<T>(files: string[], work: (file: string) => Promise<T>): Promise<T[]> {
  const show = (text: string): boolean => process.stderr.isTTY && process.stderr.write(`\r\u001B[K${text}`);
  const results: T[] = [];
  for (const file of files) {
    if (results.length % 20 === 0) show(`${results.length} of ${count(files.length, 'file')}`);
    results.push(await work(file));
  }
  show('');
  return results;
}
