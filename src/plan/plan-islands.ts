import { componentName, elementTarget, islandRule, nameOfTarget } from '../catalog/scope.ts';
import type { IslandRule } from '../config-schema/config.ts';
import { compoundModule, joinsParts, type PartSource } from '../modules/compound-module.ts';
import { frameworkOf } from '../modules/frameworks.ts';
import { pathFromRoot } from '../modules/island-entry.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { rootOf } from '../shared/identifiers.ts';
import { isSyntaxKey } from '../syntax/claims.ts';
import { directiveIn } from '../syntax/written-tag.ts';
import { addSyntax, islandKind, tagOfUse, type Facts, type IslandKind } from './facts.ts';
import { Locator } from './locator.ts';
import type { Planning } from './plan-names.ts';
import type { Plan, PlannedImport, PlannedIsland } from './plan.ts';
import { findDefinition, importOfTag } from './variable-of-tag.ts';

type Document = Pick<Planning, 'catalog' | 'file' | 'scope' | 'facts'>;

/** A tag that `islands` lists, with its own name among `parts` if any other tag joins it. */
interface Listed {
  tag: string;
  rule: IslandRule;
  framework: string | undefined;
  parts: string[];
}

/** Applies the option `islands` to a plan. An island needs another import than a plain tag, so it plans again. */
export async function planIslands(
  document: Document,
  asWritten: Plan,
  planFor: (facts: Facts) => Promise<Plan>,
): Promise<Plan> {
  const { facts, scope } = document;
  const listed: Listed[] = [];
  for (const tag of new Set([
    ...facts.tags.map(({ name }) => name),
    ...facts.uses.filter(({ isTag }) => isTag).map(tagOfUse),
  ])) {
    const rule = islandRule(scope, tag);
    if (!rule || !isSupplied(document, asWritten, tag)) continue;
    const framework = await frameworkOfTag(document, asWritten, tag);
    listed.push({ tag, rule, framework, parts: await findParts(document, asWritten, tag, framework) });
  }
  const errors = [
    ...listed.flatMap((island) => findMistakes(document, island, listed)),
    ...findOverrides(document, asWritten),
  ];
  if (errors.length > 0) return { ...asWritten, errors: [...asWritten.errors, ...errors] };
  if (listed.length === 0) return asWritten;

  const plan = await planFor(withIslands(facts, listed));
  if (plan.errors.length > 0) return plan;
  const imports = [...plan.imports];
  const islands = new Map<string, PlannedIsland>();
  for (const island of listed) {
    const { tag, rule, framework, parts } = island;
    const needsFramework = rule.directive === 'client:only' && rule.value === true;
    const variable = `AutoImportIsland${islands.size}`;
    if (parts.length > 0) imports.push(importCompound(document, plan, island, variable));
    islands.set(tag, {
      directive: rule.directive,
      value: needsFramework ? framework : rule.value,
      framework,
      compound: parts.length > 0 ? { variable, parts } : undefined,
    });
  }
  return { ...plan, imports, islands };
}

/** Whether we import it. What a document imports itself, or is passed, behaves as it does by hand. */
function isSupplied({ facts }: Document, plan: Plan, tag: string): boolean {
  return !facts.declared.has(rootOf(tag)) && importOfTag(plan, tag, false) !== undefined;
}

async function frameworkOfTag({ catalog }: Document, plan: Plan, tag: string): Promise<string | undefined> {
  const definition = (await findDefinition(catalog, plan, tag)) ?? importOfTag(plan, tag, false)?.imported;
  return definition && frameworkOf(catalog.graph, definition.id);
}

/** The tags of its own framework inside any use of a listed tag, in an order that is the same for every page. */
async function findParts(
  document: Document,
  plan: Plan,
  tag: string,
  framework: string | undefined,
): Promise<string[]> {
  const { facts, scope } = document;
  const own = islandRule(scope, tag)!.directive;
  if (!joinsParts(framework) || own === 'server:defer') return [];
  const parts: string[] = [];
  for (const inner of new Set(facts.tags.flatMap((use) => (use.name === tag && use.inner) || []))) {
    // These two cannot be rendered with the page, so they stay islands of their own.
    const { directive = own } = islandRule(scope, inner) ?? {};
    const staysApart = directive !== own && ['client:only', 'server:defer'].includes(directive);
    if (staysApart || !isSupplied(document, plan, inner)) continue;
    if ((await frameworkOfTag(document, plan, inner)) === framework) parts.push(inner);
  }
  return parts.length > 0 ? [...new Set([tag, ...parts])].toSorted() : [];
}

