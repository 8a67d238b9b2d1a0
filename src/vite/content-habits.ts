import { runInThisContext } from 'node:vm';
import type { Plugin } from 'vite';
import { quote } from '../shared/identifiers.ts';
import { NAME } from '../shared/package.ts';

// What `markdown: true` relies on in Astro's plugins that they do not promise.
// Each has a test in tests/e2e/habits.test.js.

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
  hasLayout: boolean;
}

/** The entries in the data module that came from `.md` files and have been rendered. */
export function readEntries(code: string): StoredEntry[] {
  const data: unknown = runInThisContext(`(${dataOf(code)})`);
  if (!Array.isArray(data)) return [];
  const values = data as unknown[];
  // An object holds the indexes of its values.
  const field = (index: number | undefined, key: string): number | undefined =>
    (Object(values[index ?? -1]) as Record<string, number | undefined>)[key];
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
            hasLayout: field(field(field(rendered, 'metadata'), 'frontmatter'), 'layout') !== undefined,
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
  return `import modules from ${quote(OUR_MODULES)};
const data = ${dataOf(code)};
const isTrue = data.push(true) - 1;
function defer(index, path, load) {
  data[index].deferredRender = isTrue;
  modules.set(path, load);
}
${lines.join('\n')}
export default data;`;
}

/** Our own part of that map. Astro's has two ids, and in the dev server both may be in use. */
export const OUR_MODULES = `${NAME}:entry-modules`;
export const ASTRO_MODULES = /^\0astro:content-module-imports$|\/content-modules\.mjs$/;

export function withOurModules(code: string): string {
  return `import ours from ${quote(OUR_MODULES)};
${code.replace('export default', 'const modules =')};
modules.get = (path) => ours.get(path) ?? Map.prototype.get.call(modules, path);
export default modules;`;
}

interface LoadContext {
  environment: unknown;
  emitFile(file: unknown): unknown;
}

/** Server islands: this plugin's `transform` hook takes them from a module's `meta`, but may pass over a `.md` file. */
export async function announceServerIslands(
  plugins: readonly Plugin[],
  context: unknown,
  file: string,
  meta: object,
): Promise<void> {
  const hook = plugins.find(({ name }) => name === 'astro:server-islands')?.transform;
  const transform = (typeof hook === 'object' ? hook.handler : hook) as
    ((code: string, id: string) => unknown) | undefined;
  const own = context as LoadContext;
  const standIn = {
    environment: own.environment,
    emitFile: own.emitFile.bind(own),
    getModuleInfo: () => ({ meta }),
  };
  await transform?.call(standIn, '', `${file}.astro`);
}

function dataOf(code: string): string {
  return code.replace(/^export default|;\s*$/g, '');
}
