import type { AstroIntegration } from 'astro';
import { afterAllIntegrations } from './astro/integrations.ts';
import { realFolder } from './astro/site-of.ts';
import type { AutoImportOptions } from './config-schema/options.ts';
import { EditorTypes, TYPES_ENTRY } from './editor-types/editor-types.ts';
import type { UnifiedPlugin } from './remark/parse-masked.ts';
import { findRun, Run, type SharedRun } from './run/run.ts';
import type { SatteriPlugin } from './satteri/releases.ts';
import { NAME } from './shared/names.ts';
import { thisCopy } from './shared/package.ts';
import type { ServeToolbar } from './toolbar/toolbar.ts';

export type { AutoImportOptions, ImportEntry, ImportSet } from './config-schema/options.ts';

export interface AutoImportIntegration extends AstroIntegration {
  /** For an MDX pipeline that inherits nothing from `markdown`: add it last to `remarkPlugins`. */
  remarkPlugin: () => undefined;
  /** The same for Sätteri: add it last to `mdastPlugins` and `hastPlugins`. */
  satteriPlugin: () => undefined;
}

/**
 * Lets MDX and Markdown files use components without importing them. Each file gets just the imports it needs.
 * With no options, it serves every component under `src/components`.
 */
export default function autoImport(options: AutoImportOptions = {}): AutoImportIntegration {
  let shared: SharedRun | undefined;
  /** Set in the first call, which does the work of them all. */
  let primary: { run: Run; types: EditorTypes; serveToolbar?: ServeToolbar } | undefined;
  const getRun = (): SharedRun => {
    if (shared) return shared;
    throw new Error(
      `A plugin of ${NAME} ran without it. Add the same autoImport() object to \`integrations\`.`,
    );
  };
  const remarkPlugin: UnifiedPlugin = function () {
    return getRun().createUnifiedPlugin().call(this);
  };
  const satteriPlugin: SatteriPlugin = (given) => getRun().satteriPlugin(given);

  const integration: AutoImportIntegration = {
    name: NAME,
    // Typed loosely, so that they fit any release of either processor without our depending on one.
    remarkPlugin: remarkPlugin as unknown as () => undefined,
    satteriPlugin: satteriPlugin as () => undefined,
    hooks: {
      'astro:config:setup': async (setup) => {
        const { config } = setup;
        shared = findRun(config.vite.plugins);
        // The same call may be in the list twice.
        if (primary?.run !== shared) primary = undefined;
        if (!shared) {
          const run = new Run(setup);
          const types = new EditorTypes(realFolder(setup.createCodegenDir()));
          run.session.on('touched', (file) => types.forget(file));
          setup.updateConfig({
            vite: { plugins: run.vitePlugins(() => types.write(run.session.catalog)) },
            integrations: [afterAllIntegrations(`${NAME}:last`, (last) => run.finishSetup(last))],
          });
          primary = { run, types };
          shared = run;
          if (setup.command === 'dev' && config.devToolbar.enabled) {
            const { addToolbar } = await import('./toolbar/toolbar.ts');
            primary.serveToolbar = addToolbar(setup, run.session, run.inspect);
          }
        }
        await shared.join(options, thisCopy(), setup);
      },
      'astro:config:done': ({ config, injectTypes }) => {
        if (!primary) return;
        primary.run.onConfigDone(config);
        injectTypes(TYPES_ENTRY);
        primary.types.ensureFile();
      },
      'astro:build:done': () => primary?.run.onBuildDone(),
      'astro:server:setup': (server) => {
        primary?.run.onDevServer(server);
        primary?.serveToolbar?.(server);
      },
    },
  };
  return integration;
}
