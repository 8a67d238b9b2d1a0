import type { ModuleGraph } from '../modules/module-graph.ts';
import type { ModuleRequest } from '../modules/types.ts';
import { isAbsolute, isRelative } from '../shared/paths.ts';

/** The request for a component in the options, whose path may leave out the `./` or the `.astro`. */
export async function listedComponent(graph: ModuleGraph, request: ModuleRequest): Promise<ModuleRequest> {
  const { specifier } = request;
  const starts = isRelative(specifier) || isAbsolute(specifier) ? [specifier] : [specifier, `./${specifier}`];
  for (const spelling of starts.flatMap((start) => [start, `${start}.astro`, `${start}/index.astro`])) {
    if (await graph.resolve(spelling, request.importer)) return { ...request, specifier: spelling };
  }
  return request;
}
