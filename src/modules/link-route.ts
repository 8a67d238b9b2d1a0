import { posix } from 'node:path';
import {
  isAbsolute,
  isFile,
  isInside,
  isInstalled,
  isRelative,
  relativeSpecifier,
  withoutQuery,
} from '../shared/paths.ts';
import type { ModuleGraph } from './module-graph.ts';
import { publishedSubpaths } from './published-subpaths.ts';
import type { Edge, Route } from './types.ts';

/** The import that a document needs for one value. */
export interface Link {
  id: string;
  specifier: string;
  name: string | null;
  /** The bare imports of the skipped barrels, on the side of the import where they stood. */
  before: string[];
  after: string[];
  /** Why the import does not go all the way to the defining file. */
  stopped?: string;
}

/** Goes as far along a route as it can without changing what the import does. */
export async function linkRoute(
  graph: ModuleGraph,
  route: Route,
  document: string,
  direct = true,
): Promise<Link> {
  const [first, ...rest] = route.steps;
  const specifier = (await specifierFor(graph, first, document)) ?? relativeSpecifier(document, first.id);
  let link: Link = { id: first.id, specifier, name: first.name, before: [], after: [] };
  if (rest.length > 0 && !direct) return { ...link, stopped: '`direct` is false' };

  const before: string[] = [];
  const after: string[] = [];
  let barrel = first;
  for (const step of rest) {
    const module = await graph.describe(barrel.id);
    if (!module?.skippable) {
      return { ...link, stopped: link.stopped ?? `${graph.display(barrel.id)} has code of its own` };
    }
    const later: string[] = [];
    for (const bare of module.bareImports) {
      const effect = await linkBareImport(graph, barrel.id, bare, document);
      if (effect === undefined) {
        return {
          ...link,
          stopped: `${graph.display(barrel.id)} loads '${bare.specifier}', which only it can reach`,
        };
      }
      (bare.at < step.at ? before : later).push(effect);
    }
    after.unshift(...later);
    // A step that cannot be named is no dead end: a package may hide a barrel and publish what lies behind it.
    const next = await specifierFor(graph, step, document);
    link = next
      ? { id: step.id, specifier: next, name: step.name, before: [...before], after: [...after] }
      : { ...link, stopped: `no published path leads from here to ${graph.display(step.id)}` };
    barrel = step;
  }
  return link;
}

/** How a document can load what a bare import in `importer` loads. */
export async function linkBareImport(
  graph: ModuleGraph,
  importer: string,
  edge: Edge,
  document: string,
): Promise<string | undefined> {
  const id = await graph.require(graph.request(importer, edge));
  return specifierFor(graph, { id, specifier: edge.specifier }, document);
}

/** A specifier that leads from the document to the module, and that stays out of a package's private files. */
function specifierFor(
  graph: ModuleGraph,
  { id, specifier: written }: { id: string; specifier: string },
  document: string,
): Promise<string | undefined> {
  return graph.once(specifierFor, `${posix.dirname(document)}\0${id}\0${written}`, async () => {
    const file = withoutQuery(id);
    const onDisk = isAbsolute(file) && graph.once(isFile, file, () => isFile(file));
    const relative = onDisk && !isInstalled(graph.root, file) ? relativeSpecifier(document, id) : undefined;
    if (relative && isInside(graph.root, file)) return relative;

    const asWritten = isRelative(written) || (onDisk && isAbsolute(written)) ? [] : [written];
    for (const candidate of [...asWritten, ...(onDisk ? publishedSubpaths(graph, file) : [])]) {
      if ((await graph.resolve(candidate, document)) === id) return candidate;
    }
    // What is left is a linked workspace package, which is the user's own source.
    return onDisk ? relative : asWritten[0];
  });
}
