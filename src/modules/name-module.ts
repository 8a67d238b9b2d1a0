import { posix } from 'node:path';
import { createCache } from '../shared/maps.ts';
import { NAME } from '../shared/names.ts';
import {
  isAbsolute,
  isFile,
  isInstalled,
  isOwnFile,
  isRelative,
  relativeSpecifier,
  withoutQuery,
} from '../shared/paths.ts';
import { hasOtherBuilds, publishedSubpaths } from './manifest.ts';
import type { ModuleGraph } from './module-graph.ts';
import type { Step } from './types.ts';

type ModuleTarget = Omit<Step, 'name' | 'at'>;

const specifiers = createCache<Promise<string | undefined>>();

/**
 * A specifier that gives a document what a barrel's own import gives the barrel, on the server and in the browser,
 * and that stays out of a package's private files.
 */
export function nameModule(
  graph: ModuleGraph,
  target: ModuleTarget,
  document: string,
): Promise<string | undefined> {
  return findSpecifier(graph, target, document, false);
}

/** The same for a module that the options or a directory file name. There is always one. */
export async function nameListed(
  graph: ModuleGraph,
  target: ModuleTarget,
  document: string,
): Promise<string> {
  const specifier = await findSpecifier(graph, target, document, true);
  if (specifier !== undefined) return specifier;
  return hasOtherBuilds(graph, target) ? detour(target) : relativeSpecifier(document, target.id);
}

function findSpecifier(
  graph: ModuleGraph,
  target: ModuleTarget,
  document: string,
  isListed: boolean,
): Promise<string | undefined> {
  const { id, specifier: written } = target;
  return specifiers(graph, `${isListed}\0${posix.dirname(document)}\0${id}\0${written}`, async () => {
    const file = withoutQuery(id);
    const onDisk = isAbsolute(file) && isFile(file);
    const asWritten = isRelative(written) || (onDisk && isAbsolute(written)) ? [] : [written];
    let candidates = asWritten;
    if (onDisk && !hasOtherBuilds(graph, target)) {
      const relative = isInstalled(graph.root, file) ? [] : [relativeSpecifier(document, id)];
      const isOwn = isOwnFile(graph.root, file);
      const whole = isOwn ? await wholePath(graph, id, isListed ? document : undefined) : undefined;
      if (whole) return whole;
      // This is what an author would write, so whatever an alias makes of it is right.
      if (isOwn && isListed) return relative[0];
      // A relative path out of the root leads into a linked workspace package, which is the user's own source.
      candidates = isOwn
        ? [...relative, ...asWritten]
        : [...asWritten, ...publishedSubpaths(graph, file), ...relative];
    }
    for (const candidate of candidates) {
      if ((await graph.resolve(candidate, document)) === id) return candidate;
    }
    return !onDisk && isListed ? asWritten[0] : undefined;
  });
}

/**
 * A build takes a relative import through several more plugins than a whole path. If the import stands in for
 * the relative one of a `document`, both must lead to the same module.
 */
async function wholePath(graph: ModuleGraph, id: string, document?: string): Promise<string | undefined> {
  if (!graph.host.isBundling) return undefined;
  const ids = await Promise.all([
    graph.resolve(id, `${graph.root}/index.mdx`),
    document === undefined ? id : graph.resolve(relativeSpecifier(document, id), document),
  ]);
  return ids.every((other) => other === id) ? id : undefined;
}

export const DETOUR = `${NAME}:from/`;

/** Stands for a specifier as another file would resolve it: a theme's dependency may be out of the site's sight. */
function detour({ specifier, importer }: ModuleTarget): string {
  return DETOUR + Buffer.from(JSON.stringify([specifier, importer])).toString('base64url');
}

export function readDetour(id: string): [specifier: string, importer: string] {
  return JSON.parse(Buffer.from(id.slice(DETOUR.length), 'base64url').toString()) as [string, string];
}
