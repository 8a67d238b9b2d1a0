import { runInThisContext } from 'node:vm';
import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { quote } from '../shared/identifiers.ts';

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

const originals = new WeakMap<Plugin, Hook>();

/** Late hooks: Vite reads a plugin's hooks after `configResolved`, so one can be swapped there. Gives the original. */
export function swapHook(plugin: Plugin, name: 'transform' | 'load', wrap: (original: Hook) => Hook): Hook {
  const hook = plugin[name];
  const isObject = typeof hook === 'object';
  // Astro hands one plugin to several instances of Vite.
  const original = originals.get(plugin) ?? ((isObject ? hook.handler : hook) as unknown as Hook);
  originals.set(plugin, original);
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

/** Markdown plugin: its `load` hook reads a `.md` file and makes the whole module. */
export function findMarkdownPlugin(plugins: readonly Plugin[]): Plugin | undefined {
  return plugins.find(({ name }) => name === 'astro:markdown');
}

/** Data module: this plugin loads every collection's entries as one module, an array in devalue's flat form. */
export function findContentPlugin(plugins: readonly Plugin[]): Plugin | undefined {
  return plugins.find(({ name }) => name === 'astro-content-virtual-mod-plugin');
}

export const DATA_MODULE = '\0astro:data-layer-content';

export interface StoredEntry {
  /** Its place in the array. */
  index: number;
  /** From the root. */
  filePath: string;
  body: string | undefined;
  isDeferred: boolean;
}

/** The entries in the data module that came from `.md` files and have been rendered. */
export function readEntries(code: string): StoredEntry[] {
  const data: unknown = runInThisContext(`(${dataOf(code)})`);
  if (!Array.isArray(data)) return [];
  const values = data as unknown[];
  return values.flatMap((value, index) => {
    const {
      filePath = -1,
      body = -1,
      rendered,
      deferredRender,
    } = Object(value) as Record<string, number | undefined>;
    const [path, text] = [values[filePath], values[body]];
    const isEntry =
      typeof path === 'string' && path.endsWith('.md') && (rendered ?? deferredRender) !== undefined;
    return isEntry
      ? [
          {
            index,
            filePath: path,
            body: typeof text === 'string' ? text : undefined,
            isDeferred: rendered === undefined,
          },
        ]
      : [];
  });
}

/** Deferred entries: one with this flag is rendered from the module that a map has for it, with that module's CSS. */
export function deferEntries(code: string, entries: StoredEntry[]): string {
  const lines = entries.map(({ index, filePath }) => {
    const query = new URLSearchParams({
      'astro:content-layer-deferred-module': '',
      fileName: filePath,
      astroContentModuleFlag: 'true',
    });
    const id = `astro:content-layer-deferred-module?${query.toString()}`;
    return `defer(${index}, ${quote(filePath)}, () => import(${quote(id)}));`;
  });
  return `import modules from 'astro:content-module-imports';
const data = ${dataOf(code)};
const isTrue = data.push(true) - 1;
function defer(index, path, load) {
  data[index].deferredRender = isTrue;
  modules.set(path, load);
}
${lines.join('\n')}
export default data;`;
}

function dataOf(code: string): string {
  return code.replace(/^export default|;\s*$/g, '');
}
