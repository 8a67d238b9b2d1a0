import { describe, expect } from 'vitest';
import {
  barrel,
  collection,
  component,
  components,
  COUNTER,
  layout,
  withLayout,
} from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { only, renders, says, sharedBuild } from '../../support/shared-build.js';
import { ourMessages } from '../../support/site.js';

describe.each(PROCESSORS)('with no config, on %s', (processor) => {
  const { page } = sharedBuild({
    processor,
    folder: 'my [ünï] site-',
    files: {
      ...components('src/components', 'Callout info-box _Private Thing.test Thing.stories 404'),
      ...components('src/components/a/b', 'Deep Card', 'a-'),
      ...components('src/components/c', 'Card', 'c-'),
      'src/components/Tabs/index.astro': component('Tabs'),
      'src/components/index.ts': `${barrel('Callout')}export const LIMIT = 3, helper = 4;`,
      'src/components/Half.tsx': 'export function Half() {\n  return <div>',
      'src/components/Broken.astro': '---\nconst = ;',
      'src/components/types.d.ts': 'export const Declared: 1;',
      'src/components/README.md': '# Notes',
    },
  });

  page(
    'components at any depth are found',
    '<Callout /><InfoBox /><Deep /><Tabs />',
    renders('Callout', 'info-box', 'a-Deep', 'Tabs'),
  );
  page('a script gives its capitalised exports', '{LIMIT} {typeof helper}', says('3 undefined'));
  page(
    'tests, stories, declarations and private files are skipped',
    '{[typeof Private, typeof _Private, typeof ThingTest, typeof ThingStories, typeof Declared, typeof README].every((type) => type === "undefined") && "none"}',
    says('none'),
  );
  page('an unused clash is harmless, and a half-written script costs one warning', 'Text', (_, { log }) => {
    expect(ourMessages(log)).toEqual([
      expect.stringMatching(/src\/components\/Half\.tsx:2:\d+ +This file does not parse/),
    ]);
  });
});

