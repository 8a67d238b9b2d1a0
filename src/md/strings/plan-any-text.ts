import type { Catalog } from '../../catalog/catalog.ts';
import { lookUpWithMembers } from '../../catalog/kits.ts';
import { namesIn, type Layer } from '../../catalog/layer.ts';
import { componentName, elementTarget, nameOfTarget, type Scope } from '../../catalog/scope.ts';
import { findClaims } from '../../plan/find-claims.ts';
import type { CurrentCatalog } from '../../plan/plan-document.ts';
import { ruleOf } from '../../plan/rows.ts';
import type { NeededComponent } from '../../runtime/page/needs.ts';
import { MOST_ISLAND_SLOTS, type TextComponents } from '../../runtime/strings/text-components.ts';
import { Diagnostic, unlessBroken } from '../../shared/diagnostic.ts';
import { isComponentName, rootOf } from '../../shared/identifiers.ts';
import { LIMITS } from '../../shared/limits.ts';
import { groupBy } from '../../shared/maps.ts';
import { ANY_TEXT } from '../../shared/names.ts';
import type { WrittenTag } from '../../syntax/written-tag.ts';
import { declaredDirectives } from '../bundle/allowances.ts';
import { planMarkdown } from '../bundle/plan-markdown.ts';
import { TableModules } from '../bundle/table-modules.ts';

/** The second stage for `<Markdown>`, whose text is not known yet: plans a document that uses all that it may. */
export async function planAnyText(
  site: CurrentCatalog,
  modules: TableModules,
): Promise<{ components: Omit<TextComponents, 'modules'>; warnings: Diagnostic[] }> {
  const { catalog } = site;
  const { config } = catalog;
  const head = { file: ANY_TEXT, frontmatter: {} };
  const scope = await catalog.scopeOf(head);
  if (scope.error) throw scope.error;
  const warnings: Diagnostic[] = [];
  const listed = scope.layers.flatMap((layer) => namesOf(catalog, layer, scope.loaders === true, warnings));
  const claims = await findClaims(catalog, scope, {
    tags: [...new Set([...listed, ...config.provided])],
    hasSyntax: true,
  });
  const tags = [...claims.tags.keys()];
  const syntax = Array.from(claims.syntax, ([key, rule]) => ({
    key,
    rule,
    component: rule.isElement ? undefined : componentName(scope, key),
  }));
  const elements = scope.layers
    .flatMap((layer) => [...layer.elements.keys()])
    .flatMap((name) => {
      const target = elementTarget(scope, name);
      return target ? [[name, nameOfTarget(target)] as const] : [];
    });

  const withMembers = await Promise.all(tags.map((name) => tagsOf(catalog, scope, name)));
  const components = [
    ...withMembers.flat(),
    ...syntax.filter(({ rule }) => !rule.isOff).map(({ key }) => key),
  ].flatMap((name) => variants(name, declaredDirectives(catalog, scope, claims.syntax, name)));
  const content = {
    components,
    elements: elements.map(([name]) => name),
    pictures: [],
    tags: anyUses(components),
    diagnostics: [],
  };
  const planned = await planMarkdown(site, { ...head, content, isForAnyText: true }, modules);
  const { unwrapImages } = config;
  return {
    components: { table: planned.table, tags, syntax, elements: Object.fromEntries(elements), unwrapImages },
    // With `true`, a name that has an error may be one that no text will ever use.
    warnings: scope.loaders === true ? warnings : [...planned.errors, ...planned.warnings],
  };
}

/** The text is not known, so the parts that may join an island are those named after it: `TabsList` or `Tabs.List`. */
function anyUses(components: NeededComponent[]): WrittenTag[] {
  const names = [...new Set(components.map(({ name }) => name))];
  return names.map((name) => ({
    name,
    props: {},
    hasSpread: true,
    hasChildren: true,
    slots: [],
    inner: names.filter((other) => other !== name && other.startsWith(rootOf(name))),
  }));
}

/** The plain component, and the island for each declared directive and each number of slots. */
function variants(name: string, directives: string[]): NeededComponent[] {
  const slotCounts = Array.from({ length: MOST_ISLAND_SLOTS + 1 }, (_, slots) => slots);
  return [
    { name },
    ...directives.flatMap((directive) => slotCounts.map((slots) => ({ name, directive, slots }))),
  ];
}

/** Each name is compiled into the site, so a whole icon pack must be asked for by its names. */
function namesOf(catalog: Catalog, layer: Layer, skipsPacks: boolean, warnings: Diagnostic[]): string[] {
  const names = namesIn([layer]).filter(isComponentName);
  return [...groupBy(names, (name) => ruleOf(catalog, layer, name))].flatMap(([rule, ofRule]) => {
    if (!skipsPacks || ofRule.length <= LIMITS.namesForAnyText) return ofRule;
    const problem = `This has ${ofRule.length} names. <Markdown> would have to compile them all, so it gets none of them.`;
    warnings.push(
      new Diagnostic(rule, problem, `List those that texts may use: markdown: { loaders: ['${ofRule[0]}'] }`),
    );
    return [];
  });
}

/** `Card` and, for a kit or a namespace, `Card.Title` and the like. */
async function tagsOf(catalog: Catalog, scope: Scope, name: string): Promise<string[]> {
  const found = await unlessBroken(() => lookUpWithMembers(catalog, scope, name));
  // Planning meets the same error, and reports it.
  if (!found?.kit) return [name];
  const members = found.members.length > LIMITS.namesForAnyText ? [] : found.members;
  return [...(found.component ? [name] : []), ...members.map((member) => `${name}.${member}`)];
}
