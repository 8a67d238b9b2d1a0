import { posix } from 'node:path';
import { isIdentifierName, quote } from '../shared/identifiers.ts';
import { isAbsolute, isInstalled, isOwnFile, isRelative, relativePath } from '../shared/paths.ts';
import { jsxFrameworks } from './frameworks.ts';
import { generateModule, type GeneratedModule } from './generated-module.ts';
import { packageNameIn } from './manifest.ts';
import type { ModuleGraph } from './module-graph.ts';
import { isScript } from './parse-module.ts';
import type { Import } from './shortest-import.ts';

// Astro makes the module that a document imports the island's entry in the browser, and an entry keeps all its
// exports. So such an island is imported from a module of one line, `export { FaBeer } from 'react-icons/fa'`,
// which lets the bundler drop the rest and the dev server pre-bundle the package.

/** Whether importing an island from here would send the browser more than it needs, or an unbundled package. */
export async function needsEntry(
  graph: ModuleGraph,
  { id, specifier, listed, name }: Import,
): Promise<boolean> {
  if (name === null || !isIdentifierName(name) || id.endsWith('.astro')) return false;
  if (isInstalled(graph.root, id)) return true;
  const isAsByHand = id === listed && packageNameIn(specifier) === undefined;
  const module = isAsByHand || !isScript(id) ? undefined : await graph.describe(id);
  return module !== undefined && (module.exports.size > 1 || module.stars.length > 0);
}

/** Gives nothing if the component cannot be reached from where the entry would lie. */
export async function islandEntry(
  graph: ModuleGraph,
  imported: Import,
): Promise<GeneratedModule | undefined> {
  const { id, name, specifier } = imported;
  const from = isRelative(specifier) ? id : specifier;
  const neighbour = neighbourOf(graph, imported);
  const entry = generateModule(
    posix.dirname(neighbour),
    name === 'default' ? posix.parse(id).name : name!,
    posix.basename(neighbour),
    `export { ${name} } from ${quote(from)};`,
  );
  return (await graph.resolve(from, entry.id)) === id ? entry : undefined;
}

/**
 * A renderer's `include` option tests an island's path. So a module of ours lies beside the file that a person would
 * import, and its name ends like that file's.
 */
export function neighbourOf({ root }: ModuleGraph, { id, specifier, ownBarrel }: Import): string {
  if (!isInstalled(root, id)) return id;
  return ownBarrel ?? `${root}/.astro/islands/${packageNameIn(specifier) ?? 'package'}/index.js`;
}

/**
 * Astro writes an island's specifier into the server's code, with a relative one made absolute, and the Container
 * API shows it in the page. An alias has no path of the build machine in it, and neither has a path from the root.
 */
export function pathFromRoot({ root, host }: ModuleGraph, id: string): string | undefined {
  // With several JSX frameworks, their `include` options may test an island's absolute path.
  return isOwnFile(root, id) && jsxFrameworks(host).length < 2 ? `/${relativePath(root, id)}` : undefined;
}

export function isAliasOrPackage(specifier: string): boolean {
  return !isRelative(specifier) && !isAbsolute(specifier);
}
