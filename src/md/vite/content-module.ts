import type { Plugin } from 'vite';
import type { EntryRequest } from '../../runtime/page/index.ts';
import { decode } from '../../runtime/page/markers.ts';
import { changedInternal, throwIfAny } from '../../shared/diagnostic.ts';
import { NAME } from '../../shared/names.ts';
import { withAstroErrors } from '../../shared/to-astro-error.ts';
import { CONTENT_MODULE, ENTRY_MODULE, TABLES_MODULE } from '../bundle/print-modules.ts';
import { PROPAGATES } from './propagated-assets.ts';

interface ContentModules {
  content(isDev: boolean): string;
  allTables(): Promise<string>;
  oneTable(id: string, request: EntryRequest): Promise<string>;
}

/** Gives the site an `astro:content` with our `render`, and serves the tables that it loads. */
export function contentPlugins(modules: ContentModules): Plugin[] {
  const ours = new RegExp(`^\\0?(?:${CONTENT_MODULE}$|${TABLES_MODULE}$|${ENTRY_MODULE})`);
  const swap: Plugin = {
    name: `${NAME}:swap-content`,
    resolveId: {
      order: 'pre',
      filter: { id: /^astro:content$/ },
      async handler(id, importer, options) {
        const isForSite = id === 'astro:content' && importer !== `\0${CONTENT_MODULE}`;
        if (!isForSite || this.environment.config.consumer !== 'server') return undefined;
        // Internal "content module": astro/dist/content/vite-plugin-content-virtual-mod.js gives `live.config.ts` another.
        const resolved = await this.resolve(id, importer, options);
        if (!resolved || resolved.id.includes('live-config')) return resolved;
        if (resolved.id !== '\0astro:content') {
          await withAstroErrors('', () =>
            throwIfAny([changedInternal('content module', 'serves `astro:content`')]),
          );
        }
        // Asking the other plugins lets Astro's dev server see that the importer may add styles to the head.
        return this.resolve(CONTENT_MODULE, importer);
      },
    },
  };
  const serve: Plugin = {
    name: `${NAME}:content`,
    enforce: 'pre',
    resolveId: {
      filter: { id: ours },
      handler(id) {
        return ours.test(id) && this.environment.config.consumer === 'server'
          ? id.replace(/^\0?/, '\0')
          : undefined;
      },
    },
    load: {
      filter: { id: ours },
      async handler(id) {
        if (!ours.test(id) || this.environment.config.consumer !== 'server') return undefined;
        if (id === `\0${TABLES_MODULE}`) return modules.allTables();
        if (id !== `\0${CONTENT_MODULE}`) {
          const encoded = id
            .slice(ENTRY_MODULE.length + 1, -'.js'.length)
            .replaceAll('_', '/')
            .replaceAll('-', '+');
          return modules.oneTable(id, decode(encoded) as EntryRequest);
        }
        const isDev = this.environment.mode !== 'build';
        return { code: modules.content(isDev), meta: isDev ? { astro: PROPAGATES } : undefined };
      },
    },
  };
  return [swap, serve];
}
