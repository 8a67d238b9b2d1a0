import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { remember } from '../shared/maps.ts';

// What we rely on in Vite and in Astro's plugins that they do not promise.
// Each has a test in tests/e2e/habits.test.js.

/** MDX plugin's name: it starts with `@mdx-js/`, and its `transform` hook is the whole compiler. */
export function findMdxPlugin(plugins: readonly Plugin[]): Plugin | undefined {
  return plugins.find(({ name }) => name.startsWith('@mdx-js/'));
}

export interface Compiled {
  code: string;
  meta?: { astro?: object };
}

export type Hook = (this: unknown, ...args: string[]) => Promise<Compiled | undefined>;

const originals = new WeakMap<Plugin, Map<string, Hook>>();

/** Late hooks: Vite reads a plugin's hooks after `configResolved`, so one can be swapped there. Gives the original. */
export function swapHook(
  plugin: Plugin,
  name: 'transform' | 'load' | 'resolveId',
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

/** Disk resolver: `createResolver` finds a package's source where the plugins say "external" or "pre-bundled". */
export function diskResolver(config: ResolvedConfig): Record<'findSource' | 'applyAlias', DiskResolve> {
  const resolve = config.createResolver({ isBuild: false });
  const only =
    (aliasOnly: boolean): DiskResolve =>
    (specifier, importer) =>
      resolve(specifier, importer, aliasOnly, true).catch(() => undefined);
  return { findSource: only(false), applyAlias: only(true) };
}

/** Made-up change: an event on the watcher runs the `hotUpdate` hooks, though no such file exists. */
export function announceChange(server: ViteDevServer, file: string): void {
  server.watcher.emit('change', file);
}

/** Passing servers: those that Astro starts just to load the content config do not listen. */
export function isPassing({ httpServer }: ViteDevServer): boolean {
  return !httpServer;
}
