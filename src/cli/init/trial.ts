import { Catalog } from '../../catalog/catalog.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import type { Plan } from '../../plan/plan.ts';
import { meaningOf, planWithout } from '../prune/hand-imports.ts';
import { judgeImports, type PruneOptions } from '../prune/prune.ts';
import type { Verdict } from '../prune/verdicts.ts';
import { mapWithProgress, showStatus } from '../terminal.ts';
import { importKey, type ProposedImport } from './proposed-imports.ts';
import type { Additions } from './write-rules.ts';

export interface InitContext {
  documents: InspectedDocument[];
  /** Whether the site has a call of its own. */
  hasCall: boolean;
  /** What a document gets today. Nothing, if the site has no call yet. */
  planToday: (document: InspectedDocument) => Plan | undefined;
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

/** The imports that `prune` could remove from none of their documents, with its reason in the first. */
export async function findUnmet(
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

/** A name that some document does not import, and that would come to mean something else. */
export async function findChange(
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
