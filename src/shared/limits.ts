/** Far above real use. They exist to turn a runaway input into a quick, clear error. */
export const LIMITS = {
  moduleBytes: 32 * 1024 * 1024,
  reexportDepth: 500,
  globFiles: 20_000,
} as const;
