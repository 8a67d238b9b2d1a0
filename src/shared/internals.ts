import type { Problem } from './diagnostic.ts';

/** The words for a release of Astro or MDX that has changed an internal from the table in docs/architecture.md. */
export function describeInternal(internal: string, what: string): Problem {
  return {
    message: `This release of Astro or MDX ${what} in a way that astro-mdx-auto-import does not know (internal: ${internal}).`,
    hint: 'Update astro-mdx-auto-import, or go back to the release that you had.',
  };
}
