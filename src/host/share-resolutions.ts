import type { Plugin, Rollup } from 'vite';
import { remember } from '../shared/maps.ts';
import { NAME } from '../shared/package.ts';

/**
 * What every compiled document imports. Habit "one runtime": astro/dist/core/create-vite.js lists `astro` in
 * `resolve.dedupe`, so these resolve from the root whoever asks.
 */
const RUNTIME = /^astro\/(?:jsx-runtime|runtime\/server\/index\.js)$/;

type Answers = Map<string, Promise<Rollup.ResolvedId | null>>;

/** In a build, lets all documents share one answer, where each would take the way through every plugin twice. */
export function shareResolutions(): Plugin {
  const answers = new WeakMap<object, Answers>();
  return {
    name: `${NAME}:runtime`,
    apply: 'build',
    resolveId: {
      order: 'pre',
      filter: { id: RUNTIME },
      handler(id, importer, options) {
        if (!RUNTIME.test(id) || !/\.mdx?$/.test(importer ?? '')) return undefined;
        const known = remember(answers, this.environment, (): Answers => new Map());
        return remember(known, id, () => this.resolve(id, importer, options));
      },
    },
  };
}
