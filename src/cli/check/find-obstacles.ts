import type { Catalog } from '../../catalog/catalog.ts';
import { claimsIn } from '../../plan/find-claims.ts';
import type { Inspected } from '../../plan/inspect.ts';
import { bodyStartOf } from '../../plan/skim-document.ts';
import { applyEdits, LineIndex, type Point } from '../../shared/text.ts';
import type { Findings } from '../../syntax/scan/findings.ts';
import { scan } from '../../syntax/scan/scan.ts';
import { holdsOnlyElements, runsOf, slotsBesideText, textsThatMdxChanges } from '../eject/read-blocks.ts';

export type Obstacle = Point & { reason: string };

type Found = [offset: number, reason: string];

/** What would make the page of an `.mdx` file differ if it were renamed to `.md`, in the order of the text. */
export async function findObstacles(catalog: Catalog, document: Inspected): Promise<Obstacle[]> {
  const { blocks, frontmatter, outline } = document;
  const scope = await catalog.scopeOf({ file: document.file.slice(0, -1), frontmatter });
  const blanks = blocks.map(({ start, value }) => ({
    start,
    end: start + value.length,
    text: value.replace(/./g, ' '),
  }));
  const text = applyEdits(document.text, blanks);
  const findings = scan(text, bodyStartOf(text), 'md', await claimsIn(catalog, scope, text));

  const found: Found[] = [
    ...blocks.map(({ start, value }): Found => [
      start,
      `It has an ${value.slice(0, 6)}, and .md runs no code.`,
    ]),
    ...findings.diagnostics.map(({ offset, message }): Found => [offset, message]),
    ...findings.unknown
      .filter(({ kind, name }) => kind === 'tag' && !document.facts.declared.has(name.split('.')[0]!))
      .map(({ offset, name }): Found => [offset, `Nothing supplies <${name}> to a .md file.`]),
    ...inBlocks(
      text,
      findings,
      countExpressions(outline) > findings.pieces.filter(({ kind }) => kind === 'comment').length,
    ),
  ];
  const lines = new LineIndex(text);
  // One place gets one reason.
  return [...new Map(found)]
    .toSorted(([a], [b]) => a - b)
    .map(([offset, reason]) => ({ ...lines.pointAt(offset), reason }));
}

export function countExpressions(outline: string): number {
  return outline.match(/\bmdx(?:Flow|Text)Expression\b/g)?.length ?? 0;
}

/** A brace may also belong to a plugin, as in `$x^{2}$`. The MDX tree tells whether any is an expression. */
function* inBlocks(text: string, findings: Findings, hasExpressions: boolean): Generator<Found> {
  for (const block of findings.blocks) {
    const { start } = block.lines[0]!;
    if (block.kind === 'code') yield [start, 'This line is indented, which makes it code in .md.'];
    if (block.kind === 'code' || block.kind === 'fence') continue;
    const runs = runsOf(text, block, findings);
    for (const run of runs) {
      const brace = hasExpressions && /^(?:text|raw)$/.test(run.kind) ? run.text.search(/(?<!\\)\{/) : -1;
      if (brace !== -1) yield [run.start + brace, 'It has an expression, which is text in .md.'];
      const fragment = run.kind === 'text' ? run.text.search(/(?<!\\)<>/) : -1;
      if (fragment !== -1) yield [run.start + fragment, 'It has <>, which is text in .md. Write <Fragment>.'];
      if (run.kind === 'tag' && run.tag.expressions[0]) {
        yield [run.start, `The prop ${run.tag.expressions[0]} is an expression, and .md runs no code.`];
      }
    }
    for (const run of block.kind === 'html' ? textsThatMdxChanges(runs) : []) {
      yield [
        run.start + run.text.search(/\S/),
        'This text is in a block of HTML, where .md does not read Markdown.',
      ];
    }
    for (const slot of block.kind === 'paragraph' ? slotsBesideText(runs, findings) : []) {
      yield [slot.start, 'This tag shares a paragraph with text, so it fills its slot only in .md.'];
    }
    if (block.kind === 'paragraph' && !block.isInTag && holdsOnlyElements(runs)) {
      yield [start, 'This line holds only HTML, which .md puts in a paragraph.'];
    }
  }
}
