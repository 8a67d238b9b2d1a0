import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { remember } from '../shared/maps.ts';

// What we rely on in Vite and in Astro's plugins that they do not promise.
// Each has a test in tests/e2e/internals.test.js.

/** Internal "MDX plugin's name": in @astrojs/mdx/dist/vite-plugin-mdx.js, the `transform` hook is the whole compiler. */
export function findMdxPlugin(plugins: readonly Plugin[]): Plugin | undefined {
  return plugins.find(({ name }) => name.startsWith('@mdx-js/'));
}

export interface Compiled {
  code: string;
}

export type Hook = (this: unknown, ...args: string[]) => Promise<Compiled | undefined>;

const originals = new WeakMap<Plugin, Map<string, Hook>>();

/**
 * Internal "late hooks": Vite (src/node/server/pluginContainer.ts and build.ts) reads a plugin's hooks only after
 * `configResolved`, so one can be wrapped there. Gives the original.
 */
export function swapHook(
  plugin: Plugin,
  name: 'transform' | 'load' | 'resolveId' | 'buildStart',
  wrap: (original: Hook) => Hook,
): Hook {
  const hook = plugin[name];
  const isObject = typeof hook === 'object';
  // Astro hands one plugin to several instances of Vite.
  const hooks = remember(originals, plugin, () => new Map<string, Hook>());
  const original = remember(hooks, name, () => (isObject ? hook.handler : hook) as unknown as Hook);
  Object.assign(plugin, { [name]: isObject ? { ...hook, handler: wrap(original) } : wrap(original) });
  return original;
}

type DiskResolve = (specifier: string, importer: string) => Promise<string | undefined>;

/** Internal "disk resolver": `createResolver` of Vite's src/node/config.ts finds the source of an external package. */
export function diskResolver(config: ResolvedConfig): Record<'findSource' | 'applyAlias', DiskResolve> {
  const resolve = config.createResolver({ isBuild: false });
  const only =
    (aliasOnly: boolean): DiskResolve =>
    (specifier, importer) =>
      resolve(specifier, importer, aliasOnly, true).catch(() => undefined);
  return { findSource: only(false), applyAlias: only(true) };
}

/** Internal "made-up change": Vite's src/node/server/hmr.ts runs the `hotUpdate` hooks even if no such file exists. */
export function announceChange(server: ViteDevServer, file: string): void {
  server.watcher.emit('change', file);
}

/**
 * Internal "temporary servers": the one that astro/dist/core/sync/index.js starts for the content config does not
 * listen.
 */
export function isTemporary({ httpServer }: ViteDevServer): boolean {
  return !httpServer;
}
