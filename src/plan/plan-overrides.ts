import { htmlTagNames } from 'html-tag-names';
import type { Target } from '../catalog/layer.ts';
import { elementTarget, type Scope } from '../catalog/scope.ts';
import type { SyntaxKey } from '../config-schema/config.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { isComponentName } from '../shared/identifiers.ts';
import type { IslandKind } from './facts.ts';
import type { Planning } from './plan-names.ts';
import { cureForUnknown } from './explain-unknown.ts';

/** The part of a `Plan` that says what renders each element, fence, directive and alert. */
interface Overrides {
  elements: Map<string, string>;
  typedElements: Set<string>;
  syntax: Map<SyntaxKey, string>;
}

export function noOverrides(): Overrides {
  return { elements: new Map(), typedElements: new Set(), syntax: new Map() };
}

/** `syntaxScope` is the scope in which the document's directives and alerts were claimed. */
export async function planOverrides(planning: Planning, syntaxScope: Scope): Promise<Overrides> {
  const { catalog, file, scope, facts } = planning;
  const isOverridden = (key: string): boolean => elementTarget(scope, key) !== undefined;
  const typed = catalog.config.explicitTags ? [...facts.typedElements] : [];
  const overrides: Overrides = { ...noOverrides(), typedElements: new Set(typed.filter(isOverridden)) };
  for (const key of new Set([...facts.elements, ...overrides.typedElements])) {
    const target = elementTarget(scope, key);
    if (!target || facts.own?.literalKeys.has(key)) continue;
    // The document's own value will replace this one, but the optimiser must see the key in the literal.
    const variable = facts.own?.keys.has(key) ? 'undefined' : await variableFor(planning, 'element', target);
    if (variable) overrides.elements.set(key, variable);
  }
  for (const [key, island] of facts.syntax) {
    const layers = [...(key.startsWith('fence:') ? scope.layers : []), ...syntaxScope.layers];
    const target = layers.map(({ syntax }) => syntax.get(key)).find((other) => other && !('isOff' in other));
    const variable = target && (await variableFor(planning, 'syntax', target, island));
    if (variable) overrides.syntax.set(key, variable);
  }
  if (facts.own?.isGenerated && overrides.elements.size > 0) {
    const problem =
      'Another plugin adds a `components` export to this file, and `elements` cannot be merged into it.';
    throw new Diagnostic(
      { file },
      problem,
      `Move that plugin's components to \`elements\`, or the other way round.`,
    );
  }
  return overrides;
}

async function variableFor(
  { catalog, file, scope, facts, bindings }: Planning,
  kind: 'element' | 'syntax',
  target: Target,
  island?: IslandKind,
): Promise<string | undefined> {
  if ('reference' in target) {
    const resolved = await catalog.choose(target);
    return resolved && bindings.variableFor(resolved, island);
  }
  const { value: name, option } = target;
  if (facts.declared.has(name) && (kind === 'element' || isComponentName(name))) return name;
  // Syntax becomes a tag, and a tag can also come from the `components` map.
  const isInMap = catalog.config.provided.has(name) || facts.own?.keys.has(name);
  if (kind === 'syntax' && isInMap && isComponentName(name)) return name;
  const resolved = await catalog.lookUp(scope, name);
  if (resolved) return bindings.variableFor(resolved, island);
  if (kind === 'syntax' && htmlTagNames.includes(name)) return name;
  const problem = `Nothing supplies <${name}> to ${catalog.graph.display(file)}.`;
  const hint = isInMap
    ? `Give the path of the component's file here.`
    : await cureForUnknown(catalog, scope, file, facts, name);
  throw new Diagnostic(option, problem, hint);
}
