import type { UnknownTag } from '../plan/plan.ts';

/**
 * Internal "compiled names": @mdx-js/mdx/lib/plugin/recma-jsx-rewrite.js calls `_missingMdxReference`.
 *
 * Code for the end of a compiled document. An unknown tag may still arrive as a prop. If it does not, the page
 * fails with our message, with its place and its cure, and not with MDX's "Expected component … to be defined".
 */
export function explainMissingTags(tags: readonly UnknownTag[], root: string): string {
  if (tags.length === 0) return '';
  const faults = tags.map(({ name, fault }) => [name, fault.headline(root), fault.hint, fault.place]);
  return `
import { AstroError as __astro_auto_import_error__ } from 'astro/errors';
if (typeof _missingMdxReference === 'function') {
  const fallback = _missingMdxReference;
  _missingMdxReference = (id, ...rest) => {
    const [, message, hint, loc] = ${JSON.stringify(faults)}.find(([name]) => name === id) ?? [];
    if (!message) return fallback(id, ...rest);
    const error = new __astro_auto_import_error__(message, hint);
    error.loc = loc;
    throw error;
  };
}`;
}
