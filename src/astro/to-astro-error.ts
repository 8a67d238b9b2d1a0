import { AstroError } from 'astro/errors';
import { Fault } from '../shared/fault.ts';

/** One error for one or more faults. The overlay shows the code at the first. */
export function toAstroError(root: string, [first, ...others]: [Fault, ...Fault[]]): Error {
  const more = [...new Set(others.map((fault) => fault.describe(root)))].filter(
    (text) => text !== first.describe(root),
  );
  const error = new AstroError(first.headline(root), [first.hint, ...more].join('\n\n'));
  // Our own calls would tell the user nothing.
  error.stack = '';
  const { place } = first;
  const loc = typeof place === 'object' ? { line: 1, column: 1, ...place } : undefined;
  // On the way out, MDX points every error at its own file, and Astro swaps the hint for one on browser APIs
  // if a path holds the word "document".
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
    throw error instanceof Fault ? toAstroError(root, [error]) : error;
  }
}
