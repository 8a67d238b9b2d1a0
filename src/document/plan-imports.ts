import type { Catalog, Scope } from '../catalog/catalog.ts';
import { findKit, isKitMember, memberSupply } from '../catalog/kits.ts';
import type { Supply } from '../catalog/layer.ts';
import type { DocumentHead } from '../catalog/match-set.ts';
import { isCalledByMdx, isGlobal, isReserved } from '../catalog/reserved-names.ts';
import type { Link } from '../modules/link-route.ts';
import { attempt, Fault, type Location } from '../shared/fault.ts';
import { groupBy } from '../shared/maps.ts';
import { Bindings } from './bindings.ts';
import { useLocator } from './locate-use.ts';
import { planOverrides, type Overrides } from './plan-overrides.ts';
import type { Facts, Use } from './read-facts.ts';
import { cureForUnknown } from './unknown-tag.ts';

/** One use of a tag that nothing supplies. */
export type UnknownTag = Use & { fault: Fault };

export interface Bound {
  supply: Supply;
  link: Link;
}

/** What a document needs. Planning changes nothing and throws no fault: it collects them. */
export interface Plan extends Overrides {
  scope: Scope;
  bindings: Bindings;
  /** The names that the catalog supplies to it. */
  supplied: Map<string, Bound>;
  /** The kits whose members it uses. */
  kits: Map<string, Bound>;
  /** For `Card.Title` beside a plain `<Card>`, the variable that holds the kit. */
  memberRoots: Map<string, string>;
  /** Tags that go by another name, as `<Date>` does beside `{new Date()}`. */
  tagNames: Map<string, string>;
  faults: Fault[];
  /** The names that ran into one. */
  failed: string[];
  unknown: UnknownTag[];
  /** In a `.md` file: raw HTML whose name is close to a component's. */
  nearMisses: { name: string; fault: Fault }[];
}

export async function planImports(catalog: Catalog, document: DocumentHead, facts: Facts): Promise<Plan> {
  const scope = await attempt(() => catalog.scopeOf(document));
  const plan: Plan = {
    scope: scope instanceof Fault ? { layers: [], missedSets: [] } : scope,
    bindings: new Bindings(catalog, document.file, facts),
    supplied: new Map(),
    kits: new Map(),
    memberRoots: new Map(),
    tagNames: new Map(),
    elements: new Map(),
    typedElements: new Set(),
    syntax: new Map(),
    faults: [],
    failed: [],
    unknown: [],
    nearMisses: [],
  };
  if (scope instanceof Fault) return { ...plan, faults: [scope] };

  const locate = useLocator(document.file);
  for (const [name, uses] of groupBy(facts.uses, (use) => use.name)) {
    if (isOwn(catalog, facts, name, uses)) continue;
    const outcome = await attempt(() => planName(catalog, plan, facts, uses, locate));
    if (outcome instanceof Fault) {
      plan.failed.push(name);
      plan.faults.push(...(outcome.place ? [outcome] : uses.map((use) => outcome.orAt(locate(use)))));
    } else if (!outcome) {
      // An export that may hold more keys than we can see may well hold this one.
      const tags = uses.filter(
        ({ isTag, inEsm, members }) =>
          isTag && (inEsm || !facts.own?.isOpen) && !(plan.kits.has(name) && members[0]),
      );
      const hint = tags.length > 0 ? await cureForUnknown(catalog, scope, facts, name) : '';
      plan.unknown.push(
        ...tags.map((use) => ({
          ...use,
          fault: new Fault(locate(use), `Nothing supplies <${name}>.`, hint),
        })),
      );
    }
  }
  const overrides = await attempt(() => planOverrides(catalog, scope, document.file, facts, plan.bindings));
  if (overrides instanceof Fault) plan.faults.push(overrides.orAt({ file: document.file }));
  return overrides instanceof Fault ? plan : { ...plan, ...overrides };
}

/** Step one of the precedence: the document has the name without us. */
function isOwn({ config }: Catalog, { declared, own }: Facts, name: string, uses: Use[]): boolean {
  if (declared.has(name) || config.provided.has(name) || isReserved(name)) return true;
  // A key of `components` serves tags in the text. `export const components = { Card }` still needs a Card.
  return Boolean(own?.keys.has(name)) && uses.some(({ isTag }) => isTag) && !uses.some(({ inEsm }) => inEsm);
}

/** Binds a name if the scope has it, and says whether it did. */
async function planName(
  catalog: Catalog,
  plan: Plan,
  facts: Facts,
  all: Use[],
  locate: (use: Use) => Location,
): Promise<boolean> {
  const { name } = all[0]!;
  const supply = await catalog.lookUp(plan.scope, name, isGlobal(name) && !all.some(({ isTag }) => isTag));
  const uses = await planKit(catalog, plan, supply, all, locate);
  if (uses.length === 0) return true;
  if (!supply) return false;
  const tags = uses.filter(({ isTag }) => isTag);
  const isAlsoValue = isGlobal(name) && supply.candidate.rank === 'found' && tags.length < uses.length;
  const keepsGlobal =
    tags.length > 0 && (isAlsoValue || isCalledByMdx(name) || Boolean(facts.hostNames?.includes(name)));
  const local = keepsGlobal ? plan.bindings.freeName(`${name}Tag`) : name;
  if (keepsGlobal) plan.tagNames.set(name, local);
  plan.supplied.set(name, {
    supply,
    link: await plan.bindings.bind(local, supply, keepsGlobal ? tags : uses),
  });
  return true;
}

/** Binds the uses that mean the members of a kit, and gives back the others. */
async function planKit(
  catalog: Catalog,
  plan: Plan,
  supply: Supply | undefined,
  uses: Use[],
  locate: (use: Use) => Location,
): Promise<Use[]> {
  const { name } = uses[0]!;
  const dotted = uses.filter(({ members }) => members.length > 0);
  const kit = dotted.length > 0 ? await findKit(catalog, plan.scope, name, supply) : undefined;
  if (!kit) return uses;
  const members: Use[] = [];
  for (const use of dotted) {
    const isMember = await attempt(() => isKitMember(catalog.graph, kit, supply, use.members[0]!));
    if (isMember instanceof Fault) throw isMember.orAt(locate(use));
    if (isMember) members.push(use);
    const island = isMember ? use.island : undefined;
    const member = island && (await memberSupply(catalog, kit, use.members[0]!));
    if (member) await plan.bindings.bindIsland(`${name}.${use.members[0]}`, member, island);
  }
  // With no component of that name, the kit's object is simply what the name means.
  if (members.length === 0 || supply?.route.definition === kit.route.definition) return uses;
  const others = uses.filter((use) => !members.includes(use));
  const local = others.length > 0 || isGlobal(name) ? plan.bindings.freeName(`${name}Parts`) : name;
  if (local !== name) for (const use of members) plan.memberRoots.set(`${name}.${use.members[0]}`, local);
  plan.kits.set(name, { supply: kit, link: await plan.bindings.bind(local, kit, members) });
  return others;
}
