import type { Plugin } from 'vite';
import type { UnknownTag } from '../document/plan-imports.ts';
import type { Session } from '../session.ts';
import { NAME } from '../shared/package-name.ts';

/**
 * An unknown tag may still arrive as a prop. If it does not, the page fails with our message, with its place
 * and its cure, and not with MDX's "Expected component … to be defined".
 */
export function explainMissingTags(session: Session): Plugin {
  return {
    name: `${NAME}:explain-missing-tags`,
    transform: {
      filter: { id: /\.mdx$/ },
      handler(code, id) {
        const tags = session.unknownTags.get(id);
        return tags?.length
          ? { code: code + printExplanation(tags, session.site.root), map: null }
          : undefined;
      },
    },
  };
}

function printExplanation(tags: UnknownTag[], root: string): string {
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
