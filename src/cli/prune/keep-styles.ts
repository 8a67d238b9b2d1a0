import type { Catalog } from '../../catalog/catalog.ts';
import { loadedStyles, mayCompete, type LoadedStyles } from '../../modules/loaded-styles.ts';
import type { ModuleGraph } from '../../modules/module-graph.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { orderLoads } from '../../plan/order-loads.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { parseBlocks, planWithout, type HandImport } from './hand-imports.ts';
import { isRemoved, removedNames, type ImportVerdicts, type Verdict } from './verdicts.ts';

/**
 * Keeps an import that we would supply, if without it the page would lose global styles, or two styles that may match
 * the same element would change places.
 */
export async function keepPageStyles(
  catalog: Catalog,
  document: InspectedDocument,
  judged: ImportVerdicts,
): Promise<void> {
  const { graph } = catalog;
  const { file } = document;
  const before = await pageStyles(catalog, document, new Set());
  if ([...before.values()].every(({ reach }) => reach === 'own')) return;
  const after = await pageStyles(catalog, document, removedNames(judged));
  const going: [HandImport, LoadedStyles][] = [];
  for (const [hand, verdict] of judged.verdicts) {
    if (isRemoved(verdict)) going.push([hand, await stylesOfImport(graph, file, hand.specifier)]);
  }
  const keep = (hand: HandImport, verdict: Verdict, why: string, hint: string): void => {
    judged.verdicts.set(hand, verdict);
    judged.notes.push(new Diagnostic({ file }, `The import from '${hand.specifier}' stays: ${why}.`, hint));
  };

  const lost = [...before.keys()].filter((style) => before.get(style)!.reach === 'page' && !after.has(style));
  for (const [hand, styles] of going) {
    const brought = lost.find((style) => styles.has(style));
    if (!brought) continue;
    judged.styles.set(hand, brought);
    keep(
      hand,
      'styles',
      `it also brings the global styles of ${graph.display(brought)}`,
      'Import those styles in a layout, or pass --drop-styles if the page can do without.',
    );
  }
  const swap = lost.length === 0 && findSwap(before, after);
  if (!swap) return;
  // An import that stays comes after ours, so the one to keep is the one whose styles must come later.
  const styled = going.filter(([, styles]) => styles.size > 0);
  const [hand] = styled.findLast(([, styles]) => styles.has(swap[1])) ?? styled.at(-1) ?? [];
  const [first, second] = swap.map((style) => graph.display(style));
  if (hand) {
    keep(
      hand,
      'style order',
      `the styles of ${second} must come after those of ${first}`,
      'Pass --drop-styles if their order does not matter.',
    );
  }
}

/** What a document would load without some of its imports. What we import comes before what it imports itself. */
async function pageStyles(
  catalog: Catalog,
  document: InspectedDocument,
  removed: ReadonlySet<string>,
): Promise<LoadedStyles> {
  const { graph } = catalog;
  const loads: LoadedStyles[] = [];
  for (const { id } of orderLoads(await planWithout(catalog, document, removed))) {
    loads.push(await loadedStyles(graph, id));
  }
  for (const statement of parseBlocks(document).flatMap(({ program }) => program.body)) {
    if (!('source' in statement) || !statement.source) continue;
    const names = statement.type === 'ImportDeclaration' ? statement.specifiers : [];
    if (names.length > 0 && names.every(({ local }) => removed.has(local.name))) continue;
    loads.push(await stylesOfImport(graph, document.file, String(statement.source.value)));
  }
  return new Map(loads.flatMap((styles) => [...styles]));
}

async function stylesOfImport(graph: ModuleGraph, file: string, specifier: string): Promise<LoadedStyles> {
  const id = await graph.resolve(specifier, file);
  return id === undefined ? new Map() : loadedStyles(graph, id);
}

/** Two files that may compete and that have changed places, in their old order. */
function findSwap(before: LoadedStyles, after: LoadedStyles): [string, string] | undefined {
  const newPlaces = new Map([...after.keys()].map((style, place) => [style, place]));
  const kept = [...before.keys()].filter((style) => after.has(style));
  for (const [index, first] of kept.entries()) {
    const second = kept
      .slice(index + 1)
      .filter((style) => mayCompete(before.get(first)!, before.get(style)!))
      .find((style) => newPlaces.get(style)! < newPlaces.get(first)!);
    if (second) return [first, second];
  }
  return undefined;
}
