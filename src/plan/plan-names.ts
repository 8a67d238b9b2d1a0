import type { Catalog } from '../catalog/catalog.ts';
import { findKit, isKitMember, resolveMember } from '../catalog/kits.ts';
import type { ResolvedComponent } from '../catalog/layer.ts';
import { isCalledByMdx, isGlobal, isReserved } from '../catalog/reserved-names.ts';
import type { Scope } from '../catalog/scope.ts';
import { attempt, Diagnostic } from '../shared/diagnostic.ts';
import { groupBy } from '../shared/maps.ts';
import type { Bindings } from './bindings.ts';
import type { Facts, Use } from './facts.ts';
import type { Locator } from './locator.ts';
import type { ImportedComponent, UnknownTag } from './plan.ts';
import { cureForUnknown } from './explain-unknown.ts';

/** The document that is being planned. */
export interface Planning {
  catalog: Catalog;
  file: string;
  scope: Scope;
  facts: Facts;
  bindings: Bindings;
  locator: Locator;
}

/** The part of a `Plan` that comes from a document's tags and expressions. */
interface Names {
  supplied: Map<string, ImportedComponent>;
  kits: Map<string, ImportedComponent>;
  memberRoots: Map<string, string>;
  tagNames: Map<string, string>;
  errors: Diagnostic[];
  failed: string[];
  unknown: UnknownTag[];
}

export async function planNames(planning: Planning): Promise<Names> {
  const { facts, locator } = planning;
  const names: Names = {
    supplied: new Map(),
    kits: new Map(),
    memberRoots: new Map(),
    tagNames: new Map(),
    errors: [],
    failed: [],
    unknown: [],
  };
  for (const [name, uses] of groupBy(facts.uses, (use) => use.name)) {
    if (isOwn(planning, name, uses)) continue;
    const outcome = await attempt(() => planName(planning, names, uses));
    if (outcome instanceof Diagnostic) {
      names.failed.push(name);
      names.errors.push(...(outcome.place ? [outcome] : uses.map((use) => outcome.orAt(locator.ofUse(use)))));
    } else if (outcome === 'not in scope') {
      names.unknown.push(...(await unknownTags(planning, uses, names.kits.has(name))));
    }
  }
  return names;
}

/** The first rule of precedence: the document has the name without us. */
function isOwn({ catalog, facts: { declared, own } }: Planning, name: string, uses: Use[]): boolean {
  if (declared.has(name) || catalog.config.provided.has(name) || isReserved(name)) return true;
  // A key of `components` serves tags in the text. `export const components = { Card }` still needs a Card.
  return Boolean(own?.keys.has(name)) && uses.some(({ isTag }) => isTag) && !uses.some(({ inEsm }) => inEsm);
}

async function planName(planning: Planning, names: Names, all: Use[]): Promise<'bound' | 'not in scope'> {
  const { catalog, scope, bindings } = planning;
  const { name } = all[0]!;
  const resolved = await catalog.lookUp(scope, name, isGlobal(name) && !all.some(({ isTag }) => isTag));
  const uses = await planKit(planning, names, resolved, all);
  if (uses.length === 0) return 'bound';
  if (!resolved) return 'not in scope';
  // `<Date />` beside `{new Date()}`: the tag is renamed, and the global keeps its name.
  const tags = uses.filter(({ isTag }) => isTag);
  const isAlsoValue = isGlobal(name) && resolved.candidate.rank === 'found' && tags.length < uses.length;
  const keepsGlobal = tags.length > 0 && (isAlsoValue || isCalledByMdx(name));
  const local = keepsGlobal ? bindings.freeName(`${name}Tag`) : name;
  if (keepsGlobal) names.tagNames.set(name, local);
  names.supplied.set(name, {
    resolved,
    imported: await bindings.bind(local, resolved, keepsGlobal ? tags : uses),
  });
  return 'bound';
}

/** Binds the uses that mean the members of a kit, and gives back the others. */
async function planKit(
  { catalog, scope, bindings, locator }: Planning,
  names: Names,
  resolved: ResolvedComponent | undefined,
  uses: Use[],
): Promise<Use[]> {
  const { name } = uses[0]!;
  const dotted = uses.filter(({ members }) => members.length > 0);
  const kit = dotted.length > 0 ? await findKit(catalog, scope, name, resolved) : undefined;
  if (!kit) return uses;
  const members: Use[] = [];
  for (const use of dotted) {
    const isMember = await attempt(() => isKitMember(catalog.graph, kit, resolved, use.members[0]!));
    if (isMember instanceof Diagnostic) throw isMember.orAt(locator.ofUse(use));
    if (isMember) members.push(use);
    const island = isMember ? use.island : undefined;
    const member = island && (await resolveMember(catalog, kit, use.members[0]!));
    if (member) await bindings.bindIsland(`${name}.${use.members[0]}`, member, island);
  }
  // With no component of that name, the kit's object is simply what the name means.
  if (members.length === 0 || resolved?.route.definition === kit.route.definition) return uses;
  const others = uses.filter((use) => !members.includes(use));
  const local = others.length > 0 || isGlobal(name) ? bindings.freeName(`${name}Parts`) : name;
  if (local !== name) for (const use of members) names.memberRoots.set(`${name}.${use.members[0]}`, local);
  names.kits.set(name, { resolved: kit, imported: await bindings.bind(local, kit, members) });
  return others;
}

async function unknownTags(
  { catalog, file, scope, facts, locator }: Planning,
  uses: Use[],
  isKit: boolean,
): Promise<UnknownTag[]> {
  // A `components` export that spreads an import may well hold this name.
  const tags = uses.filter(
    ({ isTag, inEsm, members }) => isTag && (inEsm || !facts.own?.isOpen) && !(isKit && members[0]),
  );
  if (!tags[0]) return [];
  const { name } = tags[0];
  const hint = await cureForUnknown(catalog, scope, file, facts, name);
  return tags.map((use) => ({
    name,
    island: use.island,
    diagnostic: new Diagnostic(locator.ofUse(use), `Nothing supplies <${name}>.`, hint, {
      code: 'unknown-tag',
      subject: name,
    }),
  }));
}
