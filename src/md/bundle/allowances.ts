import { Catalog } from '../../catalog/catalog.ts';
import { componentName, islandRule, type Scope } from '../../catalog/scope.ts';
import type { Definition } from '../../modules/types.ts';
import { findClaims } from '../../plan/find-claims.ts';
import type { PlannedDocument } from '../../plan/plan-document.ts';
import { findDefinition } from '../../plan/variable-of-tag.ts';
import { guessSinks } from '../../props/find-sinks.ts';
import { readProps } from '../../props/read-props.ts';
import { readSinks } from '../../props/read-sinks.ts';
import { readTypeText } from '../../props/read-type.ts';
import type { ComponentTable } from '../../runtime/page/component-table.ts';
import { undeclaredIsland, type Needs } from '../../runtime/page/needs.ts';
import type { Allowance } from '../../runtime/screen/screen-props.ts';
import { isComponentName, isElementName } from '../../shared/identifiers.ts';
import { createCache, own } from '../../shared/maps.ts';
import { namesInType, type PropType } from '../../shared/prop-types.ts';
import { isSyntaxKey, type Claims } from '../../syntax/claims.ts';

/**
 * For text that we do not trust: gives each component in a table what it may be given. A member such as `Key.name`
 * that leads to no import of its own, and is not named like a component, is taken out.
 */
export async function withAllowances(
  catalog: Catalog,
  { plan, scope }: PlannedDocument,
  table: ComponentTable,
): Promise<ComponentTable> {
  const { syntax } = await findClaims(catalog, scope, { tags: [], hasSyntax: true });
  const components: ComponentTable['components'] = {};
  const allowances: Record<string, Allowance> = {};
  for (const [key, source] of Object.entries(table.components)) {
    const tag = key.split(' ')[0]!;
    if (!tag.split('.').slice(1).every(isComponentName)) continue;
    components[key] = source;
    if (source.element || Object.hasOwn(allowances, tag)) continue;
    const name = componentName(scope, tag);
    const allowance = await allowanceFor(catalog, name, await findDefinition(catalog, plan, tag));
    allowances[tag] = { ...allowance, own: isSyntaxKey(tag) ? syntax.get(tag)?.props : undefined };
  }
  return { ...table, components, allowances };
}

const cache = createCache<Promise<Allowance>>();

function allowanceFor(
  { graph, config }: Catalog,
  name: string,
  definition: Definition | undefined,
): Promise<Allowance> {
  return cache(graph, `${name} ${definition?.id} ${definition?.name}`, async () => {
    const read = definition && (await readProps(graph, definition));
    const named = Object.entries(own((config.markdown || undefined)?.props ?? {}, name) ?? {});
    const fields = [
      ...(read?.fields ?? []),
      ...(await Promise.all(
        named.map(async ([prop, text]) => ({ name: prop, type: await readTypeText(graph, text) })),
      )),
    ];
    const names = [...new Set(namesInType({ kind: 'object', fields }))];
    const sinks = (definition && (await readSinks(graph, definition, names))) ?? guessSinks(names);
    const inSinks = new Set(Object.values(sinks).flat());
    const shownAsIs = fields
      .map((field) => field.name)
      .filter((prop) => !inSinks.has(prop) && isElementName(prop));
    const takesAnySlot = /\.(?:astro|mdx?)$/.test(definition?.id ?? '');
    return {
      name,
      props: Object.fromEntries(fields.map((field) => [field.name, withoutWords(field.type)])),
      sinks,
      slots: takesAnySlot ? undefined : [...(read?.slots ?? []), ...shownAsIs],
    };
  });
}

/** Comments and the like would only make the site's bundle larger. */
function withoutWords(type: PropType): PropType {
  const isWords = (key: string): boolean => /^(?:written|description|defaultValue|isRequired)$/.test(key);
  return JSON.parse(
    JSON.stringify(type, (key, value: unknown) => (isWords(key) ? undefined : value)),
  ) as PropType;
}

/** An island puts a component's code into the browser, and may fail the build. So a stranger gets only those declared. */
export async function withDeclaredIslands(catalog: Catalog, scope: Scope, needs: Needs): Promise<Needs> {
  const { syntax } = await findClaims(catalog, scope, { tags: [], hasSyntax: true });
  const diagnostics = [...needs.diagnostics];
  const components = needs.components.map((component) => {
    const { name, directive } = component;
    if (!directive || declaredDirectives(catalog, scope, syntax, name).includes(directive)) return component;
    diagnostics.push(undeclaredIsland(componentName(scope, name), directive));
    return { name };
  });
  return { ...needs, components, diagnostics };
}

/** The directives that the options allow for a tag, or for the component of a directive, an alert or a fence. */
export function declaredDirectives(
  { config }: Catalog,
  scope: Scope,
  syntax: Claims['syntax'],
  tag: string,
): string[] {
  const { islands = {} } = config.markdown || {};
  const byDefault = islandRule(scope, tag)?.directive ?? [];
  const props = isSyntaxKey(tag) ? Object.keys(syntax.get(tag)?.props ?? {}) : [];
  const inProps = props.filter((prop) => prop.startsWith('client:'));
  return [...(own(islands, componentName(scope, tag)) ?? []), ...inProps].concat(byDefault);
}
