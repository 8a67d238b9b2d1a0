import type { Session } from '../plan/session.ts';
import type { Outline } from '../runtime/page/partial-headings.ts';
import { changedInternal } from '../shared/diagnostic.ts';
import { quote } from '../shared/identifiers.ts';
import { displayPath } from '../shared/paths.ts';
import { RUNTIME } from './runtime-files.ts';

// Internal "getHeadings": the module of a `.md` or `.mdx` file declares a function of this name, and calls it by that
// name for its layout. So one assignment changes the headings for every reader.

/** The code to put after a document's own, so that its headings include those of its partials. */
export function printPartialHeadings(
  { site: { root }, partials: graph }: Session,
  { file, code }: { file: string; code: string },
  outline: Outline<{ tag: string }>,
  partials: ReadonlyMap<string, string>,
): string {
  const files = [...new Set(partials.values())];
  graph.add(root, file, files);
  if (files.length === 0) return '';
  if (!/^\s*(?:export )?function getHeadings\(/m.test(code)) {
    throw changedInternal('getHeadings', 'lists the headings of a document');
  }

  const items = outline.flatMap((item) => {
    if (typeof item !== 'object' || !item) return JSON.stringify(item);
    const partial = partials.get(item.tag);
    return partial
      ? `{ file: ${quote(displayPath(root, partial))}, getHeadings: __headings${files.indexOf(partial)} }`
      : [];
  });
  return `
import { withPartialHeadings as __withPartialHeadings } from ${quote(RUNTIME)};
${files.map((partial, index) => `import { getHeadings as __headings${index} } from ${quote(partial)};`).join('\n')}
const __ownHeadings = getHeadings;
getHeadings = () => __withPartialHeadings(${quote(displayPath(root, file))}, __ownHeadings(), [${items.join(', ')}]);`;
}
