import { Catalog } from '../catalog/catalog.ts';
import { definitionOf, fileRequest, type Definition } from '../modules/types.ts';
import { traceMembers } from '../props/read-props.ts';
import { isSyntaxKey } from '../syntax/claims.ts';
import { placeholderKey } from '../syntax/tag-node.ts';
import type { Constant, Plan, PlannedImport } from './plan.ts';

/** The name that a tag must have for the plan's variables to serve it. */
export function variableOfTag(plan: Plan, tag: string, isIsland: boolean): string | undefined {
  const key = isSyntaxKey(tag) ? tag : placeholderKey(tag);
  if (key) return plan.syntax.get(key);
  const [root = '', member] = tag.split('.');
  const otherRoot = plan.memberRoots.get(`${root}.${member}`) ?? plan.tagNames.get(root) ?? root;
  const [start, name] = (isIsland && findIsland(plan, tag)) || [root, otherRoot];
  return name + tag.slice(start.length);
}

/** The longest start of a dotted tag that has an import of its own: `Card.Title` goes before `Card`. */
function findIsland({ islandNames }: Plan, tag: string): [start: string, variable: string] | undefined {
  return [...islandNames]
    .filter(([start]) => tag === start || tag.startsWith(`${start}.`))
    .toSorted(([a], [b]) => b.length - a.length)[0];
}

/** Follows `UI.Card` through the plan's constants to an import, and to the members that are left to read from it. */
export function traceVariable(
  plan: Plan,
  value: Constant | undefined,
  path: string[],
): { imported: PlannedImport; path: string[] } | undefined {
  if (!value) return undefined;
  if ('members' in value) return traceVariable(plan, value.members.get(path[0] ?? ''), path.slice(1));
  const rest = value.key === undefined ? path : [value.key, ...path];
  const imported = plan.imports.find(({ local }) => local === value.variable);
  return imported ? { imported, path: rest } : traceVariable(plan, plan.constants.get(value.variable), rest);
}

export function importOfTag(plan: Plan, tag: string, isIsland: boolean): ReturnType<typeof traceVariable> {
  const [root = '', ...members] = variableOfTag(plan, tag, isIsland)?.split('.') ?? [];
  return traceVariable(plan, { variable: root }, members);
}

/** Where the component of a tag, a directive, an alert or a fence is defined. */
export async function findDefinition(
  { graph }: Catalog,
  plan: Plan,
  tag: string,
): Promise<Definition | undefined> {
  const { candidate, route } = plan.supplied.get(tag)?.resolved ?? {};
  if (route && candidate?.key === undefined) return definitionOf(route);
  const found = importOfTag(plan, tag, false);
  if (!found) return undefined;
  const { id, name } = found.imported;
  const path = name === null ? found.path : [name, ...found.path];
  return path[0] === undefined ? undefined : traceMembers(graph, fileRequest(id), path);
}
