import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { attempt, Diagnostic } from '../../shared/diagnostic.ts';
import { groupBy } from '../../shared/maps.ts';
import { displayPath } from '../../shared/paths.ts';
import type { OpenSite } from '../open-site.ts';
import { replaceFile, verifyWritable, type Change } from './replace-file.ts';
import { distinct, printDiagnostics } from '../report.ts';
import { count, mapWithProgress, paint, print, tell } from '../terminal.ts';

export interface Rewrite {
  text: string;
  /** What could not be done. */
  errors: Diagnostic[];
  /** What was left undone on purpose. */
  notes?: Diagnostic[];
  /** The outline that the new text must have, if that is not the document's own. */
  outline?: string;
  /** The file's new path, if it gets one. */
  renameTo?: string;
}

export interface Outcome extends Omit<Rewrite, 'text' | 'outline' | 'renameTo'> {
  change?: Change;
}

type RewriteDocument = (document: InspectedDocument) => Promise<Rewrite>;

/** Shows or writes what `rewrite` makes of each file. */
export async function rewriteFiles(
  site: OpenSite,
  files: string[],
  rewrite: RewriteDocument,
  write: boolean,
): Promise<boolean> {
  return (await carryOut(site, await planRewrites(site, files, rewrite), write)).isWell;
}

/** Gives an outcome for each file, and changes nothing yet. A file with an error of its own is left alone. */
export function planRewrites(site: OpenSite, files: string[], rewrite: RewriteDocument): Promise<Outcome[]> {
  return mapWithProgress('Reading', files, async (file): Promise<Outcome> => {
    const document = await site.inspect(file);
    if (document instanceof Diagnostic) return { errors: [document] };
    if (document.errors.length > 0) return { errors: [...document.errors] };
    return verifyRewrite(site, document, await rewrite(document));
  });
}

/** An import block can be all that keeps two lists apart, or a rule from being read as frontmatter. */
export async function verifyRewrite(
  { outline }: OpenSite,
  document: InspectedDocument,
  { text, errors, notes, renameTo, outline: wanted = document.outline }: Rewrite,
): Promise<Outcome> {
  const { file } = document;
  if (renameTo) return { errors, notes, change: { file, before: document.text, after: text, renameTo } };
  if (text === document.text) return { errors, notes };
  if ((await outline(file, text)) === wanted) {
    return { errors, notes, change: { file, before: document.text, after: text } };
  }
  const problem =
    'Changing the imports would change how the rest of this file is read, so it was left alone.';
  return {
    errors: [new Diagnostic({ file }, problem, 'Move its imports to the top, or edit them by hand.')],
  };
}

/** Writes or shows the changes, and says which files they were in. */
export async function carryOut(
  site: OpenSite,
  outcomes: Outcome[],
  write: boolean,
): Promise<{ isWell: boolean; changed: Set<string> }> {
  const { root } = site.session.site;
  const errors = outcomes.flatMap((outcome) => outcome.errors);
  const changed = new Set<string>();
  const changes = outcomes.flatMap((outcome) => outcome.change ?? []);
  await mapWithProgress(write ? 'Writing' : 'Showing the changes', changes, async (change) => {
    const result = await attempt(() => applyChange(root, change, write));
    if (result instanceof Diagnostic) errors.push(result);
    else changed.add(change.file);
  });
  printDiagnostics(root, { errors, warnings: [...site.warnings, ...foldNotes(root, outcomes)] });
  const share = `${changed.size} of ${count(outcomes.length, 'file')}`;
  tell(
    write ? `Changed ${share}.` : `Would change ${share}.${changed.size > 0 ? ' Add --write to do it.' : ''}`,
  );
  return { isWell: errors.length === 0, changed };
}

/** A note that holds for many files is given once, at the first of them. */
function foldNotes(root: string, outcomes: Outcome[]): Diagnostic[] {
  const all = outcomes.flatMap(({ notes = [] }) => distinct(root, notes));
  return [...groupBy(all, ({ message }) => message).values()].map(([first, ...others]) => {
    const { place, message, hint } = first!;
    const more = others.length > 0 ? ` The same goes for ${count(others.length, 'more file')}.` : '';
    return new Diagnostic(place, message + more, hint);
  });
}

export function applyChange(root: string, change: Change, write: boolean): void {
  verifyWritable(change);
  if (write) replaceFile(change);
  else printDiff(root, change);
}

function printDiff(root: string, { file, renameTo = file, before, after }: Change): void {
  const [from, to] = [`a/${displayPath(root, file)}`, `b/${displayPath(root, renameTo)}`];
  const patch = createTwoFilesPatch(from, to, before, after, undefined, undefined, {
    context: 2,
    headerOptions: FILE_HEADERS_ONLY,
  });
  print(
    patch
      .replace(/\n$/, '')
      .replace(/^[+-].*/gm, (line) => paint(line.startsWith('+') ? 'green' : 'red', line)),
  );
}
