import type { ResolvedConfig } from 'vite';
import type { Resolve } from '../modules/types.ts';
import { isAbsolute, isFile, realPath, toPosix, withoutQuery } from '../shared/paths.ts';
import { diskResolver } from './vite.ts';

type PluginResolve = (
  specifier: string,
  importer: string,
  options: { custom?: Record<string, unknown> },
) => Promise<{ id: string; external?: boolean | string } | null>;

/** Asks all of Vite's plugins, and turns their answer into a real file or a virtual id. */
export function viteResolver(config: ResolvedConfig, askPlugins: PluginResolve): Resolve {
  const disk = diskResolver(config);
  // A package throws for a subpath that it does not export.
  const ask: PluginResolve = (...args) => askPlugins(...args).catch(() => null);
  return async (specifier, importer) => {
    if (specifier === importer) {
      if (!isFile(importer)) return undefined;
      return { id: config.resolve.preserveSymlinks ? importer : realPath(importer) };
    }
    // As for `import.meta.glob`, a star in a `#name` from package.json is to be mapped and not looked for.
    const isPattern = specifier.startsWith('#') && specifier.endsWith('/*');
    const options = isPattern ? { custom: { 'vite:import-glob': { isSubImportsPattern: true } } } : {};
    const resolved = await ask(specifier, importer, options);
    if (!resolved || resolved.id.includes('__vite-optional-peer-dep')) return undefined;

    let id = toPosix(resolved.id);
    const isPrebundled = id.startsWith(`${config.cacheDir}/`);
    // Of an external or pre-bundled package we need the source, to read its exports.
    if (resolved.external || isPrebundled) id = toPosix((await disk.findSource(specifier, importer)) ?? id);
    id = id.replace(/\?v=\w+$/, '');
    if (!isAbsolute(id) || id.endsWith('/*') || isFile(withoutQuery(id))) return { id, isPrebundled };

    // An alias answers whether or not a file is there. Any other answer is a plugin's, which will load it too.
    const isAlias = toPosix((await disk.applyAlias(specifier, importer)) ?? '') === id;
    return isAlias && !(await ask(id, importer, {})) ? undefined : { id };
  };
}
