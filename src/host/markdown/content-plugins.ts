import type { Plugin } from 'vite';
import { changedHabit } from '../../pipeline/pipeline-faults.ts';
import type { EntryRequest } from '../../runtime/index.ts';
import { decode } from '../../runtime/markers.ts';
import { throwIfAny } from '../../shared/fault.ts';
import { NAME } from '../../shared/package.ts';
import { reportingFaults } from '../to-astro-error.ts';
import { CONTENT_MODULE, ENTRY_MODULE, TABLES_MODULE } from './print-modules.ts';

export interface ContentModules {
  isOn(): boolean;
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
        if (!isForSite || this.environment.config.consumer !== 'server' || !modules.isOn()) return undefined;
        // Habit "content module": astro/dist/content/vite-plugin-content-virtual-mod.js gives `live.config.ts` another.
        const resolved = await this.resolve(id, importer, options);
        if (!resolved || resolved.id.includes('live-config')) return resolved;
        if (resolved.id !== '\0astro:content') {
          await reportingFaults('', () =>
            throwIfAny([changedHabit('content module', 'serves `astro:content`')]),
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
    // Some releases of Astro 7 let the bundler warn of the directive that they put into each propagated module.
    onLog: (_, { code, message }) => code !== 'MODULE_LEVEL_DIRECTIVE' || !message.includes('.auto-import.'),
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

/** Habit "propagated assets": what Astro's vite-plugin-head reads of a module that holds such a component. */
const PROPAGATES = {
  propagation: 'in-tree',
  containsHead: false,
  hydratedComponents: [],
  clientOnlyComponents: [],
  serverComponents: [],
  scripts: [],
  pageOptions: {},
};
