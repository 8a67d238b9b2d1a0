import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { barrel, components, installed } from '../../support/files.js';
import { HOST, PROCESSORS } from '../../support/host.js';
import { only, sharedBuild } from '../../support/shared-build.js';
import { createSite, ourMessages } from '../../support/site.js';

const TYPES = '.astro/integrations/astro-mdx-auto-import/types.d.ts';

const island = (label) =>
  `import { h } from 'preact';\nexport const Forked = () => h('b', { 'data-from': '${label}' });`;

function theme(name, options, files) {
  return installed(name, './index.js', {
    'index.js': `import autoImport from 'astro-mdx-auto-import';
      export default { name: '${name}', hooks: { 'astro:config:setup': ({ updateConfig }) =>
        void updateConfig({ integrations: [autoImport({ base: import.meta.url, ${options} })] }) } };`,
    ...files,
  });
}

describe.each(PROCESSORS)('several calls, on %s', (processor) => {
  const build = sharedBuild({
    processor,
    head: `import early from 'early-theme';\nimport late from 'late-theme';`,
    options: `{ provided: ['FromSite'] }`,
    integrations: `early, auto, preact(), mdx(), autoImport({ imports: ['./src/more/*'] }), late`,
    files: {
      ...theme(
        'early-theme',
        `imports: ['./blocks/*.astro', { inner: '*', forked: ['Forked'] }], elements: { hr: './Rule.astro' }, provided: ['FromTheme'], unknownTags: 'error',
         sets: [{ files: 'src/pages/docs', imports: ['./docs/*'] }]`,
        {
          ...components('blocks', 'Hero Card Quote', 'early-'),
          ...components('docs', 'Card Hero', 'docs-'),
          ...components('.', 'Rule'),
          ...installed(
            'forked',
            { node: './node.js', default: './browser.js' },
            { 'node.js': island('for-node'), 'browser.js': island('for-browsers') },
          ),
          ...installed('inner', './index.ts', { 'index.ts': barrel('Inner'), ...components('.', 'Inner') }),
        },
      ),
      ...theme('late-theme', `imports: ['./blocks/*']`, components('blocks', 'Quote', 'late-')),
      ...components('src/components', 'Card Note'),
      ...components('src/more', 'Note', 'more-'),
      'src/unseen.mdx': '<FromSite /><FromTheme /><Unknown />',
    },
  });
  const { page } = build;

  page("a theme's names resolve from its base", '<Hero />', only('early-Hero'));
  page('so do its elements and its own dependencies', '<Inner />\n\n---', only('Inner', 'Rule'));
  page(
    'a dependency that only the theme can reach gives the browser its own build',
    '<Forked client:load />',
    ({ html, rendered }) => {
      const script = build.site.read(`dist${/component-url="([^"]+)/.exec(html)[1]}`);
      expect([rendered, script]).toEqual([['for-node'], expect.stringContaining('for-browsers')]);
    },
  );
  page('the site beats a theme that comes later', '<Card />', only('Card'));
  page("and beats a theme's set", '<Card /><Hero />', only('Card', 'docs-Hero'), 'src/pages/docs/a.mdx');
  page('between calls of one kind the later wins', '<Quote /><Note />', only('late-Quote', 'more-Note'));
  page('`provided` adds up, and the switches are left to the site', `import '../unseen.mdx';`, () =>
    expect(ourMessages(build.log)).toEqual([
      expect.stringMatching(/early-theme: unknownTags +This holds for the whole site/),
      expect.stringContaining('Nothing supplies <Unknown>'),
    ]),
  );

  test('one file of editor types has the names of all', async () => {
    await build.site.astro('sync');
    expect(build.site.read(TYPES)).toMatch(/Card: .*src\/components\/Card.*Hero: .*Note: .*src\/more\/Note/s);
  });

  test('list says which call supplied a name', async () => {
    const { names } = JSON.parse((await build.site.cli('list', 'src/pages/docs/a.mdx', '--json')).stdout);
    expect(names.filter(({ used }) => used)).toMatchObject([
      { name: 'Card', call: 'site', rule: 'default imports' },
      { name: 'Hero', call: 'early-theme', rule: 'early-theme: sets[0].imports[0]' },
    ]);
  });
});

describe('a theme', () => {
  const create = (integrations, options, files) =>
    createSite({
      processor: PROCESSORS[0],
      head: `import theme from 'theme';`,
      integrations,
      files: {
        ...theme('theme', options, components('blocks', 'Hero')),
        ...components('src/components', 'Card'),
        'src/pages/index.mdx': '<Hero />',
        ...files,
      },
    });

  /** Gives the theme a copy of this package, under another version. */
  function nestCopy(site) {
    const source = join(HOST, 'node_modules/astro-mdx-auto-import');
    const nested = 'node_modules/theme/node_modules/astro-mdx-auto-import';
    cpSync(source, join(site.root, nested), { recursive: true });
    const manifest = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
    site.write({ [`${nested}/package.json`]: JSON.stringify({ ...manifest, version: '9.9.9' }) });
    return site;
  }

  test("works when the site has no call, and leaves the site's components off", async () => {
    const site = create('mdx(), theme', `imports: ['./blocks/*']`, {
      'src/pages/card.astro': `---\nimport '../unused.mdx';\n---`,
      'src/unused.mdx': '<Card />',
    });
    expect(ourMessages(await site.build())).toEqual([expect.stringContaining('Nothing supplies <Card>')]);
    expect(site.page('').rendered).toEqual(['Hero']);
  });

  test('may bring its own copy of the package', async () => {
    const site = nestCopy(
      create('theme, auto, mdx()', `imports: ['./blocks/*']`, { 'src/pages/index.mdx': '<Hero /><Card />' }),
    );
    await site.build();
    expect(site.page('').rendered).toEqual(['Hero', 'Card']);
  });

  test("names both copies when the site's does not know one of its options", async () => {
    const { code, log } = await nestCopy(create('theme, auto, mdx()', 'novelty: true')).astro('build');
    expect([code, log]).toEqual([
      1,
      expect.stringMatching(/theme: novelty.*9\.9\.9 in .*theme.*served by \d.* in /s),
    ]);
  });
});
