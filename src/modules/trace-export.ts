import { Diagnostic } from '../shared/diagnostic.ts';
import { LIMITS } from '../shared/limits.ts';
import { suggest } from '../shared/nearest.ts';
import type { ModuleGraph } from './module-graph.ts';
import { isScript } from './parse-module.ts';
import { starExports, starOwners, tooDeep, type StarTarget } from './star-exports.ts';
import { definingFile, type ModuleInfo, type Reference, type Route, type Step } from './types.ts';

/** The specification's "already being resolved": that way offers nothing new. It holds the files on the way. */
type Circle = string[];
type TraceResult = Route | 'type' | Circle;

interface Trace {
  graph: ModuleGraph;
  seen: Set<string>;
}

/**
 * Follows an export to its definition, as ECMAScript's ResolveExport does. Gives nothing if it is a type;
 * throws an error if it is missing or ambiguous.
 */
export async function traceExport(graph: ModuleGraph, reference: Reference): Promise<Route | undefined> {
  const outcome = await follow({ graph, seen: new Set() }, reference, 0, 0);
  if (!Array.isArray(outcome)) return outcome === 'type' ? undefined : outcome;
  const files = outcome.slice(outcome.indexOf(outcome.at(-1)!)).map((id) => graph.display(id));
  const problem = `'${reference.name}' is re-exported in a circle and never defined: ${files.join(' → ')}.`;
  throw new Diagnostic(reference.place, problem, 'Re-export it from the file that defines it.');
}

async function follow(trace: Trace, reference: Reference, at: number, depth: number): Promise<TraceResult> {
  const { graph, seen } = trace;
  const { specifier, importer, name } = reference;
  const id = await graph.require(reference);
  const step = { id, name, specifier, importer, at };
  if (depth > LIMITS.reexportDepth) throw tooDeep(id);
  // A component file's default export is the component: there is no need to open it.
  if (name === null || (name === 'default' && !isScript(id))) return endAt(step, name);
  const module = await graph.describe(id);
  if (!module) return endAt(step, name);
  if (module.exports.has(name)) return followOwn(trace, [step], module, name, depth);

  if (!visit(seen, id, name)) return [id];
  const owners = await starOwners(graph, id, module, name);
  const outcomes: TraceResult[] = [];
  for (const owner of owners) {
    outcomes.push(await followOwn(trace, [step, ...stepsTo(owner, name)], owner.module, name, depth));
  }
  const [route, ...others] = outcomes.filter(isRoute);
  const rival = others.find(({ definition }) => definition !== route?.definition);
  if (route && rival) throw ambiguous(graph, id, name, route, rival);
  if (route) return route;
  if (outcomes.length > 0) return outcomes.includes('type') ? 'type' : outcomes[0]!;

  const stars = await starExports(graph, id, module);
  if (module.types.has(name) || stars.types.has(name)) return 'type';
  if (stars.unreadable.length > 0 && name !== 'default') return endAt(step, name);
  throw missingExport(graph, reference, id, [...module.exports.keys(), ...stars.owners.keys()]);
}

/** Goes on from the last of `steps`, whose module exports the name itself. */
async function followOwn(
  trace: Trace,
  steps: Route['steps'],
  module: ModuleInfo,
  name: string,
  depth: number,
): Promise<TraceResult> {
  const last = steps.at(-1)!;
  const files = steps.map(({ id }) => id);
  if (!visit(trace.seen, last.id, name)) return files;
  const own = module.exports.get(name)!;
  if (own.kind === 'local') return { ...endAt(last, own.binding), steps };
  const next = { ...trace.graph.request(last.id, own), name: own.name };
  const rest = await follow(trace, next, own.at, depth + steps.length);
  if (isRoute(rest)) return { ...rest, steps: [...steps, ...rest.steps] };
  return rest === 'type' ? rest : [...files, ...rest];
}

function isRoute(outcome: TraceResult): outcome is Route {
  return typeof outcome === 'object' && !Array.isArray(outcome);
}

function visit(seen: Set<string>, id: string, name: string): boolean {
  const key = `${id}\0${name}`;
  return !seen.has(key) && Boolean(seen.add(key));
}

function endAt(step: Step, binding: string | null): Route {
  return { steps: [step], definition: JSON.stringify([step.id, binding]) };
}

function stepsTo(owner: StarTarget, name: string): Step[] {
  const steps: Step[] = [];
  for (let here = owner; here.via; here = here.via.from) {
    steps.push({
      id: here.id,
      name,
      specifier: here.via.specifier,
      importer: here.via.from.id,
      at: here.via.at,
    });
  }
  return steps.toReversed();
}

function ambiguous(graph: ModuleGraph, id: string, name: string, ...routes: [Route, Route]): Diagnostic {
  const [one, other] = routes.map((route) => graph.display(definingFile(route)));
  return new Diagnostic(
    undefined,
    `'${name}' is ambiguous: the \`export *\` lines of ${graph.display(id)} bring it from both ${one} and ${other}.`,
    `Choose one there with \`export { ${name} } from '…'\`.`,
  );
}

function missingExport(
  graph: ModuleGraph,
  { name, place }: Reference,
  id: string,
  known: string[],
): Diagnostic {
  const problem = `${graph.display(id)} has no ${name === 'default' ? 'default export' : `export '${name}'`}.`;
  if (!id.endsWith('.astro')) return new Diagnostic(place, problem, suggest(name!, known));
  const cure = typeof place === 'string' ? `['default', '${name}']` : `{ default as ${name} }`;
  return new Diagnostic(place, problem, `An Astro component is its file's default export: write ${cure}.`);
}
