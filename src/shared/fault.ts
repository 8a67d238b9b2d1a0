import { displayPath } from './paths.ts';

/** A spot in a file. Lines and columns count from 1. */
export interface Location {
  file: string;
  line?: number;
  column?: number;
}

/** Where something was written: an option's path such as `imports[2]`, or a spot in a file. */
export type Place = string | Location;

const BRAND = Symbol.for('astro-mdx-auto-import.fault');

/** Something the user can mend: where it is, what is wrong, and the cure. */
export class Fault extends Error {
  readonly [BRAND] = true;
  readonly place: Place | undefined;
  readonly hint: string;

  constructor(place: Place | undefined, problem: string, hint: string) {
    super(problem);
    this.place = place;
    this.hint = hint;
  }

  /** The command line may run from another copy of this package than the one that the site's config loads. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === 'object' && value !== null && BRAND in value;
  }

  /** Pins a fault that has no place of its own to the spot that ran into it. */
  orAt(place: Place | undefined): Fault {
    return this.place ? this : new Fault(place, this.message, this.hint);
  }

  headline(root: string): string {
    return this.place ? `${displayPlace(root, this.place)}  ${this.message}` : this.message;
  }

  describe(root: string): string {
    return `${this.headline(root)}\nHint: ${this.hint}`;
  }
}

/** All that is wrong with one document or one config. */
export class Faults extends Error {
  readonly faults: [Fault, ...Fault[]];

  constructor(faults: [Fault, ...Fault[]]) {
    super(faults[0].message);
    this.faults = faults;
  }
}

export function throwIfAny([first, ...others]: readonly Fault[]): void {
  if (first) throw new Faults([first, ...others]);
}

export function displayPlace(root: string, place: Place): string {
  if (typeof place === 'string') return place;
  return [displayPath(root, place.file), place.line, place.column].filter(Boolean).join(':');
}

/** Runs `work` and returns its fault instead of throwing it. Any other error is a bug, and still throws. */
export async function attempt<T>(work: () => T | Promise<T>): Promise<T | Fault> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}
