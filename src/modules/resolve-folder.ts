import { realpathSync } from 'node:fs';
import { posix } from 'node:path';
import { foldersAbove, isAbsolute, isFolder, isRelative, toPosix } from '../shared/paths.ts';
import type { Resolver } from './types.ts';

/** The real path of the folder that a specifier names, through aliases and packages too. */
export async function resolveFolder(
  graph: Resolver,
  specifier: string,
  importer: string,
): Promise<string | undefined> {
  const folder = (await placesToLook(graph, specifier.replace(/(?<=.)\/$/, ''), importer)).find(isFolder);
  return folder && toPosix(realpathSync(folder));
}

async function placesToLook(graph: Resolver, specifier: string, importer: string): Promise<string[]> {
  const beside = posix.join(posix.dirname(importer), specifier);
  if (specifier === '' || isRelative(specifier)) return [beside];
  if (isAbsolute(specifier)) return [specifier, posix.join(graph.root, specifier)];
  // Resolvers deal in files, but for the sake of `import.meta.glob` they apply aliases to a star.
  const starred = await graph.resolve(`${specifier}/*`, importer);
  const aliased = starred?.endsWith('/*') ? [starred.slice(0, -2)] : [];
  return [
    ...aliased.flatMap((path) => [posix.join(graph.root, path), ...(isAbsolute(path) ? [path] : [])]),
    beside,
    ...foldersAbove(importer).map((folder) => posix.join(folder, 'node_modules', specifier)),
  ];
}
