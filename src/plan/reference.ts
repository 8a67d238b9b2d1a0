import type { Catalog } from '../catalog/catalog.ts';
import { lookUpWithMembers } from '../catalog/kits.ts';
import type { Layer, ResolvedComponent } from '../catalog/layer.ts';
import { islandRule, nameOfTarget } from '../catalog/scope.ts';
import { definitionOf, fileRequest, type Definition } from '../modules/types.ts';
import { printExample } from '../props/print-example.ts';
import { readProps, traceMembers } from '../props/read-props.ts';
import { unlessBroken } from '../shared/diagnostic.ts';
import { describeType } from '../shared/prop-types.ts';
import { splitKey } from '../syntax/claims.ts';

/** What a writer needs to know of a component. `list --props --json` prints these as they are. */
export interface ComponentReference {
  /** Its tag, such as `Card` or `Chart.Bar`. */
  name: string;
  source: string;
  description?: string;
  /** Is left out if its source does not show them. */
  props?: { name: string; type?: string; required: boolean; default?: string; description?: string }[];
  /** It may take other props too. */
  open?: boolean;
  slots?: string[];
  /** Its default directive. */
  island?: string;
  /** The directives, alerts and fences that also give it, such as `:::tip`. */
  syntax: string[];
  example: string;
}

/** The reference of what a name means in some layers, and of its members. A name with an error has none. */
export async function describeName(
  catalog: Catalog,
  layers: Layer[],
  name: string,
): Promise<ComponentReference[]> {
  const described = await unlessBroken(async () => {
    const { component, kit, members } = await lookUpWithMembers(catalog, { layers }, name);
    const isOnlyKit =
      !component || (kit?.candidate.kit === 'object' && kit.route.definition === component.route.definition);
    return Promise.all([
      ...(isOnlyKit ? [] : [describe(catalog, layers, name, component, [])]),
      ...members.toSorted().map((member) => describe(catalog, layers, name, kit!, [member])),
    ]);
  });
  return described ?? [];
}

/** The components that have no name, as the options give them to a directive, an alert or a fence by their path. */
export async function describeUnnamed(
  catalog: Catalog,
  layers: Layer[],
  named: ComponentReference[],
): Promise<ComponentReference[]> {
  const found = new Map<string, ComponentReference>();
  for (const target of layers.flatMap(({ syntax }) => [...syntax.values()])) {
    const resolved = 'reference' in target ? await unlessBroken(() => catalog.choose(target)) : undefined;
    if (!resolved) continue;
    const reference = await describe(catalog, layers, nameOfTarget(target), resolved, []);
    const [written] = reference.syntax;
    if (
      !written ||
      named.some(({ name, source }) => name === reference.name && source === reference.source)
    ) {
      continue;
    }
    const closer = /^(?::::|```)/.exec(written)?.[0];
    const required = (reference.props ?? [])
      .filter((prop) => prop.required && closer === ':::')
      .map(({ name }) => `${name}="${name}"`);
    const attributes = required.length > 0 ? `{${required.join(' ')}}` : '';
    found.set(reference.source, {
      ...reference,
      example: closer ? `${written}${attributes}\nText\n${closer}` : `${written}\n> Text`,
    });
  }
  return [...found.values()];
}

async function describe(
  catalog: Catalog,
  layers: Layer[],
  root: string,
  resolved: ResolvedComponent,
  members: string[],
): Promise<ComponentReference> {
  const { graph } = catalog;
  const name = [root, ...members].join('.');
  const definition = await definitionOfMember(catalog, resolved, members);
  const component = definition && (await unlessBroken(() => readProps(graph, definition)));
  return {
    name,
    source: graph.display((definition ?? definitionOf(resolved.route)).id),
    description: component?.description,
    props: component?.fields.map((field) => ({
      name: field.name,
      type: field.written ?? (field.type.kind === 'unknown' ? undefined : describeType(field.type)),
      required: Boolean(field.isRequired),
      default: field.defaultValue,
      description: field.description,
    })),
    open: component?.isOpen,
    slots: component?.slots,
    island: islandRule({ layers }, name)?.directive,
    syntax: syntaxFor(layers, name),
    example: printExample(name, component),
  };
}

async function definitionOfMember(
  { graph }: Catalog,
  { route, candidate }: ResolvedComponent,
  members: string[],
): Promise<Definition | undefined> {
  const { id, name } = definitionOf(route);
  const path = [name, candidate.key, ...members].filter((key) => typeof key === 'string');
  return members.length > 0 || candidate.key ? traceMembers(graph, fileRequest(id), path) : { id, name };
}

function syntaxFor(layers: Layer[], component: string): string[] {
  const winners = new Map(layers.toReversed().flatMap(({ syntax }) => [...syntax]));
  return [...winners]
    .filter(([, target]) => nameOfTarget(target) === component)
    .map(([key]) => {
      const [kind, name] = splitKey(key);
      if (kind === 'alert') return `> [!${name === '*' ? 'NOTE' : name.toUpperCase()}]`;
      return kind === 'fence' ? `\`\`\`${name.replace('*', '')}` : `:::${name}`;
    });
}
