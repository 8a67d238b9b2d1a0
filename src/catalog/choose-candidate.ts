import type { ModuleGraph } from '../modules/module-graph.ts';
import { traceExport } from '../modules/trace-export.ts';
import { definingFile } from '../modules/types.ts';
import { attempt, displayPlace, Fault } from '../shared/fault.ts';
import { givesWay } from './gives-way.ts';
import { RANKS, valueId, type Candidate, type Supply, type Warn } from './layer.ts';

/** Settles the claims to one name within a layer: the strongest rank wins, and within it they must agree. */
export async function chooseCandidate(
  graph: ModuleGraph,
  candidates: readonly Candidate[],
  warn: Warn,
): Promise<Supply | undefined> {
  for (const rank of RANKS) {
    const traced: Supply[] = [];
    const broken: Fault[] = [];
    for (const candidate of candidates.filter((other) => other.rank === rank)) {
      const supply = await attempt(() => traceCandidate(graph, candidate));
      if (supply instanceof Fault && candidate.scanned && supply.place) broken.push(supply);
      else if (supply instanceof Fault) throw supply;
      else if (supply) traced.push(supply);
    }
    const supplies = traced.length > 1 ? await contenders(graph, traced) : traced;
    const [first] = supplies;
    // A scan may have met a broken file. Throw only if no valid candidate is left.
    if (!first && broken[0]) throw broken[0];
    if (!first) continue;
    broken.forEach(warn);
    const rival = supplies.find((supply) => valueId(supply) !== valueId(first));
    if (rival) throw clash(graph, first, rival);
    // A scan meets a component both in its own file and in the index beside it. The file is the shorter way.
    const { place } = first.candidate.reference;
    return (
      supplies.find(
        ({ candidate, route }) => candidate.reference.place === place && route.steps.length === 1,
      ) ?? first
    );
  }
  return undefined;
}

async function contenders(graph: ModuleGraph, supplies: Supply[]): Promise<Supply[]> {
  const left: Supply[] = [];
  for (const supply of supplies) {
    const others = supplies.filter((other) => valueId(other) !== valueId(supply));
    const verdicts = await Promise.all(others.map((other) => givesWay(graph, supply, other)));
    if (!verdicts.includes(true)) left.push(supply);
  }
  return left.length > 0 ? left : supplies;
}

async function traceCandidate(graph: ModuleGraph, candidate: Candidate): Promise<Supply | undefined> {
  const { reference, rank } = candidate;
  const route = await traceExport(graph, reference);
  if (route || rank === 'found') return route && { candidate, route };
  const problem = `'${reference.name}' of '${reference.specifier}' is a type, not a value.`;
  throw new Fault(reference.place, problem, 'Remove it: MDX has no use for types.');
}

function clash(graph: ModuleGraph, first: Supply, second: Supply): Fault {
  const { name, rank, reference } = second.candidate;
  const [one, other] = [first, second].map(({ route }) => graph.display(definingFile(route)));
  if (rank === 'found' || rank === 'alias') {
    return new Fault(
      undefined,
      `'${name}' is ambiguous: it could be ${one} or ${other}.`,
      'Import the one you mean in this file, list it by its path in `imports`, or rename one of the two.',
    );
  }
  const earlier = displayPlace(graph.root, first.candidate.reference.place!);
  const renamed = reference.name === null ? `'Other${name}'` : `[['${reference.name}', 'Other${name}']]`;
  return new Fault(
    reference.place,
    `'${name}' is listed twice: here it is ${other}, and in ${earlier} it is ${one}.`,
    `Remove one, or rename it: { '${reference.specifier}': ${renamed} }`,
  );
}
