import { posix } from 'node:path';
import type { ModuleGraph } from '../modules/module-graph.ts';
import type { Request } from '../modules/types.ts';
import { isAbsolute, isRelative } from '../shared/paths.ts';

/** A module named in the options, which resolves as if a file in the root had imported it. */
export function listedRequest(graph: ModuleGraph, specifier: string, option: string): Request {
  return { specifier, importer: posix.join(graph.root, 'astro.config.mjs'), place: option };
}

/** The same for a component, whose path may leave out the `./` or the `.astro` that Vite would not add. */
export async function listedComponent(
  graph: ModuleGraph,
  specifier: string,
  option: string,
): Promise<Request> {
  const request = listedRequest(graph, specifier, option);
  const starts = isRelative(specifier) || isAbsolute(specifier) ? [specifier] : [specifier, `./${specifier}`];
  for (const spelling of starts.flatMap((start) => [start, `${start}.astro`, `${start}/index.astro`])) {
    if (await graph.resolve(spelling, request.importer)) return { ...request, specifier: spelling };
  }
  return request;
}
