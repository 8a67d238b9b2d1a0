import { displayPath } from './paths.ts';
import { describeInternal, type DiagnosticCode, type Problem } from './problem.ts';

/** A spot in a file. Lines and columns count from 1. */
export interface Location {
  file: string;
  line?: number;
  column?: number;
}

/** Where something was written: an option's path such as `imports[2]`, or a spot in a file. */
export type Place = string | Location;

/** What was found wrong with a document, or by a command. An error fails it. */
export interface Diagnostics {
  errors: Diagnostic[];
  warnings: Diagnostic[];
}

const BRAND = Symbol.for('astro-mdx-auto-import.diagnostic');

/** Something the user can mend: where it is, what is wrong, and the cure. It is thrown, or collected and reported. */
export class Diagnostic extends Error {
  readonly [BRAND] = true;
  readonly place: Place | undefined;
  readonly hint: string;
  readonly code: DiagnosticCode | undefined;
  /** For an unknown tag, its name. A build warns of each name once, and `check` of each place. */
  readonly subject: string | undefined;
  /** What else is wrong with the same document or config. */
  readonly related: readonly Diagnostic[];

  constructor(
    place: Place | undefined,
    message: string,
    hint: string,
    { code, subject, related = [] }: Partial<Pick<Diagnostic, 'code' | 'subject' | 'related'>> = {},
  ) {
    super(message);
    this.place = place;
    this.hint = hint;
    this.code = code;
    this.subject = subject;
    this.related = related;
  }

  /** The command line may run from another copy of this package than the one that the site's config loads. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === 'object' && value !== null && BRAND in value;
  }

  /** Pins a diagnostic that has no place of its own to the spot that ran into it. */
  orAt(place: Place | undefined): Diagnostic {
    return this.place ? this : new Diagnostic(place, this.message, this.hint, this);
  }

  headline(root: string): string {
    return this.place ? `${displayPlace(root, this.place)}  ${this.message}` : this.message;
  }

  describe(root: string): string {
    return `${this.headline(root)}\nHint: ${this.hint}`;
  }
}

/** Adds a problem to the errors or to the warnings, by its severity. */
export function addProblem(found: Diagnostics, place: Place, problem: Problem & { subject?: string }): void {
  const list = problem.severity === 'error' ? found.errors : found.warnings;
  list.push(new Diagnostic(place, problem.message, problem.hint, problem));
}

export function throwIfAny([first, ...related]: readonly Diagnostic[]): void {
  if (first) throw new Diagnostic(first.place, first.message, first.hint, { code: first.code, related });
}

export function displayPlace(root: string, place: Place): string {
  if (typeof place === 'string') return place;
  return [displayPath(root, place.file), place.line, place.column].filter(Boolean).join(':');
}

/** Runs `work` and returns its diagnostic instead of throwing it. Any other error is a bug, and still throws. */
export async function attempt<T>(work: () => T | Promise<T>): Promise<T | Diagnostic> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Diagnostic) return error;
    throw error;
  }
}

/** The same, where someone else reports the diagnostic. It gives nothing in its place. */
export async function unlessBroken<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  const result = await attempt(work);
  return result instanceof Diagnostic ? undefined : result;
}

export function changedInternal(internal: string, what: string): Diagnostic {
  const { message, hint } = describeInternal(internal, what);
  return new Diagnostic(undefined, message, hint);
}
