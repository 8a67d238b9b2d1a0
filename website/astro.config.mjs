import preact from '@astrojs/preact';
import starlight from '@astrojs/starlight';
import autoImport from 'astro-mdx-auto-import';
import { defineConfig } from 'astro/config';
import { copyManual } from './copy-manual.js';

export default defineConfig({
  // The workflow that publishes the site sets these.
  site: process.env.WEBSITE_ORIGIN,
  base: process.env.WEBSITE_BASE,
  integrations: [
    copyManual(),
    preact(),
    autoImport({
      imports: ['./src/components/**'],
      fences: { mermaid: 'Diagram' },
      directives: { tip: { component: 'Callout', props: { type: 'tip' } }, kbd: 'Key' },
      alerts: 'Callout',
      images: true,
      partialHeadings: true,
      markdown: { loaders: ['Callout', 'Key'], plugins: false, strict: true },
    }),
    starlight({
      title: 'MDX auto-import',
      disable404Route: true,
      customCss: ['./src/styles.css'],
      expressiveCode: { defaultProps: { wrap: true } },
      sidebar: [
        {
          label: 'Start',
          items: [{ label: 'Overview', link: '/' }, 'start', 'existing-site', 'migrating', 'recipes'],
        },
        {
          label: 'Guides',
          items: ['names', 'barrels', 'elements', 'pictures', 'markdown', 'strings', 'partials', 'editors'],
        },
        { label: 'Reference', items: ['options', 'cli', 'errors', 'performance', 'limits', 'changelog'] },
        { label: 'Contributing', items: ['contributing', 'architecture'] },
      ],
    }),
  ],
});
