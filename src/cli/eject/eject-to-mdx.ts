import type { ModuleGraph } from '../../modules/module-graph.ts';
import { readDocument } from '../../plan/inspect.ts';
import { bodyStartOf } from '../../plan/skim-document.ts';
import { attempt, Diagnostic } from '../../shared/diagnostic.ts';
import { applyEdits, insertion, type TextEdit } from '../../shared/text.ts';
import { blankCode } from '../../syntax/blank-code.ts';
import { ejectImports } from './eject.ts';
import type { OpenSite } from '../open-site.ts';
import { verifyWritable } from '../rewrite/replace-file.ts';
import { carryOut, planRewrites, type Outcome } from '../rewrite/rewrite-files.ts';
import { toMdx } from './to-mdx.ts';

const IMPORT_OF_MD = /^import\b[^'"]*['"]([^'"]+\.md)(?=['"])/gm;

/** `eject --to-mdx`. A renamed file may be a partial, so the imports of it are changed to match. */
export async function ejectToMdx(site: OpenSite, files: string[], write: boolean): Promise<boolean> {
  const outcomes = await planRewrites(site, files, (document) =>
    (document.file.endsWith('.md') ? toMdx : ejectImports)(site, document),
  );
  const renamed = new Set<string>();
  for (const { change } of outcomes) {
    if (change?.renameTo && !(await attempt(() => verifyWritable(change)))) renamed.add(change.file);
  }
  const { graph } = site.session.catalog;
  const followed = outcomes.map((outcome, index) => followRenames(graph, files[index]!, outcome, renamed));
  return (await carryOut(site, await Promise.all(followed), write)).isWell;
}

async function followRenames(
  graph: ModuleGraph,
  file: string,
  outcome: Outcome,
  renamed: ReadonlySet<string>,
): Promise<Outcome> {
  const { change } = outcome;
  const text = change?.after ?? (file.endsWith('.mdx') ? readDocument(file) : '');
  if (text instanceof Diagnostic) return outcome;
  const edits: TextEdit[] = [];
  for (const { 0: start, 1: specifier, index } of blankCode(text, bodyStartOf(text), 'mdx').matchAll(
    IMPORT_OF_MD,
  )) {
    const id = await graph.resolve(specifier!, file);
    if (id && renamed.has(id)) edits.push(insertion(index + start.length, 'x'));
  }
  if (edits.length === 0) return outcome;
  return { ...outcome, change: { file, before: text, ...change, after: applyEdits(text, edits) } };
}
