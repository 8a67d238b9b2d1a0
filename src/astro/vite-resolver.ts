import type { Environment } from 'vite';
import type { Resolve } from '../modules/types.ts';
import { isAbsolute, isFile, realPath, toPosix, withoutQuery } from '../shared/paths.ts';
import { importVite } from './installed-astro.ts';

type PluginResolve = (
  specifier: string,
  importer: string,
  options: { custom?: Record<string, unknown> },
) => Promise<{ id: string; external?: boolean | string } | null>;

/** Asks all of Vite's plugins, and turns their answer into a real file or a virtual id. */
export function viteResolver(root: string, environment: Environment, askPlugins: PluginResolve): Resolve {
  const config = environment.getTopLevelConfig();
  const onDisk = importVite(root).then((vite) => vite.createIdResolver(config, { isBuild: false }));
  const askDisk = async (
    specifier: string,
    importer: string,
    isAliasOnly = false,
  ): Promise<string | undefined> =>
    (await onDisk)(environment, specifier, importer, isAliasOnly).catch(() => undefined);
  // A package throws for a subpath that it does not export.
  const ask: PluginResolve = (...args) => askPlugins(...args).catch(() => null);
  return async (specifier, importer) => {
    if (specifier === importer) {
      if (!isFile(importer)) return undefined;
      return { id: config.resolve.preserveSymlinks ? importer : realPath(importer) };
    }
    // Internal "glob option": with this, Vite's src/node/plugins/resolve.ts maps the star in a `#name` from
    // package.json, and does not look for such a file.
    const isPattern = specifier.startsWith('#') && specifier.endsWith('/*');
    const options = isPattern ? { custom: { 'vite:import-glob': { isSubImportsPattern: true } } } : {};
    const resolved = await ask(specifier, importer, options);
    if (!resolved || resolved.id.includes('__vite-optional-peer-dep')) return undefined;

    let id = toPosix(resolved.id);
    const isPrebundled = id.startsWith(`${config.cacheDir}/`);
    // Of an external or pre-bundled package we need the source, to read its exports.
    if (resolved.external || isPrebundled) id = toPosix((await askDisk(specifier, importer)) ?? id);
    id = id.replace(/\?v=\w+$/, '');
    if (!isAbsolute(id) || id.endsWith('/*') || isFile(withoutQuery(id))) return { id, isPrebundled };

    // An alias answers whether or not a file is there. Any other answer is a plugin's, which will load it too.
    const isAlias = toPosix((await askDisk(specifier, importer, true)) ?? '') === id;
    return isAlias && !(await ask(id, importer, {})) ? undefined : { id };
  };
}
