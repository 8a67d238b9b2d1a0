import type { Catalog } from '../../catalog/catalog.ts';
import type { AutoImportOptions, ImportEntry } from '../../config-schema/options.ts';
import { planImports } from '../../pipeline/plan/plan-imports.ts';
import type { Plan } from '../../pipeline/plan/plan.ts';
import type { Inspected } from '../../pipeline/inspect.ts';
import { Fault } from '../../shared/fault.ts';
import { groupBy } from '../../shared/maps.ts';
import { meaningOf } from '../hand-imports.ts';
import { pruneImports } from '../prune.ts';
import { importKey, type ProposedImport } from './wishes.ts';
import { broadRules, listedRules, wholeRules } from './write-rules.ts';

/** What is to be added to the site's call, or to make up a new one. */
export interface Additions extends AutoImportOptions {
  imports: ImportEntry[];
  sets: { files: string; imports: ImportEntry[] }[];
  provided: string[];
}

const NOTHING: Additions = { imports: [], sets: [], provided: [] };

export interface Situation {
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
  gone: Set<string>;
  /** The imports that stay for global styles, with the file that has them. */
  styles: Map<string, string>;
}

/**
 * Writes rules for the wishes, tries them on every document, and takes back whatever changes a page:
 * first a tag that arrives by a prop is protected, then the broad rules go, then the name itself.
 */
export async function propose(situation: Situation, all: ProposedImport[]): Promise<Additions | Fault> {
  const provided = new Set<string>();
  let wishes = situation.hasCall ? await unmet(situation, NOTHING, all) : all;
  let isBroad = true;
  for (;;) {
    const additions = await writeRules(situation, wishes, isBroad, [...provided]);
    const change = await findChange(situation, additions);
    if (!change) return additions;
    const { name, isUnsupplied, file } = change;
    if (isUnsupplied && !provided.has(name)) provided.add(name);
    else if (isBroad && !wishes.some(({ local }) => local === name)) isBroad = false;
    else if (!wishes.some(({ local }) => local === name)) {
      const problem = `With autoImport(), a layout or a directory file would change what <${name}> means here.`;
      return new Fault(
        { file },
        problem,
        'Rename that `components` export or that file, then run this again.',
      );
    }
    wishes = wishes.filter(({ local }) => local !== name);
  }
}

async function writeRules(
  situation: Situation,
  wishes: ProposedImport[],
  isBroad: boolean,
  provided: string[],
): Promise<Additions> {
  const { site } = situation.tryOut(NOTHING);
  const assemble = (listed: ProposedImport[]): Additions => {
    const lists = [...groupBy(wishes, ({ folder }) => folder)].map(([files, group]) => ({
      files,
      imports: [
        ...wholeRules(group, isBroad),
        ...(isBroad ? broadRules(site, group) : []),
        ...listedRules(group.filter((wish) => listed.includes(wish))),
      ],
    }));
    const sets = lists.flatMap(({ files, imports }) =>
      files && imports.length > 0 ? [{ files, imports }] : [],
    );
    return {
      imports: lists.find(({ files }) => !files)?.imports ?? [],
      // A later set wins, so a folder comes before those inside it.
      sets: sets.toSorted((a, b) => (a.files < b.files ? -1 : 1)),
      provided,
    };
  };
  // A listed name hides what a broad rule gave to the sets below it, so those may need listing in turn.
  let listed: ProposedImport[] = [];
  for (;;) {
    const more = (await unmet(situation, assemble(listed), wishes)).filter((wish) => !listed.includes(wish));
    if (more.length === 0) return assemble(listed);
    listed = [...listed, ...more];
  }
}

/** The wishes whose import `prune` could remove from none of their documents. */
async function unmet(
  situation: Situation,
  additions: Additions,
  wishes: ProposedImport[],
): Promise<ProposedImport[]> {
  const { provided } = situation.tryOut(additions).config;
  const { gone } = await tryPrune(situation, additions, true);
  return wishes.filter(
    ({ local, files }) => !provided.has(local) && !files.some((file) => gone.has(importKey(file, local))),
  );
}

export async function tryPrune(
  { documents, tryOut }: Situation,
  additions: Additions,
  dropStyles: boolean,
): Promise<Trial> {
  const catalog = tryOut(additions);
  const trial: Trial = { additions, gone: new Set(), styles: new Map() };
  for (const document of documents) {
    const { verdicts, styles } = await pruneImports(catalog, document, dropStyles);
    for (const [{ local }, verdict] of verdicts) {
      if (verdict === 'redundant') trial.gone.add(importKey(document.file, local));
    }
    for (const [{ local }, style] of styles) trial.styles.set(importKey(document.file, local), style);
  }
  return trial;
}

/** A name that some document does not import, and that would come to mean something else. */
async function findChange(
  { documents, planToday, tryOut }: Situation,
  additions: Additions,
): Promise<{ file: string; name: string; isUnsupplied: boolean } | undefined> {
  const catalog = tryOut(additions);
  for (const document of documents) {
    const today = meanings(planToday(document));
    const then = meanings(await planImports(catalog, document, document.facts));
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
    [...plan.kits, ...plan.supplied].map(([name, { supply, imported }]) => [
      name,
      meaningOf({ route: supply.route, imported }),
    ]),
  );
  for (const name of plan.failed) found.set(name, 'a fault');
  for (const [key, variable] of [...plan.elements, ...plan.syntax]) {
    found.set(key, plan.imports.find(({ local }) => local === variable)?.id ?? variable);
  }
  return found;
}
