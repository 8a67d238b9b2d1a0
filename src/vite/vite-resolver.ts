import { realpathSync } from 'node:fs';
import { posix } from 'node:path';
import type { ResolvedConfig } from 'vite';
import type { Resolve } from '../modules/types.ts';
import { isAbsolute, isFile, isFolder, isRelative, toPosix, withoutQuery } from '../shared/paths.ts';
import { diskResolver } from './habits.ts';

type PluginResolve = (
  specifier: string,
  importer: string,
  options: { custom?: Record<string, unknown> },
) => Promise<{ id: string; external?: boolean | string } | null>;

/** Asks all of Vite's plugins, and turns their answer into a real file or a virtual id. */
export function viteResolver(config: ResolvedConfig, askPlugins: PluginResolve): Resolve {
  const findOnDisk = diskResolver(config);
  return async (specifier, importer) => {
    const component = findComponentFile(specifier, importer);
    if (component) return config.resolve.preserveSymlinks ? component : toPosix(realpathSync(component));
    // As for `import.meta.glob`, a star in a `#name` from package.json is to be mapped and not looked for.
    const isPattern = specifier.startsWith('#') && specifier.endsWith('/*');
    const options = isPattern ? { custom: { 'vite:import-glob': { isSubImportsPattern: true } } } : {};
    // A package throws for a subpath that it does not export.
    const resolved = await askPlugins(specifier, importer, options).catch(() => null);
    if (!resolved) return undefined;
    let id = toPosix(resolved.id);
    // Of an external or pre-bundled package we need the source, to read its exports.
    if (resolved.external || id.startsWith(`${config.cacheDir}/`)) {
      id = toPosix((await findOnDisk(specifier, importer)) ?? id);
    }
    id = id.replace(/\?v=\w+$/, '');
    return isMissing(specifier, id) ? undefined : id;
  };
}

/**
 * `./Card.astro` in a barrel needs no resolver. In a build, Vite's answer would queue behind every document
 * still to be compiled, and all their trees would wait in memory at once.
 */
function findComponentFile(specifier: string, importer: string): string | undefined {
  if (!isRelative(specifier) || !/\.(?:astro|mdx|vue|svelte|[jt]sx)$/.test(specifier)) return undefined;
  const file = posix.join(importer, '..', specifier);
  return isFile(file) ? file : undefined;
}

/** An alias answers with a path whether or not a file is there, and some virtual ids look like paths. */
function isMissing(specifier: string, id: string): boolean {
  if (id.includes('__vite-optional-peer-dep')) return true;
  if (!isAbsolute(id) || id.endsWith('/*') || /^[\w-]+:[^/]/.test(specifier) || isFile(withoutQuery(id))) {
    return false;
  }
  return id.startsWith('/src/') || isFolder(id.split('/', 2).join('/'));
}
