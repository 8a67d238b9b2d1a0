import type { Catalog } from '../catalog/catalog.ts';
import { planImports } from '../pipeline/plan/plan-imports.ts';
import type { Plan } from '../pipeline/plan/plan.ts';
import { globalStyles } from '../modules/global-styles.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import type { Inspected } from '../pipeline/inspect.ts';
import { Fault } from '../shared/fault.ts';
import { applyEdits } from '../shared/text.ts';
import { handImports, meaningOf, parseBlocks, traceHandImport, type HandImport } from './hand-imports.ts';
import { removeImports } from './remove-imports.ts';
import type { Rewrite } from './rewrite-files.ts';

/** What becomes of a hand-written import. All but the first stay. */
export type Verdict =
  'redundant' | 'unused' | 'exported' | 'not supplied' | 'other meaning' | 'other way' | 'styles';

export interface Pruned extends Rewrite {
  verdicts: Map<HandImport, Verdict>;
  /** For each import that stays for its styles, the file that has them. */
  styles: Map<HandImport, string>;
}

/** Plans the document as if it had no imports, and removes each one that comes back the same. */
export async function pruneImports(
  catalog: Catalog,
  document: Inspected,
  dropStyles: boolean,
): Promise<Pruned> {
  const { graph } = catalog;
  const { file, text, facts } = document;
  const imports = handImports(document);
  const declared = new Set(facts.declared);
  for (const { local, isExported } of imports) if (!isExported) declared.delete(local);
  const plan = await planImports(catalog, document, { ...facts, declared });

  const verdicts = new Map<HandImport, Verdict>();
  for (const hand of imports) verdicts.set(hand, await judge(graph, file, plan, hand));
  const staying = new Set(
    imports.filter((hand) => verdicts.get(hand) !== 'redundant').map(({ specifier }) => specifier),
  );
  const styles = new Map<HandImport, string>();
  for (const hand of dropStyles ? [] : imports.filter(({ specifier }) => !staying.has(specifier))) {
    const lost = await findLostStyle(graph, file, plan, hand);
    if (!lost) continue;
    verdicts.set(hand, 'styles');
    styles.set(hand, lost);
  }

  const redundant = new Set(
    imports.filter((hand) => verdicts.get(hand) === 'redundant').map(({ local }) => local),
  );
  const edits = parseBlocks(document).flatMap((block) => removeImports(text, block, redundant));
  const notes = [...styles].map(
    ([{ specifier }, lost]) =>
      new Fault(
        { file },
        `The import from '${specifier}' stays: it also brings the global styles of ${graph.display(lost)}.`,
        'Import those styles in a layout, or pass --drop-styles if the page can do without.',
      ),
  );
  return { text: applyEdits(text, edits), faults: [], notes, verdicts, styles };
}

async function judge(graph: ModuleGraph, file: string, plan: Plan, hand: HandImport): Promise<Verdict> {
  const { local } = hand;
  if (hand.isExported) return 'exported';
  if (hand.uses.length === 0) return 'unused';
  const [ours, ...more] = [plan.supplied.get(local), plan.kits.get(local)].filter(
    (bound) => bound !== undefined,
  );
  if (!ours) return 'not supplied';
  const { candidate, route } = ours.supply;
  const theirs = await traceHandImport(graph, file, hand, candidate.direct);
  const isSame = theirs?.route.definition === route.definition && candidate.key === undefined;
  if (!isSame || more.length > 0 || plan.tagNames.has(local)) return 'other meaning';
  return meaningOf(theirs) === meaningOf({ route, imported: ours.imported }) ? 'redundant' : 'other way';
}

/** A file with global styles that the page has only by way of a barrel that we would skip. */
async function findLostStyle(
  graph: ModuleGraph,
  file: string,
  plan: Plan,
  hand: HandImport,
): Promise<string | undefined> {
  const loads = plan.imports.flatMap((imported) => [imported, ...imported.effects]);
  const id = await graph.resolve(hand.specifier, file);
  if (id === undefined || loads.some((load) => load.id === id)) return undefined;
  const kept = new Set((await Promise.all(loads.map((load) => globalStyles(graph, load.id)))).flat());
  return (await globalStyles(graph, id)).find((style) => !kept.has(style));
}
