import { AstroError } from 'astro/errors';
import { Fault, Faults } from '../shared/fault.ts';

/** One error for one or more faults. The overlay shows the code at the first. */
function toAstroError(root: string, [first, ...others]: [Fault, ...Fault[]]): Error {
  const more = [...new Set(others.map((fault) => fault.describe(root)))].filter(
    (text) => text !== first.describe(root),
  );
  const error = new AstroError(first.headline(root), [first.hint, ...more].join('\n\n'));
  // Our own calls would tell the user nothing.
  error.stack = '';
  const { place } = first;
  const loc = typeof place === 'object' ? { line: 1, column: 1, ...place } : undefined;
  // On the way out, Vite points every error at the file that it was compiling, and Astro swaps the hint for one
  // on browser APIs if a path holds the word "document".
  const kept = { name: 'AutoImportError', hint: error.hint, loc };
  for (const [key, value] of Object.entries(kept)) {
    Object.defineProperty(error, key, { get: () => value, set() {}, enumerable: true, configurable: true });
  }
  return error;
}

/** Runs `work`, turning a fault into the error that Astro shows best. */
export async function reportingFaults<T>(root: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Faults) throw toAstroError(root, error.faults);
    throw error instanceof Fault ? toAstroError(root, [error]) : error;
  }
}
