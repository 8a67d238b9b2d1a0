/** Tells the diagnostics apart that some code acts on. No logic reads a message's words. */
export type DiagnosticCode = 'unknown-tag' | 'own-pipeline' | 'no-call' | 'never-closed';

/** What is wrong and its cure, as plain data. With a place, it becomes a `Diagnostic`. */
export interface Problem {
  message: string;
  hint: string;
  code?: DiagnosticCode;
  /** The default is `warning`. */
  severity?: 'error' | 'warning';
}

/** A release of Astro or MDX has changed an internal from the table in docs/architecture.md. */
export function describeInternal(internal: string, what: string): Problem {
  return {
    message: `This release of Astro or MDX ${what} in a way that astro-mdx-auto-import does not know (internal: ${internal}).`,
    hint: 'Update astro-mdx-auto-import, or go back to the release that you had.',
  };
}
