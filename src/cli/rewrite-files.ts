import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { Inspected } from '../pipeline/inspect.ts';
import { attempt, Fault } from '../shared/fault.ts';
import { groupBy } from '../shared/maps.ts';
import { displayPath } from '../shared/paths.ts';
import type { OpenSite } from './open-site.ts';
import { replaceFile } from './replace-file.ts';
import { distinct, printFaults } from './report.ts';
import { count, mapWithProgress, paint, print, tell } from './terminal.ts';

export interface Rewrite {
  text: string;
  /** What could not be done. */
  faults: Fault[];
  /** What was left undone on purpose. */
  notes?: Fault[];
}

export interface Change {
  file: string;
  before: string;
  after: string;
}

export interface Outcome extends Omit<Rewrite, 'text'> {
  change?: Change;
}

/** Shows or writes what `rewrite` makes of each file. A file with a fault of its own is left alone. */
export async function rewriteFiles(
  site: OpenSite,
  files: string[],
  rewrite: (document: Inspected) => Promise<Rewrite>,
  write: boolean,
): Promise<boolean> {
  const outcomes = await mapWithProgress('Reading', files, async (file): Promise<Outcome> => {
    const document = await site.inspect(file);
    if (document instanceof Fault) return { faults: [document] };
    if (document.faults.length > 0) return { faults: [...document.faults] };
    return verifyRewrite(site, document, await rewrite(document));
  });
  return (await carryOut(site, outcomes, write)).isWell;
}

/** An import block can be all that keeps two lists apart, or a rule from being read as frontmatter. */
export async function verifyRewrite(
  { outline }: OpenSite,
  document: Inspected,
  { text, faults, notes }: Rewrite,
): Promise<Outcome> {
  const { file } = document;
  if (text === document.text) return { faults, notes };
  if ((await outline(file, text)) === document.outline) {
    return { faults, notes, change: { file, before: document.text, after: text } };
  }
  const problem =
    'Changing the imports would change how the rest of this file is read, so it was left alone.';
  return { faults: [new Fault({ file }, problem, 'Move its imports to the top, or edit them by hand.')] };
}

/** Writes or shows the changes, and says how many there were. */
export async function carryOut(
  site: OpenSite,
  outcomes: Outcome[],
  write: boolean,
): Promise<{ isWell: boolean; changed: number }> {
  const { root } = site.session.site;
  const faults = outcomes.flatMap((outcome) => outcome.faults);
  let changed = 0;
  const changes = outcomes.flatMap((outcome) => outcome.change ?? []);
  await mapWithProgress(write ? 'Writing' : 'Showing the changes', changes, async (change) => {
    const result = await attempt(() => applyChange(root, change, write));
    if (result instanceof Fault) faults.push(result);
    else changed++;
  });
  printFaults(root, { faults, warnings: [...site.warnings, ...foldNotes(root, outcomes)] });
  const share = `${changed} of ${count(outcomes.length, 'file')}`;
  tell(write ? `Changed ${share}.` : `Would change ${share}.${changed > 0 ? ' Add --write to do it.' : ''}`);
  return { isWell: faults.length === 0, changed };
}

/** A note that holds for many files is given once, at the first of them. */
function foldNotes(root: string, outcomes: Outcome[]): Fault[] {
  const all = outcomes.flatMap(({ notes = [] }) => distinct(root, notes));
  return [...groupBy(all, ({ message }) => message).values()].map(([first, ...others]) => {
    const { place, message, hint } = first!;
    const more = others.length > 0 ? ` The same goes for ${count(others.length, 'more file')}.` : '';
    return new Fault(place, message + more, hint);
  });
}

export function applyChange(root: string, { file, before, after }: Change, write: boolean): void {
  if (write) replaceFile(file, before, after);
  else printDiff(displayPath(root, file), before, after);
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
