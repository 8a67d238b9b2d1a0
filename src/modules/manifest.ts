import { posix } from 'node:path';
import { createCache } from '../shared/maps.ts';
import { foldersAbove, isAbsolute, isFile, isRelative, relativePath } from '../shared/paths.ts';
import type { SourceFiles } from './source-files.ts';
import type { Step } from './types.ts';

/** A key of `exports` or `imports`, with each file that an `import` of it may get. */
type ExportsEntry = [key: string, targets: string[]];

interface Manifest {
  name: string | undefined;
  exports: ExportsEntry[];
  imports: ExportsEntry[];
  /** The files that `browser` replaces, or that `main`, `module` and `browser` disagree on. */
  rivals: string[];
  hasSideEffectsField: boolean;
  dependencies: Set<string>;
  peers: string[];
}

/** The part of a `ModuleGraph` that is needed here. */
interface Disk {
  root: string;
  files: SourceFiles;
}

const manifestAt = createCache<Manifest | false>();

/** The package that holds a file, and the file's path in it, as `exports` would write it. */
export function packageOf(graph: Disk, file: string): (Manifest & { inside: string }) | undefined {
  if (!isAbsolute(file)) return undefined;
  for (const folder of foldersAbove(file)) {
    const path = posix.join(folder, 'package.json');
    const manifest = manifestAt(graph, path, () => isFile(path) && graph.files.read(path, readManifest));
    // A manifest with no name only sets the module type of a folder inside a package.
    if (manifest && (manifest.name || folder === graph.root)) {
      return { ...manifest, inside: `./${relativePath(folder, file)}` };
    }
  }
  return undefined;
}

/** The package that a specifier names, if it is no path and no virtual module. */
export function packageNameIn(specifier: string): string | undefined {
  return /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0];
}

/** Whether the site's own package.json has a package among its dependencies. */
export function isDeclared(graph: Disk, name: string): boolean {
  return Boolean(packageOf(graph, posix.join(graph.root, 'package.json'))?.dependencies.has(name));
}

/** The specifiers by which a package may publish a file, and nothing else. Only resolving one tells if it does. */
export function publishedSubpaths(graph: Disk, file: string): string[] {
  const { name, exports = [], inside = '' } = packageOf(graph, file) ?? {};
  return exports.flatMap(([key, [target, ...others]]) => {
    const subpath = name && target && others.length === 0 ? fillPattern(key, target, inside) : undefined;
    return subpath === undefined ? [] : [name + subpath.slice(1)];
  });
}

/**
 * Whether a specifier may mean another file than `id` somewhere else: in the browser, to Node, or in production.
 * What we find behind it here is then no guide to what runs there.
 */
export function hasOtherBuilds(graph: Disk, { specifier, importer, id }: Omit<Step, 'name' | 'at'>): boolean {
  const { name, exports = [], rivals = [], inside = '' } = packageOf(graph, id) ?? {};
  if (specifier === importer) return false;
  if (isRelative(specifier) || isAbsolute(specifier)) return rivals.includes(inside);
  if (specifier.startsWith('#')) {
    const { imports = [] } = packageOf(graph, importer) ?? {};
    const forks = imports.some(([key, targets]) => targets.length > 1 && fillPattern(key, key, specifier));
    if (forks) return true;
  }
  const leadHere = exports.flatMap(([key, targets]) =>
    targets
      .flatMap((target) => fillPattern(key, target, inside) ?? [])
      .map((subpath) => ({ subpath, targets })),
  );
  // Behind an alias we cannot tell which of them was meant.
  const meant = leadHere.find(({ subpath }) => name + subpath.slice(1) === specifier);
  return rivals.includes(inside) || (meant ? [meant] : leadHere).some(({ targets }) => targets.length > 1);
}

function readManifest(text: string): Manifest {
  const fields = JSON.parse(text) as Record<string, unknown>;
  const { name, exports, imports, browser, main, module } = fields;
  const entriesOf = (map: unknown): ExportsEntry[] =>
    Object.entries(map ?? {}).map(([key, value]) => [key, [...new Set(targetsOf(value))]]);
  const subpaths = entriesOf(exports).filter(([key]) => key.startsWith('./') || key === '.');
  const paths = (values: unknown[]): string[] => [
    ...new Set(
      values.filter((value) => typeof value === 'string').map((path) => `./${posix.normalize(path)}`),
    ),
  ];
  const mains = exports ? [] : paths([main, module, browser]);
  return {
    name: typeof name === 'string' ? name : undefined,
    exports:
      subpaths.length > 0 && typeof exports === 'object' && !Array.isArray(exports)
        ? subpaths
        : entriesOf({ '.': exports }),
    imports: entriesOf(imports),
    rivals: [
      ...(mains.length > 1 ? mains : []),
      ...(typeof browser === 'object' ? paths(Object.keys(browser ?? {})) : []),
    ],
    hasSideEffectsField: fields.sideEffects !== undefined && fields.sideEffects !== true,
    peers: Object.keys(fields.peerDependencies ?? {}),
    dependencies: new Set(
      Object.entries(fields).flatMap(([key, value]) =>
        /dependencies$/i.test(key) ? Object.keys(value ?? {}) : [],
      ),
    ),
  };
}

/** No `import` takes `types` or `require`, and none gets past a plain `import` or `default`. */
function targetsOf(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  const targets: string[] = [];
  for (const [condition, inner] of Object.entries(value ?? {})) {
    if (/^(?:types|typings|require$)/.test(condition)) continue;
    targets.push(...targetsOf(inner));
    const isFinal = typeof inner === 'string' || 'default' in Object(inner);
    if (isFinal && (condition === 'import' || condition === 'default')) break;
  }
  return targets;
}

/** Runs an `exports` entry backwards: `./icons/*` to `./src/icons/*.ts` gives `./icons/camera`. */
function fillPattern(key: string, target: string, path: string): string | undefined {
  const [head = '', tail] = target.split('*');
  if (tail === undefined) return target === path ? key : undefined;
  if (!path.startsWith(head) || !path.endsWith(tail)) return undefined;
  return key.replace('*', () => path.slice(head.length, path.length - tail.length));
}
