// To see whether a `<` starts a tag, or a `{` a value, the scanner reads ahead. Where nothing is ever closed, each of
// many starts would read to the end of the text. So reading ahead has a budget, which grows with the text's length.
// Real writing uses a small part of it. Once it is spent, what is left is read as plain text.

const PER_CHARACTER = 30;
const FOR_ANY_TEXT = 50_000;

let left = Infinity;

/** Runs the scan of a text, and says whether that used up its budget. */
export function withBudget<T>(length: number, run: () => T): [result: T, isSpent: boolean] {
  left = FOR_ANY_TEXT + PER_CHARACTER * length;
  try {
    return [run(), left < 0];
  } finally {
    left = Infinity;
  }
}

/** Notes that this many characters were read ahead. */
export function spend(characters: number): void {
  left -= characters;
}

export function mayReadAhead(): boolean {
  return left >= 0;
}

/** Matches a sticky pattern at an offset, or a global one from there on. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | undefined {
  pattern.lastIndex = offset;
  const match = pattern.exec(text) ?? undefined;
  spend(1 + (match ? pattern.lastIndex : pattern.sticky ? offset : text.length) - offset);
  return match;
}
