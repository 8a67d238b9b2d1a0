import { describe, expect, test } from 'vitest';
import { components, installed } from '../support/files.js';
import { ASTRO_MAJOR, binOf, isInstalled, PROCESSORS } from '../support/host.js';
import { run } from '../support/processes.js';
import { sharedBuild } from '../support/shared-build.js';
import { createSite } from '../support/site.js';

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
