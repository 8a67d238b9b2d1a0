import type { Catalog } from '../../catalog/catalog.ts';
import { globalStyles } from '../../modules/global-styles.ts';
import type { ModuleGraph } from '../../modules/module-graph.ts';
import { orderLoads } from '../../plan/order-loads.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { parseBlocks, planWithout } from './hand-imports.ts';

/**
 * The files with global styles that a document would load without some of its imports, in the order of loading.
 * What we import comes before what it imports itself.
 */
export async function pageStyles(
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

export async function stylesOfImport(graph: ModuleGraph, file: string, specifier: string): Promise<string[]> {
  const id = await graph.resolve(specifier, file);
  return id === undefined ? [] : globalStyles(graph, id);
}

/** Two files that both lists have, and that have changed places: the one that came first, then the other. */
export function findSwap(before: string[], after: string[]): [string, string] | undefined {
  const one = before.filter((style) => after.includes(style));
  const other = after.filter((style) => before.includes(style));
  const index = one.findIndex((style, at) => style !== other[at]);
  return index === -1 ? undefined : [one[index]!, other[index]!];
}
