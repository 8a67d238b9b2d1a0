import { describe, expect, onTestFinished, test } from 'vitest';
import { collection, components, COUNTER, installed } from '../../support/files.js';
import { ASTRO_MAJOR, binOf, hasAstro, isInstalled, PROCESSORS } from '../../support/host.js';
import { run } from '../../support/processes.js';
import { sharedBuild } from '../../support/shared-build.js';
import { createSite, islandCode } from '../../support/site.js';

const icons = (...names) =>
  `import { h } from 'preact';\n${names.map((name) => `export const ${name} = () => h('b', { 'data-from': 'icon-${name}' });`).join('\n')}`;
const pack = (name, ...names) => installed(name, './index.js', { 'index.js': icons(...names) });

describe.each(PROCESSORS)('what an island sends to the browser, on %s', (processor) => {
  const build = sharedBuild({
    processor,
    integrations: 'auto, preact(), mdx()',
    dependencies: ['drinks', 'fruit'],
    options: `{ markdown: true, imports: [{ './src/ui': '*', fruit: '*' }, { fruit: 'Fruit' }, '@/components/**'], directives: { pear: 'Pear' } }`,
    files: {
      ...pack('drinks', 'Beer', 'Wine'),
      ...pack('fruit', 'Apple', 'Pear', 'Plum', 'Fig'),
      'src/ui/index.ts': `export { Beer } from 'drinks';\nexport { Own } from './many.js';`,
      'src/ui/many.js': icons('Own', 'Spare'),
      'src/components/Aliased.js': icons('Aliased'),
      'src/parts/post.mdx': '<Aliased client:load /> <Apple client:load />',
      // The Container API does not load in some of the older hosts' trees, with or without us.
      [`src/${ASTRO_MAJOR >= 7 ? 'pages' : 'parts'}/feed.xml.ts`]: `import { experimental_AstroContainer as Container } from 'astro/container';
        import mdx from '@astrojs/mdx/server.js';
        import preact from '@astrojs/preact/server.js';
        import Post from '../parts/post.mdx';
        export async function GET() {
          const container = await Container.create();
          container.addServerRenderer({ name: '@astrojs/preact', renderer: preact });
          container.addServerRenderer({ name: 'astro:jsx', renderer: mdx });
          container.addClientRenderer({ name: '@astrojs/preact', entrypoint: '@astrojs/preact/client.js' });
          return new Response(await container.renderToString(Post));
        }`,
    },
  });
  let count = 0;
  describe.each(['mdx', 'md'])('in .%s', (extension) => {
    for (const [title, source, name] of [
      ['from a package, through a barrel', '<Beer client:load />', 'Beer'],
      ['from a file with other exports, through a barrel', '<Own client:idle />', 'Own'],
      ['from a package in the options', '<Apple client:only="preact" />', 'Apple'],
      ['from a namespace', '<Fruit.Plum client:load />', 'Plum'],
      ['as a directive', '::pear{client:visible}', 'Pear'],
    ]) {
      const route = `page-${++count}`;
      // The bundler gives all islands of one file the same chunk, so only what no page uses can be dropped.
      const check = () => {
        const sent = build.site.islandCode(route).match(/(?<=icon-)\w+/g);
        expect(sent).toContain(name);
        expect(sent.filter((other) => ['Wine', 'Spare', 'Fig'].includes(other))).toEqual([]);
      };
      build.page(title, source, check, `src/pages/${route}.${extension}`);
    }
  });

  test.runIf(ASTRO_MAJOR >= 7)("a feed made by the Container API has no path of the build's machine", () => {
    const urls = build.site.read('dist/feed.xml').match(/(?<=component-url=")[^"]+/g);
    expect(urls).toEqual([
      '/src/components/Aliased.js',
      expect.stringMatching(/^\/\.astro\/islands\/fruit\//),
    ]);
  });
});

test.runIf(isInstalled('vitest') && ASTRO_MAJOR >= 7)(
  "Vitest's mock of a barrel reaches a document",
  async () => {
    const site = createSite({
      processor: PROCESSORS[0],
      options: `{ imports: [{ '@/ui': '*' }] }`,
      files: {
        ...components('src/ui', 'Card Mock'),
        'src/ui/index.ts': `export { default as Card } from './Card.astro';`,
        'src/post.mdx': '<Card />',
        'vitest.config.js': `import { getViteConfig } from 'astro/config';\nexport default getViteConfig({});`,
        'post.test.js': `import { experimental_AstroContainer as Container } from 'astro/container';
        import renderer from '@astrojs/mdx/server.js';
        import { expect, test, vi } from 'vitest';
        import Post from './src/post.mdx';
        vi.mock('@/ui', async () => ({ Card: (await import('./src/ui/Mock.astro')).default }));
        test('it is mocked', async () => {
          const container = await Container.create();
          container.addServerRenderer({ name: 'astro:jsx', renderer });
          expect(await container.renderToString(Post)).toContain('data-from="Mock"');
        });`,
      },
    });
    const { log } = await run(process.execPath, [binOf('vitest'), 'run'], { cwd: site.root });
    expect(log).toMatch(/Tests +1 passed/);
  },
);

const TABS = `import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
const Open = createContext();
export const Tabs = ({ open, children }) => <Open.Provider value={open}>{children}</Open.Provider>;
export const Tab = ({ name, children }) => (useContext(Open) === name ? <section>{children}</section> : null);
export const Unused = () => 'never sent';`;
const COMPOUND =
  '<Tabs open="a">\n<Tab name="a">\n\n*Shown*\n\n</Tab>\n<Tab name="b">\n\n## Hidden\n\n<Note />\n\n</Tab>\n</Tabs>';

describe.each(PROCESSORS)('the option `islands`, on %s', (processor) => {
  const hasStrings = hasAstro('5.9') && isInstalled('@astrojs/markdown-remark');
  const build = sharedBuild({
    processor,
    integrations: 'auto, preact(), mdx()',
    options: `{ markdown: { loaders: ['Counter'] }, islands: { Counter: 'client:visible', Tabs: 'client:idle' }, directives: { count: 'Counter' } }`,
    files: {
      ...collection(),
      ...components('src/components', 'Note'),
      'src/components/Counter.tsx': COUNTER,
      'src/components/tabs.jsx': TABS,
      'src/pages/bare.mdx': '<Counter />\n\n::count',
      'src/content/posts/bare.md': '<Counter />\n\n::count',
      'src/pages/compound.mdx': COMPOUND,
      'src/content/posts/compound.md': COMPOUND,
      ...(hasStrings && {
        'src/pages/string.astro': `---\nimport { Markdown } from 'astro-mdx-auto-import/components';\n---\n<Markdown content={'<Counter />\\n\\n::count'} />`,
      }),
    },
  });

  test.each(['bare', 'posts/bare', ...(hasStrings ? ['string'] : [])])(
    'a bare tag and a directive are islands in /%s',
    (route) => {
      expect(build.site.page(route).html.match(/<astro-island [^>]*client="visible"/g)).toHaveLength(2);
    },
  );

  test.each(['compound', 'posts/compound'])(
    'the parts in /%s are one island, and share their context',
    (route) => {
      const { html, styled } = build.site.page(route);
      expect(html.match(/<astro-island /g)).toHaveLength(1);
      expect(html).toMatch(/<section>.*<em>Shown<\/em>.*<\/section><auto-import-slots[^]*<h2 id="hidden">/s);
      expect(styled).toEqual(['Note']);
      expect(islandCode(build.site.root, html)).not.toContain('never sent');
    },
  );
});

test('`eject` writes the directive, `prune` keeps an import that holds one back, and `list` shows it', async () => {
  const byHand = `import { Counter } from '../components/Counter';\n\n<Counter />\n`;
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: 'auto, preact(), mdx()',
    options: `{ islands: { Counter: 'client:only', Tabs: 'client:load' } }`,
    files: {
      ...components('src/components', 'Note'),
      'src/components/Counter.tsx': COUNTER,
      'src/components/tabs.jsx': TABS,
      'src/pages/a.mdx': '<Counter /> <Counter client:load />',
      'src/pages/hand.mdx': byHand,
      'src/pages/tabs.mdx': COMPOUND,
    },
  });
  expect((await site.cli('list')).stdout).toMatch(/^Counter .*client:only$/m);
  await site.cli('prune', '--write');
  const { log, code } = await site.cli('eject', '--write');
  expect(site.read('src/pages/a.mdx')).toMatch(
    /^import .*\n\n<Counter client:only="preact" \/> <Counter client:load \/>/,
  );
  expect([code, log]).toEqual([
    1,
    expect.stringMatching(/tabs\.mdx +This file was left alone. It needs the package/),
  ]);
  expect([site.read('src/pages/hand.mdx'), site.read('src/pages/tabs.mdx')]).toEqual([byHand, COMPOUND]);
});

