import type { AstroIntegration } from 'astro';
import { installPlugins, moveToFront } from './astro/install-plugins.ts';
import { realFolder, siteOf } from './astro/site-of.ts';
import { reportingFaults } from './astro/to-astro-error.ts';
import { normalizeOptions } from './config-schema/normalize-options.ts';
import type { AutoImportOptions } from './config-schema/options.ts';
import { EditorTypes, TYPES_FILE } from './editor-types/editor-types.ts';
import { createUnifiedPlugin } from './remark/unified-plugin.ts';
import { createSatteriPlugin } from './satteri/satteri-plugin.ts';
import { Session } from './session.ts';
import { NAME } from './shared/package-name.ts';
import { vitePlugins } from './vite/vite-plugins.ts';

export type { AutoImportOptions, ImportEntry, ImportSet } from './config-schema/options.ts';

export interface AutoImportIntegration extends AstroIntegration {
  /** For an MDX pipeline that inherits nothing from `markdown`: add it last to `remarkPlugins`. */
  remarkPlugin: () => undefined;
  /** The same for Sätteri: add it last to `mdastPlugins` and `hastPlugins`. */
  satteriPlugin: () => undefined;
}

/**
 * Lets MDX files use components without importing them. Each file gets just the imports it needs.
 * With no options, it serves every component under `src/components`.
 */
export default function autoImport(options: AutoImportOptions = {}): AutoImportIntegration {
  let session: Session | undefined;
  let types: EditorTypes | undefined;
  const getSession = (): Session => {
    if (session) return session;
    throw new Error(
      `A plugin of ${NAME} ran without it. Add the same autoImport() object to \`integrations\`.`,
    );
  };

  return {
    name: NAME,
    // Typed loosely, so that they fit any release of either processor without our depending on one.
    remarkPlugin: createUnifiedPlugin(getSession) as unknown as () => undefined,
    satteriPlugin: createSatteriPlugin(getSession) as unknown as () => undefined,
    hooks: {
      'astro:config:setup': async ({ config, command, logger, updateConfig, createCodegenDir }) => {
        const site = siteOf(config);
        const normalized = await reportingFaults(site.root, () => {
          moveToFront(config.integrations);
          return normalizeOptions(options);
        });
        session = new Session(normalized, site, logger);
        types = new EditorTypes(session, realFolder(createCodegenDir()));
        updateConfig({ vite: { plugins: vitePlugins(session, types, command) } });
      },
      'astro:config:done': ({ config, logger, injectTypes }) => {
        if (!config.integrations.some(({ name }) => name === '@astrojs/mdx')) {
          logger.warn(
            'The MDX integration is missing, so there is nothing to import into. Run `npx astro add mdx`.',
          );
        }
        installPlugins(config, getSession());
        // With no content, Astro adds the reference and leaves the file to us.
        injectTypes({ filename: TYPES_FILE, content: '' });
        types?.ensureFile();
      },
    },
  };
}
