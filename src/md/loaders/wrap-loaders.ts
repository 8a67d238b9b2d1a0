import type { LoaderContext } from 'astro/loaders';
import type { Plugin } from 'vite';
import { quote } from '../../shared/identifiers.ts';
import { NAME } from '../../shared/names.ts';
import { realPath } from '../../shared/paths.ts';
import type { LoadCollection } from './follow-loader.ts';

const CONTENT_CONFIG = /\/content[./]config\.m?[jt]s$/;
const WRAP_LOADERS = `${NAME}.wrap-loaders`;
const IS_WRAPPED = Symbol.for(`${NAME}.wrapped`);

type RunLoader = (load: LoadCollection, context: LoaderContext) => Promise<void>;

let runLoader: RunLoader;

/**
 * Has every loader in the site's content config run through `run`. Astro loads that file with Vite, in this process, so
 * a line at its end can hand us its `collections`.
 */
export function wrapLoadersPlugin(srcDir: string, run: RunLoader): Plugin {
  return {
    name: WRAP_LOADERS,
    transform: {
      filter: { id: CONTENT_CONFIG },
      handler(code, id) {
        if (!CONTENT_CONFIG.test(id) || this.environment.mode === 'build') return undefined;
        if (!contentConfigsIn(srcDir).includes(id)) return undefined;
        runLoader = run;
        Object.assign(globalThis, { [Symbol.for(WRAP_LOADERS)]: wrapLoaders });
        const call = `globalThis[Symbol.for(${quote(WRAP_LOADERS)})]?.(__contentConfig.collections);`;
        return { code: `${code}\nimport * as __contentConfig from ${quote(id)};\n${call}`, map: null };
      },
    },
  };
}

function contentConfigsIn(srcDir: string): string[] {
  return ['content.config', 'content/config'].flatMap((name) =>
    ['mjs', 'js', 'mts', 'ts'].map((ending) => realPath(`${srcDir}/${name}.${ending}`)),
  );
}

function wrapLoaders(
  collections: Record<string, { loader?: { load?: LoadCollection } } | undefined> = {},
): void {
  for (const { loader } of Object.values(collections).filter((collection) => collection !== undefined)) {
    const load = loader?.load;
    if (typeof load !== 'function' || IS_WRAPPED in load) continue;
    const wrapped: LoadCollection = (context) => runLoader(load.bind(loader), context);
    // In place, as a loader may be an instance of a class.
    Reflect.set(loader!, 'load', Object.assign(wrapped, { [IS_WRAPPED]: true }));
  }
}
