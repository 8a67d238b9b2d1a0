import { AstroError } from 'astro/errors';
import { LIMITS } from '../../shared/limits.ts';
import type { DocumentData } from '../../shared/prop-lookups.ts';
import { descendants, type TreeNode } from '../../syntax/tree.ts';
import { logOnce } from './log.ts';

// A short text can ask for much work or a huge page. A table's header of 3,000 columns with 3,000 empty rows has
// 18,000 characters, and makes 90 MB of HTML. These limits stop each such way that we know of.

/** The start of a line: its indent, and the marks of the quotes and lists that it is in. */
const LINE_START = /^(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t])+/;
/** The `| --- | --- |` below a table's header. Every row gets as many cells as it has. */
const DELIMITER_ROW = /^[ \t>|:-]+$/;

/** Throws if a text is past a limit. */
export function verifySize(text: string): void {
  verify(text.length, LIMITS.textLength, 'too many characters');
  const lines = text.split(/\r\n?|\n/);
  verify(lines.length, LIMITS.textLines, 'too many lines');
  // A blank line ends a table, and any emphasis or link.
  let [marks, columns, cells] = [0, 0, 0];
  for (const line of lines) {
    if (!/[^ \t]/.test(line)) [marks, columns] = [0, 0];
    const start = LINE_START.exec(line)?.[0] ?? '';
    const depth = Math.max(count(start, /[>\-+*.)]/g), start.length / 4);
    if (DELIMITER_ROW.test(line)) columns = Math.max(columns, count(line, /\|/g));
    marks += count(line, /[*_~[\]<`]/g);
    cells += columns;
    verify(depth, LIMITS.nesting, 'quotes or lists that are nested too deeply');
    verify(marks, LIMITS.marksInBlock, 'too many of * _ ~ [ ] < ` with no blank line between them');
    verify(cells, LIMITS.tableCells, 'too many table cells');
  }
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function verify(amount: number, limit: number, problem: string): void {
  if (amount <= limit) return;
  throw new AstroError(
    `This text has ${problem}, and the limit is ${limit}.`,
    'Shorten it, or split it into several texts.',
  );
}

/**
 * A remark plugin. Each `[link]` repeats the URL and title of its definition, so once those add up to more than a whole
 * text may have, further links stay text. Sätteri does the like by itself.
 */
export function limitReferences(): (root: TreeNode) => void {
  return (root) => {
    const nodes: (TreeNode & Partial<Record<'identifier' | 'url' | 'title', string | null>>)[] =
      descendants(root);
    // The first definition of a name is the one that counts.
    const definitions = nodes.filter(({ type }) => type === 'definition').toReversed();
    const sizes = new Map(
      definitions.map(({ identifier, url, title }) => [identifier, `${url}${title}`.length]),
    );
    let total = 0;
    for (const node of nodes.filter(({ type }) => type === 'linkReference' || type === 'imageReference')) {
      total += sizes.get(node.identifier) ?? 0;
      if (total > LIMITS.textLength) node.identifier = '';
    }
  };
}

/** What the props of a text may read. Each `getHeadings()` makes a copy of them all, so only the first few get one. */
export function documentOf(headings: unknown[]): DocumentData {
  let copies = 0;
  return {
    frontmatter: {},
    get headings() {
      if (++copies <= LIMITS.headingLookups) return headings;
      logOnce(
        `A text has getHeadings() more than ${LIMITS.headingLookups} times. The later ones give an empty list.`,
      );
      return [];
    },
  };
}
