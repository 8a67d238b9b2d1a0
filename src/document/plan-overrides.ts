import type { Catalog, Scope } from '../catalog/catalog.ts';
import type { SyntaxKey } from '../config-schema/config.ts';
import { Fault } from '../shared/fault.ts';
import { isComponentName } from '../shared/identifiers.ts';
import type { Bindings } from './bindings.ts';
import type { Facts, IslandKind } from './read-facts.ts';
import { cureForUnknown } from './unknown-tag.ts';

/** Which variable renders which element, and which fence, directive or alert. */
export interface Overrides {
  elements: Map<string, string>;
  /** The typed tags that are to follow the overrides. */
  typedElements: Set<string>;
  syntax: Map<SyntaxKey, string>;
}

export async function planOverrides(
  catalog: Catalog,
  scope: Scope,
  file: string,
  facts: Facts,
  bindings: Bindings,
): Promise<Overrides> {
  const variableFor = async (
    kind: 'elements' | 'syntax',
    key: string,
    island?: IslandKind,
  ): Promise<string | undefined> => {
    const target = scope.layers.map((layer) => layer[kind].get(key as SyntaxKey)).find(Boolean);
    if (!target) return undefined;
    if ('reference' in target) {
      const supply = await catalog.choose(target);
      return supply && bindings.variableFor(supply, island);
    }
    const { value: name, option } = target;
    if (facts.declared.has(name) && (kind === 'elements' || isComponentName(name))) return name;
    // Syntax becomes a tag, and a tag can also come from the `components` map.
    const isInMap = catalog.config.provided.has(name) || facts.own?.keys.has(name);
    if (kind === 'syntax' && !facts.hostNames && isInMap && isComponentName(name)) return name;
    const supply = await catalog.lookUp(scope, name);
    if (supply) return bindings.variableFor(supply, island);
    const problem = `Nothing supplies <${name}> to ${catalog.graph.display(file)}.`;
    const hint = isInMap
      ? `Give the path of the component's file here.`
      : await cureForUnknown(catalog, scope, facts, name);
    throw new Fault(option, problem, hint);
  };

  const isOverridden = (key: string): boolean => scope.layers.some(({ elements }) => elements.has(key));
  const typed = catalog.config.explicitTags ? [...facts.typedElements] : [];
  const overrides: Overrides = {
    elements: new Map(),
    typedElements: new Set(typed.filter(isOverridden)),
    syntax: new Map(),
  };
  for (const key of new Set([...facts.elements, ...overrides.typedElements])) {
    if (facts.own?.literalKeys.has(key) || !isOverridden(key)) continue;
    // The document's own value will replace this one, but the optimiser must see the key in the literal.
    const variable = facts.own?.keys.has(key) ? 'undefined' : await variableFor('elements', key);
    if (variable) overrides.elements.set(key, variable);
  }
  for (const [key, island] of facts.syntax) {
    const variable = await variableFor('syntax', key, island);
    if (variable) overrides.syntax.set(key, variable);
  }
  if (facts.own?.isGenerated && overrides.elements.size > 0) {
    const problem =
      'Another plugin adds a `components` export to this file, and `elements` cannot be merged into it.';
    throw new Fault(
      { file },
      problem,
      `Move that plugin's components to \`elements\`, or the other way round.`,
    );
  }
  return overrides;
}
