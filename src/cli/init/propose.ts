import { Diagnostic } from '../../shared/diagnostic.ts';
import type { ProposedImport } from './proposed-imports.ts';
import { findChange, findUnmet, type InitContext } from './trial.ts';
import { writeRules, type Additions, type Choices } from './write-rules.ts';

const NOTHING: Additions = { imports: [], sets: [], provided: [], comments: new Map() };

/** Writes rules for the imports and tries them on every document, until all imports are met and no page changes. */
export async function propose(context: InitContext, all: ProposedImport[]): Promise<Additions | Diagnostic> {
  const { site } = context.tryOut(NOTHING);
  const documents = context.documents.map(({ file }) => file);
  const imports = context.hasCall ? [...(await findUnmet(context, NOTHING, all)).keys()] : all;
  let choices: Choices = { imports, isBroad: true, listed: new Map(), provided: [] };
  for (;;) {
    const additions = writeRules(site, documents, choices);
    const next =
      (await listUnmet(context, additions, choices)) ?? (await undoChange(context, additions, choices));
    if (!next || next instanceof Diagnostic) return next ?? additions;
    choices = next;
  }
}

/**
 * Gives an entry of its own to each import that the rules do not meet. That hides what a broad rule gave to the sets
 * below it, so those may need one in the next trial.
 */
async function listUnmet(
  context: InitContext,
  additions: Additions,
  choices: Choices,
): Promise<Choices | undefined> {
  const listed = new Map(choices.listed);
  for (const [item, verdict] of await findUnmet(context, additions, choices.imports)) {
    if (!listed.has(item)) listed.set(item, verdict === 'ambiguous' || verdict === 'other meaning');
  }
  return listed.size > choices.listed.size ? { ...choices, listed } : undefined;
}

/**
 * Takes back a rule that changes a page. First a tag that arrives by a prop is protected, then the broad rules go, and
 * then the name itself.
 */
async function undoChange(
  context: InitContext,
  additions: Additions,
  choices: Choices,
): Promise<Choices | Diagnostic | undefined> {
  const change = await findChange(context, additions);
  if (!change) return undefined;
  const { name, isUnsupplied, file } = change;
  const imports = choices.imports.filter(({ local }) => local !== name);
  const next: Choices = { ...choices, imports, listed: new Map() };
  if (isUnsupplied && !choices.provided.includes(name)) {
    return { ...next, provided: [...choices.provided, name] };
  }
  if (imports.length < choices.imports.length) return next;
  if (choices.isBroad) return { ...next, isBroad: false };
  return new Diagnostic(
    { file },
    `With autoImport(), a layout or a directory file would change what <${name}> means here.`,
    'Rename that `components` export or that file, then run this again.',
  );
}
