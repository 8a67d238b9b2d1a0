import type { Catalog } from '../catalog/catalog.ts';
import type { Candidate, Layer, Target } from '../catalog/layer.ts';
import { islandRule, type Scope } from '../catalog/scope.ts';
import type { SyntaxKey } from '../config-schema/config.ts';
import { definitionOf } from '../modules/types.ts';
import { attempt, Diagnostic, displayPlace } from '../shared/diagnostic.ts';
import { groupBy } from '../shared/maps.ts';
import { displayPath } from '../shared/paths.ts';
import { pictureKey } from '../shared/pictures.ts';
import { splitKey, type SyntaxKind } from '../syntax/claims.ts';
import type { Facts } from './facts.ts';
import type { InspectedDocument } from './inspect.ts';
import type { Plan } from './plan.ts';

/** One line of `list`: a name, an element, a piece of syntax or a picture. `list --json` prints these as they are. */
export interface Row {
  kind: 'name' | 'members' | 'element' | 'picture' | SyntaxKind;
  name: string;
  /** The option, layout or directory file that supplies it. */
  rule: string;
  /** For an option, the call that has it: `site`, or a theme's package. */
  call?: string;
  /** The defining file, or for an override given by name, that name. */
  source?: string;
  /** For a package's file: how it is shown, such as `@lucide/astro/icons/camera`. */
  module?: string;
  export?: string;
  fault?: string;
  /** Its default directive, from `islands`. */
  island?: string;
  // For one document only:
  used?: boolean;
  /** The rule that wins instead. */
  shadowedBy?: string;
  specifier?: string;
  stopped?: string;
}

/** Tells which rows to make. A row costs a trace, and an icon pack has thousands. */
export type RowFilter = (name: string, layer: Layer) => boolean;

export async function layerRows(
  catalog: Catalog,
  layer: Layer,
  wanted: RowFilter = () => true,
  /** The scope whose `islands` apply. With no document, that is the layer and the top levels. */
  scope?: Pick<Scope, 'layers'>,
): Promise<Row[]> {
  const topLevels = await catalog.topLayers();
  const islandOf = ({ kind, name }: Row): string | undefined =>
    kind === 'element'
      ? undefined
      : islandRule(
          scope ?? { layers: [layer, ...topLevels] },
          kind === 'name' || kind === 'members' ? name : `${kind}:${name}`,
        )?.directive;
  const pick = <T extends [string, unknown]>(entries: Iterable<T>): T[] =>
    [...entries].filter(([name]) => wanted(name, layer));
  const names = pick(layer.names).toSorted(([a], [b]) => a.localeCompare(b, 'en'));
  const rows = await Promise.all([
    ...names.map(([name, candidates]) => nameRows(catalog, layer, name, candidates)),
    ...pick(layer.kits).map(([name, claims]) => claimRow(catalog, layer, 'members', name, claims)),
    ...pick(layer.elements).map(([name, target]) => targetRow(catalog, layer, 'element', name, target)),
    ...pick(layer.syntax).map(([key, target]) => targetRow(catalog, layer, ...splitKey(key), target)),
  ]);
  return rows
    .flat()
    .flatMap((row) => (row ? [{ ...row, call: layer.list?.call.title, island: islandOf(row) }] : []));
}

/** The winner of a layer's claims to a name, then the weaker ranks that mean something else. */
async function nameRows(
  catalog: Catalog,
  layer: Layer,
  name: string,
  candidates: Candidate[],
): Promise<Row[]> {
  const winner = await claimRow(catalog, layer, 'name', name, candidates);
  const ranks = [...groupBy(candidates, ({ rank }) => rank).values()];
  if (!winner) return [];
  if (ranks.length === 1 || winner.fault) return [winner];
  const all = await Promise.all(ranks.map((claims) => claimRow(catalog, layer, 'name', name, claims)));
  const losers = all.filter((row) => row !== undefined).filter(({ source }) => source !== winner.source);
  return [winner, ...losers.map((row) => ({ ...row, shadowedBy: winner.rule }))];
}

async function targetRow(
  catalog: Catalog,
  layer: Layer,
  kind: Row['kind'],
  name: string,
  target: Target,
): Promise<Row | undefined> {
  if ('reference' in target) return claimRow(catalog, layer, kind, name, target);
  return { kind, name, rule: target.option, source: target.isOff ? 'switched off' : `<${target.value}>` };
}

