import type { AstroConfig } from 'astro';
import type { Plugin } from 'vite';
import { NAME } from '../../shared/names.ts';
import { withAstroErrors } from '../../shared/to-astro-error.ts';
import type { MarkdownParts } from '../vite/markdown-modules.ts';
import { PROPAGATES } from '../vite/propagated-assets.ts';

const PUBLIC = `${NAME}/components`;
const VIRTUAL = `${NAME}:components`;

/** Serves `astro-mdx-auto-import/components`. A site that does not import it loads none of its code. */
export function componentsPlugin(parts: MarkdownParts, getConfig: () => AstroConfig): Plugin {
  const filter = { id: new RegExp(`^\\0?${VIRTUAL}$`) };
  return {
    name: VIRTUAL,
    enforce: 'pre',
    // Vite would leave a package's name to Node, and ask no plugin.
    config: () => ({ resolve: { alias: [{ find: new RegExp(`^${PUBLIC}$`), replacement: VIRTUAL }] } }),
    resolveId: { filter, handler: (id) => (filter.id.test(id) ? `\0${VIRTUAL}` : undefined) },
    load: {
      filter,
      async handler(id) {
        if (!filter.id.test(id)) return undefined;
        if (this.environment.config.consumer !== 'server') {
          this.error(
            `${PUBLIC} works on the server only. Render <Markdown> in an .astro file, and pass it to the island as a child.`,
          );
        }
        const { printComponentsModule } = await import('./markdown-component.ts');
        const resolve = async (specifier: string, importer: string): Promise<string | undefined> =>
          (await this.resolve(specifier, importer))?.id;
        // Pages that are prerendered have an environment of their own.
        const isForServer = this.environment.mode === 'build' && this.environment.name === 'ssr';
        const code = await withAstroErrors(parts.session.site.root, () =>
          printComponentsModule(parts, getConfig(), { id, resolve, isForServer }),
        );
        return { code, meta: parts.compiled ? { astro: PROPAGATES } : undefined };
      },
    },
  };
}
