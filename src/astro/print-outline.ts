import type { OutlineItem } from '../runtime/partials/outline.ts';
import { changedInternal } from '../shared/diagnostic.ts';
import { propertyKey, quote } from '../shared/identifiers.ts';
import { printData, RUNTIME } from './runtime-files.ts';

// Internal "getHeadings": the module of a `.md` or `.mdx` file declares a function of this name, and calls it by that
// name for its layout. So one assignment changes the headings for every reader.

/** The code to put after a document's own, so that its headings know of its partials, slots and props. */
export function printOutline(
  code: string,
  outline: OutlineItem[],
  partials: ReadonlyMap<string, string>,
  listsPartials: boolean,
): string {
  if (!/^\s*(?:export )?function getHeadings\(/m.test(code)) {
    throw changedInternal('getHeadings', 'lists the headings of a document');
  }
  const imports = [...partials.values()].map(
    (file, index) => `import { getHeadings as __headings${index} } from ${quote(file)};`,
  );
  const entries = [...partials.keys()].map((tag, index) => `${propertyKey(tag)}: __headings${index}`);
  return `
import { withPartials as __withPartials } from ${quote(RUNTIME)};
${imports.join('\n')}
getHeadings = __withPartials(getHeadings, () => ({
  outline: ${printData(outline)},
  partials: { ${entries.join(', ')} },
  frontmatter,
  listsPartials: ${listsPartials},
}));`;
}
