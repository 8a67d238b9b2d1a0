import { posix } from 'node:path';
import { foldersAbove, isAbsolute, isFolder, isRelative, realPath } from '../shared/paths.ts';
import { pathTargets } from './tsconfig.ts';
import type { Resolver } from './types.ts';

/**
 * The real path of the folder that a specifier names, through aliases and packages too.
 * A path in tsconfig.json may name several: the first has precedence.
 */
export async function resolveFolders(graph: Resolver, written: string, importer: string): Promise<string[]> {
  const specifier = written.replace(/(?<=.)\/$/, '');
  const first = (await placesToLook(graph, specifier, importer)).find(isFolder);
  const isAlias =
    specifier !== '' &&
    !isRelative(specifier) &&
    !isAbsolute(specifier) &&
    (await graph.resolve(`${specifier}/*`, importer));
  const targets = isAlias
    ? (await pathTargets(graph.root, `${specifier}/*`)).map((path) => path.slice(0, -2))
    : [];
  const folders = targets.filter(isFolder).map(realPath);
  // An alias of Vite's comes before those of tsconfig.json.
  return first === undefined || folders.includes(realPath(first)) ? folders : [realPath(first)];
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
