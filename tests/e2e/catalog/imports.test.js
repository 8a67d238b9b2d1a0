import { describe, expect } from 'vitest';
import { barrel, collection, component, components, COUNTER, PNG } from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { only, renders, says, sharedBuild } from '../../support/shared-build.js';
import { ourMessages } from '../../support/site.js';

describe.each(PROCESSORS)('the forms of `imports` on %s', (processor) => {
  const { page } = sharedBuild({
    processor,
    integrations: 'mdx(), preact(), auto',
    dependencies: ['@lucide/astro'],
    extra: `vite: { resolve: { alias: { '~': fileURLToPath(new URL('./src', import.meta.url)) } }, plugins: [virtual] }`,
    head: `import { fileURLToPath } from 'node:url';
      const virtual = { name: 'virtual', resolveId: (id) => (id === 'virtual:site' ? '\\0site' : null),
        load: (id) => (id === '\\0site' ? 'export const title = "From nowhere"' : null) };`,
    options: `{ imports: [
      './src/parts/Callout.astro', '@/parts/info-box.astro', '~/parts/Tabs/index.astro', './src/site-data.json',
      "./src/parts/it's [here].astro",
      { 'astro:assets': ['Image', ['Picture', 'Photo']], 'virtual:site': ['title'] },
      { './src/parts/Callout.astro': [['default', 'Note']], './src/odd': [['a "b" c', 'Odd'], 'constructor', '__proto__'] },
      { './src/charts': 'Chart', '@/typed': '*', './src/islands': '*' },
      { './src/ui': { prefix: 'My', include: ['B*', 'Card'], exclude: 'Button' } },
      { './src/ui': { prefix: 'Whole', direct: false } },
      { '@lucide/astro': { prefix: 'Icon', exclude: ['Lucide*'] }, 'legacy': ['version'] },
    ] }`,
    files: {
      ...collection(),
      ...components('src/parts', 'Callout info-box'),
      ...components('src/charts', 'Bar Pie'),
      ...components('src/ui', 'Badge Button Card'),
      'src/parts/Tabs/index.astro': component('Tabs'),
      "src/parts/it's [here].astro": component('Quoted'),
      'src/parts/Excerpt.mdx': '<Badge />',
      'src/site-data.json': '{ "name": "A site" }',
      'src/odd.js': `const a = 'odd'; export { a as 'a "b" c' }; export const constructor = 'ctor', __proto__ = 'proto';`,
      'src/charts/index.ts': `${barrel('Bar Pie')}export * as Live from '../islands';`,
      'src/ui/index.ts': `import './base.css';\n${barrel('Badge Button Card')}`,
      'src/typed.ts': `export * from './ui';\nexport { Props } from './ui/types';`,
      'src/ui/types.ts': 'export interface Props {}',
      'src/ui/base.css': 'b { --base: 1; }',
      'src/islands/index.ts': `export * from './counter';`,
      'src/islands/counter.tsx': COUNTER,
      'src/dot.png': PNG,
      'node_modules/legacy/package.json': '{ "name": "legacy" }',
      'node_modules/legacy/index.js': `exports.version = 'v1';`,
    },
  });

  page('a path gives its default export', '<Callout>Hi</Callout>', only('Callout'));
  page(
    'aliases resolve, and files give their names',
    '<InfoBox /><Tabs /><ItSHere />',
    renders('info-box', 'Tabs', 'Quoted'),
  );
  page(
    'a listed file also answers to its name without punctuation',
    '{sitedata.name} {SiteData.name}',
    says('A site A site'),
  );
  page('a default export can be renamed', '<Note />', only('Callout'));
  page(
    'named and renamed exports of a virtual module are trusted',
    `import dot from '../dot.png';\n\n<Image src={dot} alt="one" /><Photo src={dot} alt="two" />{title}`,
    ({ html }) => expect(html).toMatch(/<img [^>]*alt="one".*<picture>.*alt="two".*From nowhere/s),
  );
  page('a listed export of a CommonJS package is trusted', '{version}', says('v1'));
  page('odd names are ordinary names', '{Odd} {constructor} {__proto__}', says('odd ctor proto'));

  page('a member of a namespace comes alone', '<Chart.Bar />', only('Bar'));
  page('so it does in an expression', '{[1].map(() => <Chart.Pie />)}', only('Pie'));
  page('a namespace used as a value is whole', '{Object.keys(Chart).sort().join()}', says('Bar,Live,Pie'));

  page('one component of a barrel brings only its own CSS', '<Card />', only('Card'));
  page('while another page uses the rest', '<Badge /><Button />', only('Badge', 'Button'));
  page("a skipped barrel's bare import reaches the page", '<Card />', ({ html }) =>
    expect(html).toContain('--base'),
  );
  page(
    'a prefix goes before the included names',
    '<MyBadge /><MyCard /> {typeof MyButton} {typeof Props}',
    ({ rendered, text }) => expect([rendered, text]).toEqual([['Badge', 'Card'], 'undefined undefined']),
  );
  page('`direct: false` imports through the barrel', '<WholeCard />', ({ styled }) =>
    expect(styled).toEqual(['Badge', 'Button', 'Card']),
  );
  page('a package barrel expands', '<IconCamera /> {typeof IconLucideCamera}', ({ html }) =>
    expect(html).toMatch(/lucide-camera.*undefined/s),
  );

  page('an island behind `export *` loads its own file', '<Counter client:load start={3} />', ({ html }) =>
    expect(html).toMatch(
      /<astro-island[^>]*component-url="\/_astro\/counter\.[^>]*component-export="Counter".*It.+s 3/s,
    ),
  );
  page('`client:only` works', '<Counter client:only="preact" />', ({ html }) =>
    expect(html).toMatch(/<astro-island[^>]*client="only"/),
  );
  page(
    'an island in a nested namespace is traced',
    '<Chart.Live.Counter client:load />',
    ({ html, styled }) => {
      expect(html).toMatch(/component-url="\/_astro\/counter\.[^>]*component-export="Counter"/);
      expect(styled).toEqual([]);
    },
  );

  page('a collection entry gets its imports', '<Card />', only('Card'), 'src/content/posts/first.mdx');
  page(
    'so does MDX that other MDX imports',
    `import Excerpt from '../parts/Excerpt.mdx';\n\n<Excerpt />`,
    only('Badge'),
  );
  page('a correct site logs no warning', '<Fragment><my-element /><b /></Fragment>', (_, { log }) =>
    expect(ourMessages(log)).toEqual([]),
  );
});
