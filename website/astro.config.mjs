import preact from '@astrojs/preact';
import starlight from '@astrojs/starlight';
import autoImport from 'astro-mdx-auto-import';
import { defineConfig } from 'astro/config';
import { copyManual } from './copy-manual.js';

// The workflow that publishes the site sets these.
const { WEBSITE_ORIGIN, WEBSITE_BASE, WEBSITE_REPOSITORY } = process.env;

export default defineConfig({
  site: WEBSITE_ORIGIN,
  base: WEBSITE_BASE,
  integrations: [
    copyManual(WEBSITE_REPOSITORY),
    preact(),
    autoImport({
      imports: ['./src/components/**'],
      elements: { table: 'Table' },
      fences: { chain: 'Chain' },
      islands: { Counter: 'client:visible', Tabs: 'client:visible' },
      directives: { tip: { component: 'Callout', props: { type: 'tip' } }, kbd: 'Key' },
      alerts: 'Callout',
      images: true,
      partialHeadings: true,
      markdown: { loaders: ['Callout', 'Key'], plugins: false, strict: true },
    }),
    starlight({
      title: 'MDX auto-import',
      social: WEBSITE_REPOSITORY ? [{ icon: 'github', label: 'Repository', href: WEBSITE_REPOSITORY }] : [],
      customCss: ['./src/styles.css'],
      expressiveCode: { defaultProps: { wrap: true, overridesByLang: { 'text,diff': { wrap: false } } } },
      sidebar: [
        {
          label: 'Start',
          items: [{ label: 'Overview', link: '/' }, 'start', 'existing-site', 'migrating', 'recipes'],
        },
        {
          label: 'Guides',
          items: [
            'names',
            'barrels',
            'elements',
            'islands',
            'props',
            'pictures',
            'markdown',
            'strings',
            'partials',
            'editors',
          ],
        },
        {
          label: 'Reference',
          items: ['options', 'cli', 'examples', 'errors', 'performance', 'limits', 'changelog'],
        },
        { label: 'Contributing', items: ['contributing', 'architecture'] },
      ],
    }),
  ],
});
