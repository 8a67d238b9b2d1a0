import { isRelative } from '../shared/paths.ts';
import type { Load } from './link-route.ts';
import type { ModuleGraph } from './module-graph.ts';

/**
 * Writes the whole path in place of a relative one, where both are known to lead to the same module.
 * Vite takes each document's relative imports through several more plugins.
 */
export async function shortenImports(graph: ModuleGraph, document: string, loads: Load[]): Promise<void> {
  for (const load of loads.filter(({ specifier }) => isRelative(specifier))) {
    const ids = await Promise.all([
      graph.resolve(load.specifier, document),
      graph.resolve(load.id, `${graph.root}/index.mdx`),
    ]);
    if (ids.every((id) => id === load.id)) load.specifier = load.id;
  }
}
