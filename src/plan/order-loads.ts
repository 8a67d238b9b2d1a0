import { compareLoadOrder } from '../modules/shortest-import.ts';
import { groupBy } from '../shared/maps.ts';
import type { Plan, PlannedImport } from './plan.ts';

/** One module that a document loads. With no `imports`, it is loaded for its effects, as a stylesheet is. */
interface OrderedLoad {
  id: string;
  specifier: string;
  imports: PlannedImport[];
}

/**
 * The order of a document's imports, and so of its page's CSS. The listed modules come in the order of first use,
 * and what lies behind one barrel comes in the barrel's order.
 */
export function orderLoads({ imports, supplied, elements, syntax }: Plan): OrderedLoad[] {
  // Overrides go first, so that the order does not depend on which tags are imported by hand.
  const overrides = new Set([...elements.values(), ...syntax.values()]);
  const rank = ({ local }: PlannedImport): number => (overrides.has(local) && !supplied.has(local) ? 0 : 1);
  const ranked = imports.toSorted((a, b) => rank(a) - rank(b));
  return [...groupBy(ranked, (item) => `${rank(item)} ${item.listed}`).values()].flatMap((group) => {
    const bySpecifier = groupBy(group, ({ specifier }) => specifier);
    return [...group.flatMap(({ effects }) => effects), ...group]
      .toSorted(compareLoadOrder)
      .map(({ id, specifier }) => ({ id, specifier, imports: bySpecifier.get(specifier) ?? [] }));
  });
}
