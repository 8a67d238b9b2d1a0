/** Also the name of the integration, of its plugins and of the command. */
export const NAME = 'astro-mdx-auto-import';
