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
  const sources = new Sources(plan, provided, modules);
  const components: ComponentTable['components'] = {};
  for (const component of [...written, ...defaultIslands(plan, facts)]) {
    const variable = variableOfTag(plan, component.name, component.directive !== undefined);
    if (variable === undefined || variable === 'Fragment') continue;
    const source = isElementName(variable) ? { element: variable } : sources.of(variable, component);
    if (source) components[componentKey(component)] = source;
  }
  const byDefault = Array.from(plan.islands, ([name, { directive }]) => ({ name, directive }));
  for (const { name, directive } of [...written, ...byDefault]) {
    const { compound } = plan.islands.get(name) ?? {};
    if (!compound || !directive?.startsWith('client:')) continue;
    const slotCount = slotsToProvide(facts, name, compound.parts);
    const source = sources.of(compound.variable, { name, directive, slots: slotCount });
    components[compoundKey(name, directive)] = { ...source, slotCount };
  }
  const islands = Array.from(
    plan.islands,
    ([tag, { compound, ...island }]) => [tag, { ...island, parts: compound?.parts ?? [] }] as const,
  );
  const elements = [...plan.elements].flatMap(([name, variable]) => {
    const source = sources.of(variable);
    return source ? [[name, source] as const] : [];
  });
  const pictures = Array.from(
    plan.pictures,
    ([key, variable]) => [key, sources.ofPicture(variable)] as const,
  );
  return {
    components,
    ...(islands.length > 0 && { islands: Object.fromEntries(islands) }),
    elements: Object.fromEntries(elements),
    pictures: Object.fromEntries(pictures),
    order: sources.inOrderOfLoading(),
  };
}

/** Finds the module behind each variable of a plan, and keeps which import it stands for. */
class Sources {
  readonly #plan: Plan;
  readonly #provided: ReadonlySet<string>;
  readonly #modules: TableModules;
  readonly #byImport = new Map<PlannedImport, number[]>();

  constructor(plan: Plan, provided: ReadonlySet<string>, modules: TableModules) {
    this.#plan = plan;
    this.#provided = provided;
    this.#modules = modules;
  }

  /** `variable` may have members, as `UI.Card` has. `component` is left out for an element. */
  of(variable: string, component?: NeededComponent): ComponentSource | undefined {
    const modules = this.#modules;
    const [root = '', ...members] = variable.split('.');
    const found = traceVariable(this.#plan, { variable: root }, members);
    if (!found) return this.#provided.has(root) ? { prop: variable } : undefined;
    const { imported, path } = found;
    const isIsland = component?.directive !== undefined && path.every(isIdentifierName);
    const module = isIsland ? modules.ofIsland(imported, path, component) : modules.ofComponent(imported);
    append(this.#byImport, imported, module);
    const effects = imported.effects.map(({ specifier }) => modules.ofEffect(specifier));
    const source = { module, effects: effects.length > 0 ? effects : undefined };
    if (isIsland) return { ...source, isIsland };
    return { ...source, prop: component && variable, path: path.length > 0 ? path : undefined };
  }

  ofPicture(variable: string): ComponentSource {
    const imported = this.#plan.imports.find(({ local }) => local === variable)!;
    const module = this.#modules.ofPicture(imported);
    append(this.#byImport, imported, module);
    return { module };
  }

  inOrderOfLoading(): number[] {
    const order = orderLoads(this.#plan).flatMap(({ specifier, imports }) =>
      imports.length > 0
        ? imports.flatMap((item) => this.#byImport.get(item) ?? [])
        : this.#modules.ofEffect(specifier),
    );
    return [...new Set(order)];
  }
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
