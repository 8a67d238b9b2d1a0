import type { Facts } from '../../plan/facts.ts';
import { orderLoads } from '../../plan/order-loads.ts';
import type { PlannedDocument } from '../../plan/plan-document.ts';
import type { Plan, PlannedImport } from '../../plan/plan.ts';
import { traceVariable, variableOfTag } from '../../plan/variable-of-tag.ts';
import { compoundKey } from '../../runtime/islands/markdown-islands.ts';
import type { ComponentSource, ComponentTable } from '../../runtime/page/component-table.ts';
import { componentKey, type NeededComponent } from '../../runtime/page/needs.ts';
import { isElementName, isIdentifierName } from '../../shared/identifiers.ts';
import { append } from '../../shared/maps.ts';
import { TableModules } from './table-modules.ts';

/** Says which module renders each marker, element and picture. */
export function emitTable(
  { plan, facts }: PlannedDocument,
  written: readonly NeededComponent[],
  provided: ReadonlySet<string>,
  modules: TableModules,
): ComponentTable {
  const numbers = new Map<PlannedImport, number[]>();
  const sourceOf = (variable: string, component?: NeededComponent): ComponentSource | undefined => {
    const [root = '', ...members] = variable.split('.');
    const found = traceVariable(plan, { variable: root }, members);
    if (!found) return provided.has(root) ? { prop: variable } : undefined;
    const { imported, path } = found;
    const isIsland = component?.directive !== undefined && path.every(isIdentifierName);
    const module = isIsland ? modules.ofIsland(imported, path, component) : modules.ofComponent(imported);
    append(numbers, imported, module);
    const effects = imported.effects.map(({ specifier }) => modules.ofEffect(specifier));
    return {
      module,
      ...(component && !isIsland && { prop: variable }),
      ...(isIsland ? { isIsland } : path[0] !== undefined && { path }),
      ...(effects.length > 0 && { effects }),
    };
  };

  const needed = [...written, ...defaultIslands(plan, facts)];
  const components = needed.flatMap((component) => {
    const { name } = component;
    const variable = variableOfTag(plan, name, component.directive !== undefined);
    if (variable === undefined || variable === 'Fragment') return [];
    const source = isElementName(variable) ? { element: variable } : sourceOf(variable, component);
    return source ? [[componentKey(component), source] as const] : [];
  });
  const byDefault = Array.from(plan.islands, ([name, { directive }]) => ({ name, directive }));
  const compounds = [...written, ...byDefault].flatMap(({ name, directive }) => {
    const { compound } = plan.islands.get(name) ?? {};
    if (!compound || !directive?.startsWith('client:')) return [];
    const slotCount = slotsToProvide(facts, name, compound.parts);
    const source = sourceOf(compound.variable, { name, directive, slots: slotCount })!;
    return [[compoundKey(name, directive), { ...source, slotCount }] as const];
  });
  const islands = Array.from(
    plan.islands,
    ([tag, { compound, ...island }]) => [tag, { ...island, parts: compound?.parts ?? [] }] as const,
  );
  const elements = [...plan.elements].flatMap(([name, variable]) => {
    const source = sourceOf(variable);
    return source ? [[name, source] as const] : [];
  });
  const byLocal = new Map(plan.pictures.size > 0 ? plan.imports.map((item) => [item.local, item]) : []);
  const pictures = [...plan.pictures].map(([key, variable]) => {
    const module = modules.ofPicture(byLocal.get(variable)!);
    append(numbers, byLocal.get(variable)!, module);
    return [key, { module }] as const;
  });
  const order = orderLoads(plan).flatMap(({ specifier, imports }) =>
    imports.length > 0 ? imports.flatMap((item) => numbers.get(item) ?? []) : [modules.ofEffect(specifier)],
  );
  return {
    components: Object.fromEntries([...components, ...compounds]),
    ...(islands.length > 0 && { islands: Object.fromEntries(islands) }),
    elements: Object.fromEntries(elements),
    pictures: Object.fromEntries(pictures),
    order: [...new Set(order)],
  };
}

/** Each use of a listed component that no part joins. Its file is an entry of the browser, with all its exports. */
function defaultIslands({ islands }: Plan, { tags }: Facts): NeededComponent[] {
  return tags.flatMap(({ name, slots, hasChildren, inner = [] }) => {
    const { directive, compound } = islands.get(name) ?? {};
    const isAlone = directive && !inner.some((tag) => compound?.parts.includes(tag));
    return isAlone ? { name, directive, slots: slots.length + Number(hasChildren) } : [];
  });
}

/** Enough for the Markdown around each part, and around the elements that hold it. Few sizes mean few wrappers. */
function slotsToProvide({ tags }: Facts, root: string, parts: string[]): number {
  const uses = tags.filter(({ name }) => name !== root && parts.includes(name)).length;
  return Math.min(1024, 2 ** Math.ceil(Math.log2(8 * uses + 32)));
}
