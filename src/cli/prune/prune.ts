import type { Catalog } from '../../catalog/catalog.ts';
import { isReserved } from '../../catalog/reserved-names.ts';
import { islandRule } from '../../catalog/scope.ts';
import type { ModuleGraph } from '../../modules/module-graph.ts';
import { definingFile } from '../../modules/types.ts';
import { tagOfUse } from '../../plan/facts.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import type { Plan } from '../../plan/plan.ts';
import { isStylesheet } from '../../shared/paths.ts';
import { IMAGE_FORMATS } from '../../shared/pictures.ts';
import { applyEdits } from '../../shared/text.ts';
import type { Rewrite } from '../rewrite/rewrite-files.ts';
import {
  handImports,
  meaningOf,
  parseBlocks,
  planWithout,
  traceHandImport,
  type HandImport,
} from './hand-imports.ts';
import { keepPageStyles } from './keep-styles.ts';
import { heldByComment, removeImports } from './remove-imports.ts';
import { removedNames, type ImportVerdicts, type Verdict } from './verdicts.ts';

export interface PruneOptions {
  dropStyles?: boolean;
  dropUnused?: boolean;
}

const INERT_FILE = new RegExp(`\\.(?:astro|mdx?|vue|svelte|[jt]sx|json|${IMAGE_FORMATS.join('|')})$`);

export async function pruneImports(
  catalog: Catalog,
  document: InspectedDocument,
  options: PruneOptions,
): Promise<Rewrite & ImportVerdicts> {
  const judged = await judgeImports(catalog, document, options);
  const names = removedNames(judged);
  const edits = parseBlocks(document).flatMap((block) => removeImports(document.text, block, names));
  return { ...judged, text: applyEdits(document.text, edits), errors: [] };
}

/** Plans the document as if it had no imports. One that comes back the same is redundant. */
export async function judgeImports(
  catalog: Catalog,
  document: InspectedDocument,
  { dropStyles, dropUnused }: PruneOptions,
): Promise<ImportVerdicts> {
  const imports = handImports(document);
  const removable = imports.filter(({ isExported }) => !isExported).map(({ local }) => local);
  const plan = await planWithout(catalog, document, new Set(removable));
  const judged: ImportVerdicts = { verdicts: new Map(), styles: new Map(), notes: [] };
  for (const hand of imports) {
    const verdict = await judge(catalog, document, plan, hand);
    judged.verdicts.set(hand, verdict === 'unused' && dropUnused ? 'dropped' : verdict);
  }
  // Each import that stays may be the reason for another to stay.
  for (let going = -1; going !== removedNames(judged).size;) {
    going = removedNames(judged).size;
    const held = parseBlocks(document).flatMap((block) => heldByComment(block, removedNames(judged)));
    for (const hand of imports.filter(({ local }) => held.includes(local))) {
      judged.verdicts.set(hand, 'comment');
    }
    if (!dropStyles && going > 0) await keepPageStyles(catalog, document, judged);
  }
  return judged;
}

async function judge(
  catalog: Catalog,
  document: InspectedDocument,
  plan: Plan,
  hand: HandImport,
): Promise<Verdict> {
  const { graph } = catalog;
  const { local } = hand;
  if (hand.isExported) return 'exported';
  if (hand.uses.length === 0) {
    // `elements: { a: 'Link' }` takes the document's own `Link`, and Astro looks for a `components`.
    const overrides = [...document.plan.elements.values(), ...document.plan.syntax.values()];
    if (overrides.includes(local) || isReserved(local)) return 'not supplied';
    return (await isInert(graph, document.file, hand)) ? 'unused' : 'unused with effects';
  }
  const [ours, ...more] = [plan.supplied.get(local), plan.kits.get(local)].filter(
    (bound) => bound !== undefined,
  );
  if (!ours) return plan.failed.includes(local) ? 'ambiguous' : 'not supplied';
  const { candidate, route } = ours.resolved;
  const theirs = await traceHandImport(graph, document.file, hand, candidate.direct);
  const isSame = theirs?.route.definition === route.definition && candidate.key === undefined;
  if (!isSame || more.length > 0 || plan.tagNames.has(local)) return 'other meaning';
  if (becomesIsland(document, plan, hand)) return 'island';
  // The import beats a component that the site passes as a prop, and an auto-import would not.
  const passed = (await catalog.passedComponents()).get(local) ?? [];
  const isPlainTag = hand.uses.some(({ isTag, island }) => isTag && !island);
  if (isPlainTag && passed.some((other) => other.route?.definition !== route.definition)) return 'passed';
  return meaningOf(theirs) === meaningOf({ route, imported: ours.imported }) ? 'redundant' : 'other way';
}

/** Whether `islands` would give one of its tags a directive, or make it a part of an island. */
function becomesIsland({ scope }: InspectedDocument, plan: Plan, { uses }: HandImport): boolean {
  const joined = [...plan.islands.values()].flatMap(({ compound }) => compound?.parts ?? []);
  return uses.some((use) => {
    const tag = tagOfUse(use);
    return use.isTag && (joined.includes(tag) || (!use.island && islandRule(scope, tag) !== undefined));
  });
}

/** Whether an import leads to a component, a picture or data, by barrels that run no code. */
async function isInert(graph: ModuleGraph, file: string, hand: HandImport): Promise<boolean> {
  if (hand.specifier.startsWith('astro:')) return true;
  const { route } = (await traceHandImport(graph, file, hand)) ?? {};
  if (!route || !INERT_FILE.test(definingFile(route))) return false;
  const barrels = await Promise.all(route.steps.slice(0, -1).map(({ id }) => graph.describe(id)));
  return barrels.every(
    (info) => info?.skippable && info.bareImports.every(({ specifier }) => isStylesheet(specifier)),
  );
}
