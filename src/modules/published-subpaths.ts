import { posix } from 'node:path';
import { foldersAbove, isFile, relativePath } from '../shared/paths.ts';
import type { ModuleGraph } from './module-graph.ts';

interface Manifest {
  name: string;
  /** Each key of `exports` with each of its targets, under any condition. */
  subpaths: [key: string, target: string][];
}

/** The specifiers by which a file's package may publish it. Only resolving one tells if it does. */
export function publishedSubpaths(graph: ModuleGraph, file: string): string[] {
  for (const folder of foldersAbove(file)) {
    const path = posix.join(folder, 'package.json');
    const manifest = graph.once(
      publishedSubpaths,
      path,
      () => isFile(path) && graph.files.read(path, readManifest),
    );
    if (!manifest) continue;
    const inside = `./${relativePath(folder, file)}`;
    return manifest.subpaths.flatMap(([key, target]) => {
      const subpath = fillPattern(key, target, inside);
      return subpath === undefined ? [] : [manifest.name + subpath.slice(1)];
    });
  }
  return [];
}

function readManifest(text: string): Manifest | undefined {
  const { name, exports } = JSON.parse(text) as { name?: string; exports?: unknown };
  // A manifest with no name only sets the module type of a folder inside a package.
  if (!name) return undefined;
  const entries = Object.entries(exports ?? {}).filter(([key]) => key.startsWith('.'));
  const keyed: [string, unknown][] = entries.length > 0 ? entries : [['.', exports]];
  return {
    name,
    subpaths: keyed.flatMap(([key, value]) =>
      targetsOf(value).map((target) => [key, target] as [string, string]),
    ),
  };
}

function targetsOf(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value ? Object.values(value).flatMap(targetsOf) : [];
}

/** Runs an `exports` entry backwards: `./icons/*` to `./src/icons/*.ts` gives `./icons/camera`. */
function fillPattern(key: string, target: string, path: string): string | undefined {
  const [head = '', tail] = target.split('*');
  if (tail === undefined) return target === path ? key : undefined;
  if (!path.startsWith(head) || !path.endsWith(tail)) return undefined;
  return key.replace('*', () => path.slice(head.length, path.length - tail.length));
}
