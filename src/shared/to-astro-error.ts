import { AstroError } from 'astro/errors';
import { Diagnostic, type Location } from './diagnostic.ts';
import { LIMITS } from './limits.ts';
import { NAME } from './names.ts';
import type { Problem } from './problem.ts';

/** What Astro's overlay shows of an error. */
export interface ErrorFields extends Problem {
  loc?: Required<Location>;
}

/** The parts of one error for one or more diagnostics. The overlay shows the code at the first. */
export function errorFields(root: string, [first, ...others]: [Diagnostic, ...Diagnostic[]]): ErrorFields {
  const more = [...new Set(others.map((diagnostic) => diagnostic.describe(root)))].filter(
    (text) => text !== first.describe(root),
  );
  const left = more.splice(2 * LIMITS.repeats).length;
  if (left > 0) more.push(`And ${left} more, which \`npx ${NAME} check\` shows.`);
  const { place } = first;
  const loc =
    typeof place === 'object'
      ? { file: place.file, line: place.line ?? 1, column: place.column ?? 1 }
      : undefined;
  return { message: first.headline(root), hint: [first.hint, ...more].join('\n\n'), loc };
}

function toAstroError(root: string, errors: [Diagnostic, ...Diagnostic[]]): Error {
  const { message, hint, loc } = errorFields(root, errors);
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

/** Runs `work`, turning a diagnostic into the error that Astro shows best. */
export async function withAstroErrors<T>(root: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof Diagnostic ? toAstroError(root, [error, ...error.related]) : error;
  }
}
