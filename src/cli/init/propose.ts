import type { Catalog } from '../../catalog/catalog.ts';
import type { ImportEntry } from '../../config-schema/options.ts';
import type { Plan } from '../../plan/plan.ts';
import type { Inspected } from '../../plan/inspect.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { groupBy } from '../../shared/maps.ts';
import { meaningOf, planWithout } from '../prune/hand-imports.ts';
import { judgeImports, type PruneOptions, type Verdict } from '../prune/prune.ts';
import { mapWithProgress, showStatus } from '../terminal.ts';
import { importKey, type ProposedImport } from './proposed-imports.ts';
import { broadRules, listedRules, wholeBarrelRules } from './write-rules.ts';

/** What is to be added to the site's call, or to make up a new one. */
export interface Additions {
  imports: ImportEntry[];
  sets: { files: string; imports: ImportEntry[] }[];
  provided: string[];
  /** For the entries and sets that need one, by their JSON. */
  comments: Map<string, string>;
}

const NOTHING: Additions = { imports: [], sets: [], provided: [], comments: new Map() };

export interface InitContext {
  documents: Inspected[];
  /** Whether the site has a call of its own. */
  hasCall: boolean;
  /** What a document gets today. Nothing, if the site has no call yet. */
  planToday: (document: Inspected) => Plan | undefined;
  /** The catalog that the site would have. */
  tryOut: (additions: Additions) => Catalog;
}

/** What `prune` would do under some additions. Imports are known by their `importKey`. */
export interface Trial {
  additions: Additions;
  verdicts: Map<string, Verdict>;
  /** The imports that stay for global styles, with the file that has them. */
  styles: Map<string, string>;
}

/**
 * Writes rules for the imports, tries them on every document, and takes back whatever changes a page:
 * first a tag that arrives by a prop is protected, then the broad rules go, then the name itself.
 */
export async function propose(context: InitContext, all: ProposedImport[]): Promise<Additions | Diagnostic> {
  const provided = new Set<string>();
  let imports = context.hasCall ? [...(await findUnmet(context, NOTHING, all)).keys()] : all;
  let isBroad = true;
  for (;;) {
    const additions = await writeRules(context, imports, isBroad, [...provided]);
    const change = await findChange(context, additions);
    if (!change) return additions;
    const { name, isUnsupplied, file } = change;
    const isProposed = imports.some(({ local }) => local === name);
    if (isUnsupplied && !provided.has(name)) provided.add(name);
    else if (isBroad && !isProposed) isBroad = false;
    else if (!isProposed) {
      const problem = `With autoImport(), a layout or a directory file would change what <${name}> means here.`;
      return new Diagnostic(
        { file },
        problem,
        'Rename that `components` export or that file, then run this again.',
      );
    }
    imports = imports.filter(({ local }) => local !== name);
  }
}

async function writeRules(
  context: InitContext,
  imports: ProposedImport[],
  isBroad: boolean,
  provided: string[],
): Promise<Additions> {
  const { site } = context.tryOut(NOTHING);
  const documents = context.documents.map(({ file }) => file);
  /** The imports that get an entry of their own, and whether that settles a clash. */
  const listed = new Map<ProposedImport, boolean>();
  const comments: Additions['comments'] = new Map();
  const comment = <Entry>(entries: Entry[], text: string | undefined): Entry[] => {
    for (const entry of text ? entries : []) comments.set(JSON.stringify(entry), text!);
    return entries;
  };
  const rulesFor = (group: ProposedImport[]): ImportEntry[] => {
    const byModule = [
      ...groupBy(
        group.filter((item) => listed.has(item)),
        ({ specifier }) => specifier,
      ),
    ];
    return [
      ...comment(wholeBarrelRules(group, isBroad), 'Imported whole, so that pages keep its global styles.'),
      ...(isBroad ? broadRules(site, group, documents) : []),
      ...byModule
        .toSorted(([a], [b]) => (a < b ? -1 : 1))
        .flatMap(([specifier, items]) => {
          const names = namesOf(items.filter((item) => listed.get(item) && !item.folder));
          return comment(listedRules(specifier, items), names && `Wins over another ${names}.`);
        }),
    ];
  };
  const assemble = (): Additions => {
    const byFolder = groupBy(imports, ({ folder }) => folder);
    const sets = [...byFolder].flatMap(([files, group]) => {
      const rules = files ? rulesFor(group) : [];
      return files && rules.length > 0
        ? comment([{ files, imports: rules }], `These pages mean another ${namesOf(group)}.`)
        : [];
    });
    return {
      imports: rulesFor(byFolder.get(undefined) ?? []),
      // A later set wins, so a folder comes before those inside it.
      sets: sets.toSorted((a, b) => (a.files < b.files ? -1 : 1)),
      provided,
      comments,
    };
  };
  // A listed name hides what a broad rule gave to the sets below it, so those may need listing in turn.
  for (;;) {
    const more = [...(await findUnmet(context, assemble(), imports))].filter(([item]) => !listed.has(item));
    if (more.length === 0) return assemble();
    for (const [item, verdict] of more) {
      listed.set(item, verdict === 'ambiguous' || verdict === 'other meaning');
    }
  }
}