test.each(PROCESSORS)(
  "a listed server island and a listed island in a loader's text work on demand, on %s",
  async (processor) => {
    const text = '<Cart />\n\n<Counter />';
    const page = `---\nimport { getEntry, render } from 'astro:content';\nconst { Content } = await render(await getEntry('cms', 'a'));\n---\n<html><head></head><body><Content /></body></html>`;
    const site = createSite({
      processor,
      integrations: 'auto, preact(), mdx()',
      options: `{ markdown: { loaders: true }, islands: { Cart: 'server:defer', Counter: 'client:media="print"' } }`,
      extra: `output: 'server', adapter: node({ mode: 'standalone' }), vite: { ssr: { noExternal: ['@astrojs/internal-helpers'] } }`,
      files: {
        ...components('src/components', 'Cart'),
        'src/components/Counter.tsx': COUNTER,
        'src/content.config.ts': `export const collections = { cms: { type: 'content_layer', loader: { name: 'cms', async load({ store, renderMarkdown }) {
        store.set({ id: 'a', data: {}, rendered: await renderMarkdown?.(${JSON.stringify(text)}) });
      } } } };`,
        'src/pages/a.mdx': text,
        'src/pages/b.md': text,
        'src/pages/cms.astro': page,
      },
    });
    await site.build();
    const server = await site.start();
    onTestFinished(server.stop);
    for (const path of ['/a', '/b', ...(hasAstro('5.9') ? ['/cms'] : [])]) {
      const shown = await server.get(path);
      expect([path, shown.rendered, (await server.island(shown)).rendered]).toEqual([path, [], ['Cart']]);
      expect(shown.html).toMatch(/<astro-island [^>]*client="media"[^>]*print/);
    }
  },
);