async function claimRow(
  catalog: Catalog,
  layer: Layer,
  kind: Row['kind'],
  name: string,
  claims: Candidate | Candidate[],
): Promise<Row | undefined> {
  const { graph } = catalog;
  const resolved = await attempt(() => catalog.choose(claims));
  if (!resolved) return undefined;
  const { place } = (resolved instanceof Diagnostic ? [claims].flat()[0]! : resolved.candidate).reference;
  const rule = displayPlace(graph.root, typeof place === 'string' ? place : layer.rule);
  if (resolved instanceof Diagnostic) return { kind, name, rule, fault: resolved.message };
  const { id, name: exported } = definitionOf(resolved.route);
  const path = [exported ?? '*', resolved.candidate.key].filter((part) => part !== undefined).join('.');
  return { kind, name, rule, ...sourceFields(graph, id), export: path };
}

function sourceFields(graph: Catalog['graph'], id: string): Pick<Row, 'source' | 'module'> {
  const [source, module] = [displayPath(graph.root, id), graph.display(id)];
  return module === source ? { source } : { source, module };
}

/** The rows of a document's scope, with what it uses and what is shadowed. */
export async function documentRows(
  catalog: Catalog,
  { scope, facts, plan }: InspectedDocument,
  wanted?: RowFilter,
): Promise<Row[]> {
  const winners = new Map<string, string>();
  for (const name of catalog.config.provided) winners.set(`name ${name}`, 'provided');
  for (const name of facts.declared) winners.set(`name ${name}`, 'the file itself');
  for (const key of facts.own?.keys ?? []) {
    winners.set(`element ${key}`, 'the file itself');
    if (!plan.supplied.has(key)) winners.set(`name ${key}`, 'the file itself');
  }
  const rows = await Promise.all(scope.layers.map((layer) => layerRows(catalog, layer, wanted, scope)));
  const inScope = rows.flat().map((row): Row => {
    const shadowedBy = winners.get(`${row.kind} ${row.name}`);
    if (shadowedBy) return { ...row, used: false, shadowedBy };
    winners.set(`${row.kind} ${row.name}`, row.rule);
    if (row.kind === 'element') return { ...row, used: plan.elements.has(row.name) };
    if (row.kind !== 'name' && row.kind !== 'members') {
      return { ...row, used: plan.syntax.has(`${row.kind}:${row.name}` as SyntaxKey) };
    }
    const imported = (row.kind === 'name' ? plan.supplied : plan.kits).get(row.name)?.imported;
    return {
      ...row,
      used: imported !== undefined,
      specifier: imported?.specifier,
      stopped: imported?.stopped,
    };
  });
  return [...inScope, ...pictureRows(catalog, facts, plan)];
}

function pictureRows({ graph }: Catalog, { pictures }: Facts, plan: Plan): Row[] {
  const variables = new Map(
    pictures
      .filter((item) => plan.pictures.has(pictureKey(item)))
      .map((item) => [item.path, plan.pictures.get(pictureKey(item))]),
  );
  return [...variables].map(([name, variable]) => {
    const { id, specifier } = plan.imports.find(({ local }) => local === variable)!;
    return {
      kind: 'picture',
      name,
      rule: 'images',
      ...sourceFields(graph, id),
      export: 'default',
      used: true,
      specifier,
    };
  });
}

/** For the rows of what a document uses, and of what those shadow. */
export function usedBy({ facts, plan }: InspectedDocument): RowFilter {
  const used = new Set([
    ...facts.uses.map(({ name }) => name),
    ...plan.elements.keys(),
    ...plan.syntax.keys(),
  ]);
  return (name) => used.has(name);
}

/** The rule that a layer has a name from. */
export function ruleOf({ graph }: Catalog, layer: Layer, name: string): string {
  const place = layer.names.get(name)?.[0]?.reference.place;
  return displayPlace(graph.root, typeof place === 'string' ? place : layer.rule);
}

export function labelOf({ kind, name }: Row): string {
  const labels = {
    name,
    members: `${name}.*`,
    element: `<${name}> element`,
    fence: `${name} fence`,
    directive: `:${name} directive`,
    alert: name === '*' ? 'alerts' : `[!${name}] alert`,
    picture: `${name} picture`,
  };
  return labels[kind];
}
