import { Diagnostic } from '../shared/diagnostic.ts';
import { LIMITS } from '../shared/limits.ts';
import { append, createCache } from '../shared/maps.ts';
import type { ModuleGraph } from './module-graph.ts';
import type { Edge, ModuleInfo, ModuleRequest } from './types.ts';

/** A module that `export *` leads to, linked to the one it was first reached from. */
export interface StarTarget {
  id: string;
  module: ModuleInfo;
  via?: Edge & { from: StarTarget };
}

interface StarExports {
  /** The modules that export each name themselves. */
  owners: Map<string, StarTarget[]>;
  types: Set<string>;
  /** Stars that lead to a module that cannot be read. */
  unreadable: ModuleRequest[];
}

const cached = createCache<Promise<StarExports>>();

/** Everything behind a module's stars. Only the stars are resolved, never the names behind them. */
export function starExports(graph: ModuleGraph, id: string, module: ModuleInfo): Promise<StarExports> {
  return cached(graph, id, async () => {
    const { reached, unreadable } = await followStars(graph, { id, module });
    const found: StarExports = { owners: new Map(), types: new Set(), unreadable };
    for (const owner of reached) {
      for (const name of owner.module.exports.keys()) {
        if (name !== 'default') append(found.owners, name, owner);
      }
      for (const name of owner.module.types) found.types.add(name);
    }
    return found;
  });
}

/** The modules that offer `name` through the stars of `id`, less those that another one shadows. */
export async function starOwners(
  graph: ModuleGraph,
  id: string,
  module: ModuleInfo,
  name: string,
): Promise<StarTarget[]> {
  const owners = (await starExports(graph, id, module)).owners.get(name) ?? [];
  if (owners.length < 2) return owners;
  const { reached } = await followStars(graph, { id, module }, name);
  return reached.filter((owner) => owner.module.exports.has(name));
}

/** Breadth first and once a module, so cycles end and stacked diamonds cost linear time. */
async function followStars(
  graph: ModuleGraph,
  start: StarTarget,
  stopAtName?: string,
): Promise<{ reached: StarTarget[]; unreadable: ModuleRequest[] }> {
  const seen = new Set([start.id]);
  const reached: StarTarget[] = [];
  const unreadable: ModuleRequest[] = [];
  for (let level = [start], depth = 0; level.length > 0; depth++) {
    if (depth > LIMITS.reexportDepth) throw tooDeep(start.id);
    const stars = level
      .filter(({ module }) => stopAtName === undefined || !module.exports.has(stopAtName))
      .flatMap((from) => from.module.stars.map((edge) => ({ ...edge, from })));
    const targets = await Promise.all(
      stars.map(async (via) => {
        const request = graph.request(via.from.id, via);
        const id = await graph.require(request);
        return { id, via, request, module: await graph.describe(id) };
      }),
    );
    level = [];
    for (const { id, via, request, module } of targets) {
      if (seen.has(id)) continue;
      seen.add(id);
      if (module) level.push({ id, module, via });
      else unreadable.push(request);
    }
    reached.push(...level);
  }
  return { reached, unreadable };
}

export function tooDeep(file: string): Diagnostic {
  const problem = `Re-exports from this file go more than ${LIMITS.reexportDepth} modules deep.`;
  return new Diagnostic({ file }, problem, 'List a module that is nearer to the definitions.');
}