/** The facts as if each listed tag, and each that joins one, had its directive. */
function withIslands(facts: Facts, listed: Listed[]): Facts {
  const kinds = new Map<string, IslandKind | undefined>([
    ...listed.map(({ tag, rule }) => [tag, islandKind(rule.directive)] as const),
    ...listed.flatMap(({ parts }) => parts.map((part) => [part, 'client'] as const)),
  ]);
  const uses = facts.uses.map((use) =>
    use.isTag ? { ...use, island: use.island ?? kinds.get(tagOfUse(use)) } : use,
  );
  const changed = { ...facts, uses, syntax: new Map(facts.syntax) };
  for (const [tag, kind] of kinds) if (isSyntaxKey(tag)) addSyntax(changed, tag, kind);
  return changed;
}

function importCompound(
  { catalog }: Document,
  plan: Plan,
  { tag, framework, parts }: Listed,
  local: string,
): PlannedImport {
  const sourceOf = (part: string): PartSource => ({ tag: part, ...importOfTag(plan, part, true)! });
  const entry = compoundModule(catalog.graph, framework!, sourceOf(tag).imported, parts.map(sourceOf));
  const { id } = entry;
  return {
    id,
    specifier: pathFromRoot(catalog.graph, id) ?? id,
    listed: id,
    name: 'default',
    local,
    entry,
    order: [0],
    effects: [],
  };
}

function findMistakes(
  { file, facts, scope }: Document,
  { tag, rule, framework }: Listed,
  all: Listed[],
): Diagnostic[] {
  const name = componentName(scope, tag);
  const isBare = facts.tags.some((use) => use.name === tag && !directiveIn(use.props));
  const ofRule = isBare && findMistakeInRule(name, rule, framework);
  if (ofRule) return [ofRule];
  const isJoined = all.some(({ parts }) => parts.includes(tag));
  const inCode = facts.uses.filter((use) => use.inCode && tagOfUse(use) === tag && !isJoined);
  const locator = new Locator(file, facts.uses);
  return inCode.map(
    (use) =>
      new Diagnostic(
        locator.ofUse(use),
        `<${tag}> is listed in \`islands\`, but Astro hydrates no tag inside an expression or an export.`,
        `Write the tag in the text, or move this code to an .astro component that has <${tag} ${rule.directive} />.`,
      ),
  );
}

export function findMistakeInRule(
  name: string,
  { option, directive, value }: IslandRule,
  framework: string | undefined,
): Diagnostic | undefined {
  if (framework === 'astro' && directive.startsWith('client:')) {
    return new Diagnostic(
      option,
      `<${name}> is an Astro component, which does not run in the browser, so it cannot have ${directive}.`,
      `Take it out of \`islands\`. Its <script> runs without a directive, and 'server:defer' renders it later.`,
    );
  }
  if (directive !== 'client:only' || value !== true || framework) return undefined;
  return new Diagnostic(
    option,
    `client:only needs the framework of <${name}>, and its file does not show that.`,
    `Name it: ${name}: 'client:only="react"'`,
  );
}

/** The component of an element comes from the `components` map, where Astro looks for no island. */
function findOverrides({ scope }: Document, plan: Plan): Diagnostic[] {
  return [...plan.elements.keys()].flatMap((element) => {
    const target = elementTarget(scope, element);
    const name = target && nameOfTarget(target);
    const rule = name && islandRule(scope, name);
    if (!rule) return [];
    const problem = `<${name}> renders each \`${element}\` by \`elements\`, and Astro cannot hydrate it there.`;
    return new Diagnostic(
      rule.option,
      problem,
      `Give \`elements\` an .astro component that has <${name} ${rule.directive} {...Astro.props}><slot /></${name}>.`,
    );
  });
}
