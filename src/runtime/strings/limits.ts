import { AstroError } from 'astro/errors';
import { LIMITS } from '../../shared/limits.ts';
import type { DocumentData } from '../../shared/prop-lookups.ts';
import type { Claims } from '../../syntax/claims.ts';
import { scan } from '../../syntax/scan/scan.ts';
import { descendants, mapNodes, type TreeNode } from '../../syntax/tree.ts';
import { passesOf, type DocumentBag } from '../render/wrap-renderer.ts';
import type { LogMistake } from '../screen/log.ts';

// A short text can ask for much work or a huge page. A table's header of 3,000 columns with 3,000 empty rows has
// 18,000 characters, and makes 90 MB of HTML. These limits are for a stranger's text. `npm run bench -- strings-hostile`
// measures what they leave.

const MOST_CHARACTERS = 1_000_000;
/** In the units of `sizeOf`. unified takes about 0.04 ms for one, and Sätteri far less. */
const MOST_SIZE = { unified: 60_000, satteri: 250_000 };
/** In the units of `tangleOf`, of which unified does about 40,000 in a millisecond. */
const MOST_TANGLE = { forAnyText: 10_000_000, perCharacter: 100 };
const HIGHLIGHTED = { characters: 40_000, lineLength: 500, languages: 8 };
const MOST_REPEATED = 250_000;
const HEADING_LOOKUPS = 20;

const MARKS = /[*_~[\]<>`|]/g;
/** The start of a line: its indent, and the marks of the quotes and lists that it is in. */
const LINE_START = /^(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t])+/gm;
/** The `| --- | --- |` below a table's header. */
const DELIMITER_ROW = /^[ \t>|:-]+$/;

export type ProcessorName = keyof typeof MOST_SIZE;

/** Throws if a text is past a limit. */
export function verifySize(text: string, claims: Claims, processor: ProcessorName): void {
  verify(text.length <= MOST_CHARACTERS, `has more than ${MOST_CHARACTERS} characters`);
  let [size, tangle] = [0, 0];
  for (const { source, isFence } of blocksOf(text, claims)) {
    const lines = source.split(/\r\n?|\n/);
    size += lines.length * (isFence ? 1 : 3) + source.length / (isFence ? 40 : 8);
    if (isFence) continue;
    for (const start of source.match(LINE_START) ?? []) {
      const depth = count(start, /[>\-+*.)]/g) + start.length / 4;
      verify(depth <= LIMITS.nesting, 'has quotes or lists that are nested too deeply');
      size += 2 * depth;
      tangle += 20 * depth ** 2;
    }
    // Each row of a table gets as many cells as its header has, and is parsed by itself.
    const delimiter = lines.findIndex((line, index) => index > 0 && isDelimiterOf(line, lines[index - 1]!));
    const columns = lines.reduce(
      (most, line) => (DELIMITER_ROW.test(line) ? Math.max(most, cellsIn(line)) : most),
      0,
    );
    size +=
      count(source, MARKS) +
      4 * count(source, /<\p{Lu}|:\p{L}|\[\^/gu) +
      (source.includes('|') ? columns * lines.length : 0);
    const runs =
      delimiter === -1 ? [source] : [lines.slice(0, delimiter).join('\n'), ...lines.slice(delimiter)];
    for (const run of runs) tangle += tangleOf(run);
  }
  // Each time a quote ends, unified goes over all that came before it.
  if (processor === 'unified') size += count(text, /\n[ \t\r]*\n {0,3}>/g) ** 2 / 40;
  verify(size <= MOST_SIZE[processor], 'has too many lines, cells and marks');
  verify(
    tangle <= MOST_TANGLE.forAnyText + MOST_TANGLE.perCharacter * text.length,
    'has too many marks such as * [ ] and . in one paragraph, or too deep inside each other',
  );
}

/** The whole text, cut where each paragraph, heading and fence starts and ends. A short and plain one is not cut. */
function blocksOf(text: string, claims: Claims): { source: string; isFence: boolean }[] {
  if (text.length < 20_000 && count(text, MARKS) < 500 && !/^[ \t]{100}/m.test(text)) {
    return [{ source: text, isFence: false }];
  }
  let done = 0;
  const blocks = scan(text, 0, 'md', claims).blocks.flatMap(({ kind, lines }) => {
    const [from, start] = [done, lines[0]!.start];
    done = lines.at(-1)!.end;
    const own = { source: text.slice(kind === 'fence' ? start : from, done), isFence: kind === 'fence' };
    return own.isFence ? [{ source: text.slice(from, start), isFence: false }, own] : [own];
  });
  return [...blocks, { source: text.slice(done), isFence: false }];
}

function cellsIn(row: string): number {
  return count(row.trim().replace(/^[> ]*\|?|\|$/g, ''), /(?<!\\)\|/g) + 1;
}

function isDelimiterOf(line: string, header: string): boolean {
  return (
    DELIMITER_ROW.test(line) && line.includes('-') && line.includes('|') && cellsIn(line) === cellsIn(header)
  );
}

/** A parser compares each mark of a paragraph with those before it, and reads again what brackets hold. */
function tangleOf(paragraph: string): number {
  let [depth, deepest] = [0, 0];
  for (const [bracket] of paragraph.matchAll(/[[\]]/g)) {
    depth = Math.max(0, depth + (bracket === '[' ? 1 : -1));
    deepest = Math.max(deepest, depth);
  }
  // After an address, each dot of a run is tried as its end.
  const runs = paragraph.match(/[!"&'()*,.:;?_~\]]{20,}/g) ?? [];
  return (
    count(paragraph, /[*_~[\]]/g) ** 2 +
    20 * deepest * paragraph.length +
    runs.reduce((sum, { length }) => sum + length ** 2, 0)
  );
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function verify(isWithin: boolean, problem: string): void {
  if (isWithin) return;
  throw new AstroError(
    `This text ${problem}.`,
    'Shorten it, or split it into several texts. If you trust it, pass `html`.',
  );
}

/**
 * A remark plugin. Each `[link]` repeats the URL and title of its definition, so once those add up to too
 * much, further links stay text. Sätteri does the like by itself.
 */
export function limitReferences(): (root: TreeNode, file: { data: DocumentBag }) => void {
  return (root, file) => {
    if (!passesOf(file.data)?.isScreened) return;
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
      if (total > MOST_REPEATED) node.identifier = '';
    }
  };
}

/** What the props of a stranger's text may read. Each `getHeadings()` copies them all, so only the first few get a copy. */
export function limitedDocument(headings: unknown[], report: LogMistake): DocumentData {
  let copies = 0;
  return {
    frontmatter: {},
    get headings() {
      if (++copies <= HEADING_LOOKUPS) return headings;
      report(
        `A text has getHeadings() more than ${HEADING_LOOKUPS} times. The later ones give an empty list.`,
      );
      return [];
    },
  };
}

/** A highlighter is slow on long lines, and loads each language anew. Past its limits, a fence shows without colours. */
export function limitHighlighting(nodes: TreeNode[]): TreeNode[] {
  const languages = new Set<string>();
  let characters = 0;
  return mapNodes(nodes, (node) => {
    if (node.type !== 'code' || !node.lang) return undefined;
    const { lang, value = '' } = node;
    const isHighlighted =
      characters + value.length <= HIGHLIGHTED.characters &&
      (languages.has(lang) || languages.size < HIGHLIGHTED.languages) &&
      value.split('\n').every(({ length }) => length <= HIGHLIGHTED.lineLength);
    if (!isHighlighted) return [{ ...node, lang: null }];
    languages.add(lang);
    characters += value.length;
    return undefined;
  });
}
