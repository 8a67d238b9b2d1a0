import { posix } from 'node:path';
import type { Plugin } from 'vite';
import { remember } from '../shared/maps.ts';
import { swapHook, type Hook } from './habits.ts';

/** In a build, lets the documents of one folder share Vite's answer for Astro's runtime, which each one imports. */
export function shareResolutions(mdx: Plugin): void {
  const answers = new Map<string, ReturnType<Hook>>();
  const share = (original: Hook): Hook =>
    function (specifier, importer, ...rest) {
      const resolve = (): ReturnType<Hook> => original.call(this, specifier, importer, ...rest);
      if (!importer?.endsWith('.mdx') || !specifier.startsWith('astro/')) return resolve();
      const { environment } = this as { environment: { name: string } };
      return remember(answers, `${environment.name}\0${posix.dirname(importer)}\0${specifier}`, resolve);
    };
  swapHook(mdx, 'resolveId', share);
}
