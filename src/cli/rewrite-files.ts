import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { Catalog } from '../catalog/catalog.ts';
import { attempt, Fault } from '../shared/fault.ts';
import { displayPath } from '../shared/paths.ts';
import { applyEdits, type TextEdit } from '../shared/text.ts';
import type { Inspected } from '../session/inspect.ts';
import type { OpenSite } from './open-site.ts';
import { replaceFile } from './replace-file.ts';
import { printFaults } from './report.ts';
import { count, mapWithProgress, paint, print, tell } from './terminal.ts';

export interface Rewrite {
  edits: TextEdit[];
  /** What could not be done. */
  faults: Fault[];
}

export type Rewriter = (catalog: Catalog, document: Inspected) => Promise<Rewrite>;

interface Outcome {
  change?: { file: string; before: string; after: string };
  faults: Fault[];
}

/** Shows or writes what a rewriter makes of each file. A file with a fault of its own is left alone. */
export async function rewriteFiles(
  site: OpenSite,
  files: string[],
  rewriter: Rewriter,
  write: boolean,
): Promise<boolean> {
  const { root } = site.session.site;
  const outcomes = await mapWithProgress(files, (file) => rewriteFile(site, file, rewriter));
  const faults = outcomes.flatMap((outcome) => outcome.faults);
  let changed = 0;
  for (const { file, before, after } of outcomes.flatMap(({ change }) => change ?? [])) {
    const result = await attempt(() =>
      write ? replaceFile(file, before, after) : printDiff(displayPath(root, file), before, after),
    );
    if (result instanceof Fault) faults.push(result);
    else changed++;
  }
  printFaults(root, { faults, warnings: site.warnings });
  const share = `${changed} of ${count(files.length, 'file')}`;
  tell(write ? `Changed ${share}.` : `Would change ${share}.${changed > 0 ? ' Add --write to do it.' : ''}`);
  return faults.length === 0;
}

async function rewriteFile(
  { session, inspect }: OpenSite,
  file: string,
  rewriter: Rewriter,
): Promise<Outcome> {
  const document = await inspect(file);
  if (document instanceof Fault) return { faults: [document] };
  if (document.plan.faults.length > 0) return { faults: document.plan.faults };
  const { edits, faults } = await rewriter(session.catalog, document);
  if (edits.length === 0) return { faults };

  // An import block can be all that keeps two lists apart, or a rule from being read as frontmatter.
  const after = applyEdits(document.text, edits);
  const result = await inspect(file, after);
  if (!(result instanceof Fault) && result.outline === document.outline) {
    return { change: { file, before: document.text, after }, faults };
  }
  const problem =
    'Changing the imports would change how the rest of this file is read, so it was left alone.';
  return { faults: [new Fault({ file }, problem, 'Move its imports to the top, or edit them by hand.')] };
}

function printDiff(path: string, before: string, after: string): void {
  const patch = createTwoFilesPatch(`a/${path}`, `b/${path}`, before, after, undefined, undefined, {
    context: 2,
    headerOptions: FILE_HEADERS_ONLY,
  });
  print(
    patch
      .replace(/\n$/, '')
      .replace(/^[+-].*/gm, (line) => paint(line.startsWith('+') ? 'green' : 'red', line)),
  );
}
