import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPO } from './host.js';

/** The code blocks of one language in a page of the manual, or in the section whose heading starts with a text. */
export function examples(page, lang, heading = '') {
  const text = readFileSync(join(REPO, page), 'utf8')
    .split(/^## /m)
    .filter((part) => part.startsWith(heading))
    .join('');
  return [...text.matchAll(new RegExp(`^(\`{3,})${lang}(?: live)?\\n([^]*?)^\\1$`, 'gm'))].map(
    (match) => match[2],
  );
}

/** The blocks of a section that start with their path, as `// src/pages/index.astro`. */
export function filesIn(page, heading) {
  const blocks = examples(page, '\\w+', heading);
  return Object.fromEntries(
    blocks.flatMap((code) => {
      const path = /^(?:---\n)?(?:\/\/|#) ([\w./[\]-]+\.\w+)\n/.exec(code)?.[1];
      return path ? [[path, code]] : [];
    }),
  );
}

export const optionsIn = (call) => /^autoImport\((.*)\);\s*$/s.exec(call)[1];