describe.each(PROCESSORS)('globs, sets, layouts and directory files on %s', (processor) => {
  const from = (folder, names) =>
    names
      .split(' ')
      .map((name) => `import ${name} from '@/${folder}/${name}.astro';`)
      .join('\n');
  const { page } = sharedBuild({
    processor,
    integrations: 'auto, preact(), mdx()',
    options: `{
      imports: [
        '@/widgets/**/*.{astro,tsx}', '!@/widgets/old/**', '!./src/plain/Out.astro', { './src/plain': '*' },
        '#base/*.astro', './src/listed/Rival.astro',
      ],
      sets: [
        { layout: '@/layouts/Blog.astro', imports: ['./src/blog/*'] },
        { layout: 'Docs', imports: ['./src/docs/*'] },
        { files: 'src/content/posts/**', imports: ['./src/posts/*'] },
        { files: ['src/pages/*.mdx'], when: ({ frontmatter, path }) => frontmatter.wide && path.startsWith('src/'), imports: ['./src/wide/*'] },
        { layout: 'Steps', imports: ['./src/early/*'] },
        { layout: 'Steps', imports: ['./src/late/*'] },
      ],
    }`,
    files: {
      ...collection(),
      'package.json': JSON.stringify({
        type: 'module',
        imports: { '#base/*': './src/base/*' },
        dependencies: { '@astrojs/preact': '*', '@astrojs/mdx': '*' },
      }),
      ...components('src/widgets/new', 'Gauge'),
      ...components('src/widgets/old', 'Gauge Dial', 'old-'),
      ...components('src/plain', 'Plain Out'),
      ...components('src/listed', 'Rival', 'listed-'),
      ...Object.fromEntries(
        ['blog', 'docs', 'posts', 'wide'].map((set) => [`src/${set}/Hero.astro`, component(set)]),
      ),
      'src/widgets/counter.tsx': COUNTER,
      'src/layouts/Blog.astro': layout(),
      'src/layouts/Docs.astro': layout(),
      'src/layouts/Real.astro': layout(`${from('lib', 'Button Unused')}
        import { Counter } from '../widgets/counter';
        interface Props { title?: string }
        export const components = { Button, Unused, Clicker: Counter, brand: 'Acme' } satisfies Record<string, unknown>;
        const { title } = Astro.props as Props;
        await Promise.resolve();
        if (title === 'gone') return new Response(null, { status: 404 });`),
      ...components('src/lib', 'Button Unused Fuzzy Fozzie Member'),
      'src/lib/index.ts': barrel('Member Unused'),
      'src/pages/dir/_autoimports.ts': `${from('lib', 'Fuzzy Fozzie Unused')}
        import * as Lib from '@/lib';
        import { Counter } from '@/widgets/counter';
        const more = { Hidden: Unused };
        export const a: Record<string, unknown> = { Bear: Fuzzy, Unused, Clicker: Counter, Member: Lib.Member,
          ...more };
        const b = { Bear: Fozzie, Other: Fozzie } as const;
        export default b;`,
      'src/pages/run/_autoimports.ts': `export default { year: 2000 + 26, 'not-a-name': 1 };`,
      'src/pages/flat/_autoimports.ts': `export * from '@/lib';`,

      // Each step of the precedence has one name more than the step above it.
      ...components('src/own', 'A', 'own-'),
      ...components('src/near', 'A B', 'near-'),
      ...components('src/far', 'A B C', 'far-'),
      ...components('src/lay', 'A B C D', 'layout-'),
      ...components('src/late', 'A B C D E', 'late-'),
      ...components('src/early', 'A B C D E F', 'early-'),
      ...components('src/base', 'A B C D E F G Rival', 'base-'),
      'src/pages/steps/in/_autoimports.ts': `${from('near', 'A B')}\nexport default { A, B };`,
      'src/pages/steps/_autoimports.ts': `${from('far', 'A B C')}\nexport default { A, B, C };`,
      'src/layouts/Steps.astro': layout(
        `${from('lay', 'A B C D')}\nexport const components = { A, B, C, D };`,
      ),
    },
  });
  const isIsland = ({ html }) => expect(html).toMatch(/<astro-island[^>]*component-url="\/_astro\/counter\./);

  page(
    'a glob takes an alias, braces and a negation',
    '<Gauge /> {typeof Dial} {typeof Counter}',
    ({ rendered, text }) => expect([rendered, text]).toEqual([['Gauge'], 'undefined function']),
  );
  page('a folder with no index is a barrel', '<Plain /> {typeof Out}', ({ rendered, text }) =>
    expect([rendered, text]).toEqual([['Plain'], 'undefined']),
  );
  page('a listed name beats a found one', '<Rival />', renders('listed-Rival'));

  page(
    'a layout matches by its file, however it is spelt',
    withLayout('../layouts/../layouts/Blog.astro', '<Hero />'),
    only('blog'),
  );
  page('or by its bare name', withLayout('@/layouts/Docs.astro', '<Hero />'), only('docs'));
  page('`files` addresses a collection', '<Hero />', only('posts'), 'src/content/posts/one.mdx');
  page('`when` sees the frontmatter and the path', '---\nwide: true\n---\n\n<Hero />', only('wide'));
  page(
    'a set needs all of its conditions',
    '---\nwide: true\n---\n\n{typeof Hero}',
    says('undefined'),
    'src/pages/sub/wide.mdx',
  );
  page(
    'no set leaks into another document',
    '{typeof Hero} {typeof Button} {typeof Bear}',
    says('undefined undefined undefined'),
  );

  page(
    "a layout's `components` serve its documents",
    withLayout('@/layouts/Real.astro', '<Button>{brand}</Button>'),
    ({ rendered, text }) => expect([rendered, text]).toEqual([['Button'], 'Acme']),
  );
  page('islands among them', withLayout('@/layouts/Real.astro', '<Clicker client:load />'), isIsland);

  page(
    "of a directory file's objects the first wins",
    '<Bear /><Other />',
    renders('Fuzzy', 'Fozzie'),
    'src/pages/dir/a.mdx',
  );
  page('its unused entries cost nothing', '<Member />', only('Member'), 'src/pages/dir/deep/b.mdx');
  page('while another page uses them', '<Unused />', only('Unused'), 'src/pages/dir/c.mdx');
  page('its islands hydrate', '<Clicker client:visible />', isIsland, 'src/pages/dir/d.mdx');
  page('its other values are read at run time', '{year}', says('2026'), 'src/pages/run/a.mdx');
  page('it may be a plain barrel', '<Member />', only('Member'), 'src/pages/flat/a.mdx');
  page('a spread in it costs a warning with its line', 'Text', (_, { log }) =>
    expect(ourMessages(log)).toEqual([
      expect.stringMatching(/src\/pages\/dir\/_autoimports\.ts:8:11 +The keys here cannot be known/),
    ]),
  );

  page(
    'each step of the precedence beats the next',
    withLayout(
      '@/layouts/Steps.astro',
      `import A from '@/own/A.astro';\n\n<A /><B /><C /><D /><E /><F /><G />`,
    ),
    renders('own-A', 'near-B', 'far-C', 'layout-D', 'late-E', 'early-F', 'base-G'),
    'src/pages/steps/in/all.mdx',
  );
});
