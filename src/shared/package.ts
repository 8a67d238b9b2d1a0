import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** Also the name of the integration, of its plugins and of the command. */
export const NAME = 'astro-mdx-auto-import';

/** The Vite plugin by which the command line makes itself known. */
export const CLI_PLUGIN = `${NAME}:cli`;

/** Names the global function that the dev server's modules call when a document is rendered, for the toolbar. */
export const RENDER_NOTE = `${NAME}.rendered`;

/** Names the global function through which the loaders of the content config are run. */
export const RUN_LOADER = `${NAME}.run-loader`;

/** One installed copy of this package. A theme may bring its own. */
export interface Copy {
  version: string;
  folder: string;
}

export function thisCopy(): Copy {
  const require = createRequire(import.meta.url);
  const manifest = require.resolve(`${NAME}/package.json`);
  return { version: (require(manifest) as Copy).version, folder: dirname(manifest) };
}

export function describeCopy({ version, folder }: Copy): string {
  return `${version} in ${folder}`;
}
