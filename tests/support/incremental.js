import { collection, components, exportAs } from './files.js';
import { createSite } from './site.js';

export const POSTS = Array.from({ length: 8 }, (_, index) => `p${index}`);

/** Eight `.mdx` entries that use `<Note>` from a barrel, on a site with Astro's incremental build. */
export function incrementalSite(files, processor = 'satteri') {
  const { 'src/pages/posts/[...id].astro': route, ...config } = collection();
  return createSite({
    processor,
    options: `{ imports: [{ './src/ui': '*' }] }`,
    extra: 'experimental: { incrementalBuild: true },',
    files: {
      ...config,
      'src/pages/posts/[...id].astro': route.replace('props: { post }', '$&, cacheKey: post.digest'),
      ...components('src/ui', 'First Other Near Listed'),
      'src/ui/index.ts': exportAs('Note', './First.astro'),
      ...Object.fromEntries(
        POSTS.map((id) => [`src/content/posts/${id}.mdx`, `<Note>${id}</Note>\n\n:::tip\n:::`]),
      ),
      ...files,
    },
  });
}
