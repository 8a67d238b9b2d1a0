import { posix } from 'node:path';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { importsOf } from '../modules/read-imports.ts';
import { traceExport } from '../modules/trace-export.ts';
import { definingFile } from '../modules/types.ts';
import { attempt, displayPlace, Diagnostic } from '../shared/diagnostic.ts';
import { isInside } from '../shared/paths.ts';
import { RANKS, valueId, type Candidate, type ResolvedComponent, type Warn } from './layer.ts';

/** Settles the claims to one name within a layer: the strongest rank wins, and within it they must agree. */
export async function chooseCandidate(
  graph: ModuleGraph,
  candidates: readonly Candidate[],
  warn: Warn,
): Promise<ResolvedComponent | undefined> {
  for (const rank of RANKS) {
    const traced: ResolvedComponent[] = [];
    const broken: Diagnostic[] = [];
    for (const candidate of candidates.filter((other) => other.rank === rank)) {
      const resolved = await attempt(() => traceCandidate(graph, candidate));
      if (resolved instanceof Diagnostic && candidate.scanned && resolved.place) broken.push(resolved);
      else if (resolved instanceof Diagnostic) throw resolved;
      else if (resolved) traced.push(resolved);
    }
    const components = traced.length > 1 ? await contenders(graph, traced) : traced;
    const [first] = components;
    // A scan may have met a broken file. Throw only if no valid candidate is left.
    if (!first && broken[0]) throw broken[0];
    if (!first) continue;
    broken.forEach(warn);
    const rival = components.find((resolved) => valueId(resolved) !== valueId(first));
    if (rival) throw clash(graph, first, rival);
    // A scan meets a component both in its own file and in the index beside it. The file is the shorter way.
    const { place } = first.candidate.reference;
    return (
      components.find(
        ({ candidate, route }) => candidate.reference.place === place && route.steps.length === 1,
      ) ?? first
    );
  }
  return undefined;
}

async function contenders(graph: ModuleGraph, components: ResolvedComponent[]): Promise<ResolvedComponent[]> {
  const left: ResolvedComponent[] = [];
  for (const resolved of components) {
    const others = components.filter((other) => valueId(other) !== valueId(resolved));
    const verdicts = await Promise.all(others.map((other) => givesWay(graph, resolved, other)));
    if (!verdicts.includes(true)) left.push(resolved);
  }
  return left.length > 0 ? left : components;
}

async function traceCandidate(
  graph: ModuleGraph,
  candidate: Candidate,
): Promise<ResolvedComponent | undefined> {
  const { reference, rank } = candidate;
  const route = await traceExport(graph, reference);
  if (route || rank === 'found') return route && { candidate, route };
  const problem = `'${reference.name}' of '${reference.specifier}' is a type, not a value.`;
  throw new Diagnostic(reference.place, problem, 'Remove it: MDX has no use for types.');
}

/** If a package such as Starlight has the name too, all of the site's own can win at once. */
function setHint(...claims: ResolvedComponent[]): string {
  const [one, other] = claims.map(({ candidate }) => candidate);
  const own = [one!, other!].find(({ glob }) => glob)?.glob;
  if (!own || one!.reference.place === other!.reference.place) return '';
  return ` To let all of '${own}' win, move it to a set: sets: [{ files: '**', imports: ['${own}'] }]`;
}

function clash(graph: ModuleGraph, first: ResolvedComponent, second: ResolvedComponent): Diagnostic {
  const { name, rank, reference } = second.candidate;
  const [one, other] = [first, second].map(({ route }) => graph.display(definingFile(route)));
  if (rank === 'found' || rank === 'alias') {
    return new Diagnostic(
      undefined,
      `'${name}' is ambiguous: it could be ${one} or ${other}.`,
      `List the one you mean by its path in \`imports\`, or rename one of the two.${setHint(first, second)}`,
    );
  }
  const earlier = displayPlace(graph.root, first.candidate.reference.place!);
  const renamed = reference.name === null ? `'Other${name}'` : `[['${reference.name}', 'Other${name}']]`;
  return new Diagnostic(
    reference.place,
    `'${name}' is listed twice: here it is ${other}, and in ${earlier} it is ${one}.`,
    `Remove one, or rename it: { '${reference.specifier}': ${renamed} }`,
  );
}

const COMPONENT_FILE = /\.(?:astro|vue|svelte|[jt]sx)$/;

/** Of two things that a scan found by one name, whether the first is plainly not what a tag means. */
async function givesWay(
  graph: ModuleGraph,
  one: ResolvedComponent,
  other: ResolvedComponent,
): Promise<boolean> {
  if (!one.candidate.scanned || !other.candidate.scanned) return false;
  if (one.candidate.kit === 'part') return other.candidate.kit !== 'part';
  if (one.candidate.kit === 'object') {
    const kit = posix.dirname(one.candidate.reference.importer);
    return other.candidate.kit !== 'object' && isInside(kit, other.candidate.reference.importer);
  }
  const [own, rival] = [definingFile(one.route), definingFile(other.route)];
  if (own === rival || posix.dirname(own) !== posix.dirname(rival) || !COMPONENT_FILE.test(rival)) {
    return false;
  }
  if (!COMPONENT_FILE.test(own)) return true;
  return rival.endsWith('.astro') && (await importsOf(graph, rival)).includes(own);
}
