/** Also the name of the integration, of its plugins and of the command. */
export const NAME = 'astro-mdx-auto-import';

/** The Vite plugin by which the command line makes itself known. */
export const CLI_PLUGIN = `${NAME}:cli`;

/** Names the global function that the dev server's modules call when a document is rendered, for the toolbar. */
export const RENDER_NOTE = `${NAME}.rendered`;

/** Names the environment variable that tells `astro sync` where to list the entries that have no file. */
export const ENTRIES_FILE = 'ASTRO_MDX_AUTO_IMPORT_ENTRIES';

/** Stands for the file of a string in messages. It names no collection, so it gets the `'*'` of `markdown.loaders`. */
export const ANY_TEXT = '<Markdown>';
