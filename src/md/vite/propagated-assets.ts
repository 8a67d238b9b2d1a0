import type { Plugin, Rollup } from 'vite';
import { GeneratedModules } from '../../astro/generated-modules.ts';
import { GENERATED } from '../../modules/generated-module.ts';
import { sheetKey } from '../../runtime/page/stylesheets.ts';
import { quote } from '../../shared/identifiers.ts';
import { NAME } from '../../shared/names.ts';
import { STYLESHEET_ORDER } from '../bundle/print-modules.ts';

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

/**
 * Internal "propagated assets": astro/dist/core/build/plugins/plugin-css.js lists a propagated module's stylesheets by
 * their file names. If `Alert` imports `Panel`, its own styles must come last all the same. So this writes the order in
 * which each component loads its stylesheets into the module with the tables.
 */
function writeStylesheetOrder(bundle: Rollup.OutputBundle): void {
  const chunks = new Map(
    Object.values(bundle).flatMap((item) => (item.type === 'chunk' ? [[item.fileName, item] as const] : [])),
  );
  const holders = [...chunks.values()].filter(({ code }) => code.includes(STYLESHEET_ORDER));
  if (holders.length === 0) return;

  const sheetsOf = (chunk: Rollup.OutputChunk | undefined, seen: Set<Rollup.OutputChunk>): string[] => {
    if (!chunk || seen.has(chunk)) return [];
    seen.add(chunk);
    return [
      ...chunk.imports.flatMap((name) => sheetsOf(chunks.get(name), seen)),
      ...(chunk.viteMetadata?.importedCss ?? []),
    ];
  };
  /** Astro may inline a stylesheet or link to it. */
  const keysOf = (name: string): string[] => {
    const asset = bundle[name];
    const content = asset?.type === 'asset' ? String(asset.source) : '';
    return [sheetKey({ type: 'inline', content }), sheetKey({ type: 'external', src: name })];
  };

  const order: Record<string, string[]> = {};
  for (const chunk of chunks.values()) {
    const components = chunk.moduleIds.filter((id) => GENERATED.test(id) && id.endsWith('.js'));
    const sheets = components.length > 0 ? sheetsOf(chunk, new Set()) : [];
    if (sheets.length > 1) {
      for (const id of components) order[id.slice(id.lastIndexOf('/') + 1)] = sheets.flatMap(keysOf);
    }
  }
  const placeholder = new RegExp(`["'\`]${STYLESHEET_ORDER}["'\`]`, 'g');
  for (const chunk of holders) {
    chunk.code = chunk.code.replace(placeholder, () => quote(JSON.stringify(order)));
  }
}
