/** Far above real use. They exist to turn a runaway input into a quick, clear error. */
export const LIMITS = {
  moduleBytes: 32 * 1024 * 1024,
  reexportDepth: 500,
  globFiles: 20_000,
  /** Sätteri takes no more. */
  nesting: 127,
  /** How often one message is given for one document. */
  repeats: 10,
  /** These five are for a text in `<Markdown>`. */
  textLength: 250_000,
  textLines: 5000,
  /** The marks of emphasis, links and tags between two blank lines. */
  marksInBlock: 4000,
  tableCells: 50_000,
  headingLookups: 20,
  /** With `loaders: true`, `<Markdown>` passes over an entry of `imports` that has more. */
  namesForAnyText: 200,
} as const;
