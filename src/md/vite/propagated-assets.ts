import type { Plugin } from 'vite';
import { GeneratedModules } from '../../astro/generated-modules.ts';
import { NAME } from '../../shared/names.ts';
import { writeStylesheetOrder } from './stylesheet-order.ts';

/** Internal "propagated assets": what Astro's vite-plugin-head reads of a module that holds such a component. */
export const PROPAGATES = {
  propagation: 'in-tree',
  containsHead: false,
  hydratedComponents: [],
  clientOnlyComponents: [],
  serverComponents: [],
  scripts: [],
  pageOptions: {},
};

/** Serves our modules that import components with `?astroPropagatedAssets`. */
export function propagatedAssetsPlugin(generated: GeneratedModules): Plugin {
  return {
    name: `${NAME}:propagated-assets`,
    enforce: 'pre',
    // Some releases of Astro 7 let the bundler warn of the directive that they put into each propagated module.
    onLog: (_, { code, message }) => code !== 'MODULE_LEVEL_DIRECTIVE' || !message.includes('.auto-import.'),
    // Before Vite folds away the chunks that have only styles, and before Astro inlines those.
    generateBundle: {
      order: 'pre',
      handler(_, bundle) {
        // Rolldown hands over each chunk that is read, which a site with only MDX is spared.
        if (!generated.isEmpty) writeStylesheetOrder(bundle);
      },
    },
  };
}
