/** Far above real use. They exist to turn a runaway input into a quick, clear error. */
export const LIMITS = {
  moduleBytes: 32 * 1024 * 1024,
  reexportDepth: 500,
  globFiles: 20_000,
  /** Sätteri takes no more. */
  nesting: 127,
  /** How often one message is given for one document. */
  repeats: 10,
  /** With `loaders: true`, `<Markdown>` passes over an entry of `imports` that has more. */
  namesForAnyText: 200,
} as const;