function namesOf(imports: ProposedImport[]): string {
  return imports.map(({ local }) => local).join(', ');
}

/** The imports that `prune` could remove from none of their documents, with its reason in the first. */
async function findUnmet(
  context: InitContext,
  additions: Additions,
  imports: ProposedImport[],
): Promise<Map<ProposedImport, Verdict | undefined>> {
  const { provided } = context.tryOut(additions).config;
  const { verdicts } = await tryPrune(context, additions, { dropStyles: true });
  const unmet = new Map<ProposedImport, Verdict | undefined>();
  for (const item of imports.filter(({ local }) => !provided.has(local))) {
    const own = item.files.map((file) => verdicts.get(importKey(file, item.local)));
    if (!own.some((verdict) => ['redundant', 'comment', 'passed', 'island'].includes(verdict ?? ''))) {
      unmet.set(item, own[0]);
    }
  }
  return unmet;
}

export async function tryPrune(
  { documents, tryOut }: InitContext,
  additions: Additions,
  options: PruneOptions,
): Promise<Trial> {
  const catalog = tryOut(additions);
  const trial: Trial = { additions, verdicts: new Map(), styles: new Map() };
  await mapWithProgress('Trying a config', documents, async (document) => {
    const { verdicts, styles } = await judgeImports(catalog, document, options);
    for (const [{ local }, verdict] of verdicts) trial.verdicts.set(importKey(document.file, local), verdict);
    for (const [{ local }, style] of styles) trial.styles.set(importKey(document.file, local), style);
  });
  return trial;
}

/** A name that some document does not import, and that would come to mean something else. */
async function findChange(
  { documents, planToday, tryOut }: InitContext,
  additions: Additions,
): Promise<{ file: string; name: string; isUnsupplied: boolean } | undefined> {
  const catalog = tryOut(additions);
  showStatus('Comparing the pages');
  for (const document of documents) {
    const today = meanings(planToday(document));
    const then = meanings(await planWithout(catalog, document, new Set()));
    const name = [...today.keys(), ...then.keys()].find((key) => today.get(key) !== then.get(key));
    if (name === undefined) continue;
    const isUsed = document.facts.uses.some((use) => use.name === name);
    return { file: document.file, name, isUnsupplied: isUsed && !today.has(name) };
  }
  return undefined;
}

function meanings(plan: Plan | undefined): Map<string, string> {
  if (!plan) return new Map();
  const found = new Map(
    [...plan.kits, ...plan.supplied].map(([name, { resolved, imported }]) => [
      name,
      meaningOf({ route: resolved.route, imported }),
    ]),
  );
  for (const name of plan.failed) found.set(name, 'an error');
  for (const [key, variable] of [...plan.elements, ...plan.syntax]) {
    found.set(key, plan.imports.find(({ local }) => local === variable)?.id ?? variable);
  }
  return found;
}
