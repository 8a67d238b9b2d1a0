import { AstroError } from 'astro/errors';
import { Fault, Faults } from '../shared/fault.ts';

/** The parts of one error for one or more faults. The overlay shows the code at the first. */
export function errorFields(
  root: string,
  [first, ...others]: [Fault, ...Fault[]],
): { message: string; hint: string; loc?: object } {
  const more = [...new Set(others.map((fault) => fault.describe(root)))].filter(
    (text) => text !== first.describe(root),
  );
  const { place } = first;
  const loc =
    typeof place === 'object'
      ? { file: place.file, line: place.line ?? 1, column: place.column ?? 1 }
      : undefined;
  return { message: first.headline(root), hint: [first.hint, ...more].join('\n\n'), loc };
}

function toAstroError(root: string, faults: [Fault, ...Fault[]]): Error {
  const { message, hint, loc } = errorFields(root, faults);
  const error = new AstroError(message, hint);
  // Our own calls would tell the user nothing.
  error.stack = '';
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
