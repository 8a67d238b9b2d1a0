import type { Catalog } from '../../catalog/catalog.ts';
import { findStyledComponent, globalStyles } from '../../modules/loaded-styles.ts';
import { ModuleGraph } from '../../modules/module-graph.ts';
import { definingFile } from '../../modules/types.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { orderLoads } from '../../plan/order-loads.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { isStylesheet } from '../../shared/paths.ts';
import { parseBlocks, planWithout, traceHandImport, type HandImport } from './hand-imports.ts';
import { isRemoved, removedNames, type ImportVerdicts, type Verdict } from './verdicts.ts';

// An import that we would supply may have to stay all the same, for the styles that it brings or for their order.

/** What we import comes first. So a component's scoped styles would move ahead of an `import './page.css'` above it. */
export async function keepAfterOwnStylesheet(
  { graph }: Catalog,
  document: InspectedDocument,
  judged: ImportVerdicts,
): Promise<void> {
  const sources = parseBlocks(document).flatMap(({ program }) =>
    program.body.flatMap((statement) =>
      statement.type === 'ImportDeclaration' ? String(statement.source.value) : [],
    ),
  );
  const sheet = sources.findIndex((source) => isStylesheet(source) && !/\.module\.\w+$/.test(source));
  for (const [hand, verdict] of sheet === -1 ? [] : judged.verdicts) {
    if (verdict !== 'redundant' || sources.indexOf(hand.specifier) < sheet) continue;
    const { route } = (await traceHandImport(graph, document.file, hand)) ?? {};
    const styled = route && (await findStyledComponent(graph, definingFile(route)));
    if (!styled) continue;
    judged.verdicts.set(hand, 'style order');
    const problem = `The import from '${hand.specifier}' stays: the styles of ${graph.display(styled)} must come after those of '${sources[sheet]}'.`;
    judged.notes.push(
      new Diagnostic(
        { file: document.file },
        problem,
        'Import that stylesheet in a layout, or pass --drop-styles if the order does not matter.',
      ),
    );
  }
}

/** Keeps imports if the page would lose global styles without them, or get those in another order. */
export async function keepPageStyles(
  catalog: Catalog,
  document: InspectedDocument,
  judged: ImportVerdicts,
): Promise<void> {
  const { graph } = catalog;
  const { file } = document;
  const before = await pageStyles(catalog, document, new Set());
  if (before.length === 0) return;
  const after = await pageStyles(catalog, document, removedNames(judged));
  const styled = new Map<HandImport, string[]>();
  for (const [hand, verdict] of judged.verdicts) {
    if (isRemoved(verdict)) styled.set(hand, await stylesOfImport(graph, file, hand.specifier));
  }
  const keep = (hand: HandImport, verdict: Verdict, why: string): void => {
    judged.verdicts.set(hand, verdict);
    const hint = 'Import those styles in a layout, or pass --drop-styles if the page can do without.';
    judged.notes.push(new Diagnostic({ file }, `The import from '${hand.specifier}' stays: ${why}.`, hint));
  };

  for (const [hand, styles] of styled) {
    const lost = styles.find((style) => !after.includes(style));
    if (!lost) continue;
    judged.styles.set(hand, lost);
    keep(hand, 'styles', `it also brings the global styles of ${graph.display(lost)}`);
  }
  const swap = findSwap(before, after);
  if (!swap) return;
  // An import that stays comes after ours, so the one to keep is the one whose styles must come later.
  const candidates = [...styled].filter(([, styles]) => styles.length > 0);
  const [hand] = candidates.findLast(([, styles]) => styles.includes(swap[1])) ?? candidates.at(-1) ?? [];
  const [first, second] = swap.map((style) => graph.display(style));
  if (hand) keep(hand, 'style order', `the global styles of ${second} must come after those of ${first}`);
}

/**
 * The files with global styles that a document would load without some of its imports, in the order of loading.
 * What we import comes before what it imports itself.
 */
async function pageStyles(
  catalog: Catalog,
  document: InspectedDocument,
  removed: ReadonlySet<string>,
): Promise<string[]> {
  const { graph } = catalog;
  const styles: string[] = [];
  for (const { id } of orderLoads(await planWithout(catalog, document, removed))) {
    styles.push(...(await globalStyles(graph, id)));
  }
  for (const statement of parseBlocks(document).flatMap(({ program }) => program.body)) {
    if (!('source' in statement) || !statement.source) continue;
    const names = statement.type === 'ImportDeclaration' ? statement.specifiers : [];
    if (names.length > 0 && names.every(({ local }) => removed.has(local.name))) continue;
    styles.push(...(await stylesOfImport(graph, document.file, String(statement.source.value))));
  }
  return [...new Set(styles)];
}

async function stylesOfImport(graph: ModuleGraph, file: string, specifier: string): Promise<string[]> {
  const id = await graph.resolve(specifier, file);
  return id === undefined ? [] : globalStyles(graph, id);
}

/** Two files that have changed places: the one that came first, then the other. Nothing if a file is lost. */
function findSwap(before: string[], after: string[]): [string, string] | undefined {
  if (before.some((style) => !after.includes(style))) return undefined;
  const reordered = after.filter((style) => before.includes(style));
  const index = before.findIndex((style, at) => style !== reordered[at]);
  return index === -1 ? undefined : [before[index]!, reordered[index]!];
}
