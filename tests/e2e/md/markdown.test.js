import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  collection,
  component,
  components,
  COUNTER,
  echo,
  layout,
  PNG,
  withLayout,
} from '../../support/files.js';
import { hasAstro, PROCESSORS } from '../../support/host.js';
import { gives, only, sharedBuild } from '../../support/shared-build.js';
import { createSite, ourMessages } from '../../support/site.js';

const FILES = {
  ...collection(),
  ...components('src/components', 'Item Layout'),
  'src/components/Callout.astro': echo('Callout'),
  'src/components/Link.astro': echo('Link', 'a'),
  'src/components/Card.astro': '<article><header><slot name="top" /></header><slot /></article>',
};
const PLAIN =
  '# A:b\n\n{roughly} 3 < 4, Array<Item>, <link> <https://a.example> `<Callout>` \\<Callout>\n\n<!-- <Callout> -->\n\n```html\n<Callout>\n```\n\n    a <Callout />\n\n<Unheard>';

describe.each(PROCESSORS)('components in .md, on %s', (processor) => {
  const build = sharedBuild({
    processor,
    integrations: 'auto, preact()',
    options: `{ markdown: true, fences: { mermaid: 'Callout' }, sets: [{ files: '**/elements*', elements: { a: 'Link', h2: 'Callout', img: 'Callout' } }] }`,
    files: {
      ...FILES,
      'src/components/Counter.tsx': COUNTER,
      'src/components/Browser.tsx': `${COUNTER.replace('export function Counter', 'export default function')}\ndocument.title;`,
      'src/components/kit/index.ts': `export { default as Part } from '../Item.astro';`,
      'src/content/posts/a.png': PNG,
      'src/Main.astro': layout(
        `import Mine from './components/Item.astro';\nexport const components = { Mine };`,
      ).replace('<slot />', '<main><slot /></main>'),
      'src/pages/dir/_autoimports.ts': `export { default as Near } from '@/components/Item.astro';`,
      'src/parts/a.md': '# Head <Item />\n\n<Callout>Text</Callout>\n\n```mermaid\na < b\n```',
      'src/pages/feed.astro': `---
        import { getEntry } from 'astro:content';
        import { compiledContent, getHeadings } from '../parts/a.md';
        const entry = await getEntry('posts', 'tags');
        ---\n<pre set:html={JSON.stringify([await compiledContent(), getHeadings(), entry.rendered.html, (await getEntry('posts', 'plain')).deferredRender])} />`.replace(
        /^ +/gm,
        '',
      ),
    },
  });
  let count = 0;
  const page = (title, source, check, at = `src/pages/${++count}.md`) => build.page(title, source, check, at);
  const entry = (title, source, check, name) => page(title, source, check, `src/content/posts/${name}.md`);

  page(
    'props keep their case, and children are Markdown',
    'Prices {roughly}.\n\n<Callout toneOfVoice="a &amp; {b}" n=1 open>\n\nStill **Markdown**.\n\n</Callout>',
    gives('<p>Prices {roughly}.</p><section><p>Still<strong>Markdown</strong>.</p></section>', {
      toneOfVoice: 'a & {b}',
      n: '1',
      open: true,
    }),
  );
  page(
    'also with no blank lines, and indented',
    '<Callout\n  a="1">\n    <Callout>\n        *a*\n    </Callout>\n</Callout>',
    gives('<section><section><p><em>a</em></p></section></section>', { a: '1' }, {}),
  );
  page('a name that is an HTML block too', '<Link to="/">https://a.example</Link> *b*', ({ shape }) =>
    expect(shape).toMatch(/^<p><a>.*example.*<\/a><em>b<\/em><\/p>$/),
  );
  page(
    'a tag alone in its paragraph leaves it',
    '<Callout>*a*</Callout>',
    gives('<section><em>a</em></section>', {}),
  );
  page(
    'a pair may cross paragraphs',
    '<Callout>a\n\n- b</Callout>\n\nc',
    gives('<section><p>a</p><ul><li>b</li></ul></section><p>c</p>', {}),
  );
  page(
    'or stand in raw HTML',
    '<div>\n<Callout>a</Callout>\n</div>',
    gives('<div><section>a</section></div>', {}),
  );
  page(
    'named slots',
    '<Card>\n\n<b slot="top">*a*</b>\n\nb\n\n<Fragment slot="top">c</Fragment>\n<Item slot="top" />\n\n</Card>',
    gives('<article><header><b><em>a</em></b>c<i></i></header><p>b</p></article>'),
  );
  page(
    "a kit's member, and a name that Astro's module has too",
    withLayout('@/Main.astro', '<Kit.Part /> <Layout /> <Mine />'),
    ({ rendered, shape }) =>
      expect([rendered, shape]).toEqual([['Item', 'Layout', 'Item'], '<main><i></i><i></i><i></i></main>']),
  );
  page(
    'a byte-order mark and CRLF',
    '\uFEFF<Callout>\r\n*a*\r\n</Callout>\r\n',
    gives('<section><p><em>a</em></p></section>', {}),
  );
  page('a directory file', '<Near />', only('Item'), 'src/pages/dir/a.md');
  page(
    'a fence',
    '```mermaid x\na < `b`\n```',
    gives('<section></section>', { code: 'a < `b`', lang: 'mermaid', meta: 'x' }),
  );
  page('islands', '<Counter client:idle />\n\n<Browser client:only="preact" />', ({ html }) =>
    expect(html.match(/(?<=component-url="\/_astro\/)\w+/g)).toEqual(['Counter', 'Browser']),
  );
  page(
    'what an author types is no marker and no code',
    '<Callout a="`${1}`\\" />\n\n' +
      `<!--auto-import:${btoa('{"name":"Callout","props":{"b":1}}')}--> ⸢0123456789abx0⸣ unescapeHTML(html()) $& <!--/auto-import-->`,
    ({ props, html }) =>
      expect([props, html]).toEqual([
        [{ a: '`${1}`\\' }],
        expect.stringMatching(/<!-- auto-import:\S+--> ⸢0123456789abx0⸣ unescapeHTML\(html\(\)\) \$&/),
      ]),
  );
  test('prose gets no warning', () => expect(ourMessages(build.log)).toEqual([]));

  entry(
    'an entry has its own CSS and headings, and no layout',
    withLayout('post', '## One\n\n<Callout>\n\n![a](./a.png)\n\n</Callout>'),
    ({ html, styled }) =>
      expect([styled, html]).toEqual([
        ['Callout'],
        expect.stringMatching(/<h2 id="one">.*<img [^>]*src="\/_astro\/a\.[^"]*webp".*<nav>one/s),
      ]),
    'tags',
  );
  entry(
    'elements get their final attributes',
    '## One [a](/b?c&d "e")\n\n![f](./a.png)',
    ({ props, shape }) => {
      expect(props).toMatchObject([
        { id: 'one-a' },
        { href: '/b?c&d', title: 'e' },
        { alt: 'f', src: { src: expect.stringContaining('/_astro/a.'), width: 1 } },
      ]);
      expect(shape).toContain('<section>One<a>a</a></section><p><section></section></p>');
    },
    'elements',
  );
  entry('an entry that uses nothing has no CSS', PLAIN, only(), 'plain');

  test('compiledContent() and the stored HTML have the children, and the headings have no marker', () => {
    const [compiled, headings, stored, isDeferred] = JSON.parse(
      /<pre>(.*)<\/pre>$/s.exec(build.site.page('feed').html.trim())[1],
    );
    expect(compiled).toMatch(/^<h1 id="head-?">Head ?<\/h1>\s*Text\s*<pre><code>a (?:&lt;|&#x3C;) b/);
    expect(headings).toEqual([
      { depth: 1, slug: expect.stringMatching(/^head-?$/), text: expect.stringMatching(/^Head ?$/) },
    ]);
    expect(stored.replace(/<!--.*?-->/g, '')).toMatch(/^<h2 id="one">One<\/h2>\s*<p><img [^>]*><\/p>\s*$/);
    expect(isDeferred).toBe(null);
  });

  test('a second build sees components come and go, and a plain document is as it is without us', async () => {
    const files = {
      ...FILES,
      'src/content/posts/late.md': '<Late />',
      'src/content/posts/plain.md': PLAIN,
      'src/pages/plain.md': PLAIN,
    };
    const site = createSite({ processor, integrations: '', shikiLimit: '0', files });
    const plain = () => ['plain', 'posts/plain'].map((route) => site.page(route).html);
    const viteWarnings = (log) => log.match(/\[WARN\] \[vite\].*/g);
    const without = viteWarnings(await site.build());
    const before = plain();

    site.write({ 'src/components/Late.astro': component('Late') });
    site.configure({ integrations: 'auto', options: '{ markdown: true }' });
    expect(viteWarnings(await site.build())).toEqual(without);
    expect([plain(), site.page('posts/late').rendered]).toEqual([before, ['Late']]);

    rmSync(join(site.root, 'src/components/Late.astro'));
    expect(await site.astro('build')).toMatchObject({
      code: 1,
      log: expect.stringContaining('Nothing supplies <Late>'),
    });
  });

  test('on demand, with a server island', async () => {
    const site = createSite({
      processor,
      integrations: 'auto',
      options: '{ markdown: true }',
      extra: `output: 'server', adapter: node({ mode: 'standalone' }), vite: { ssr: { noExternal: ['@astrojs/internal-helpers'] } }`,
      files: {
        ...FILES,
        'src/content/posts/a.md': '<Callout />\n\n<Item server:defer />',
        'src/pages/posts/[...id].astro': `---\nimport { getEntry, render } from 'astro:content';\nconst { Content } = await render(await getEntry('posts', Astro.params.id));\n---\n<html><head></head><body><Content /></body></html>`,
      },
    });
    await site.build();
    const server = await site.start();
    onTestFinished(server.stop);
    const post = await server.get('/posts/a');
    expect([post.rendered, (await server.island(post)).rendered]).toEqual([['Callout'], ['Item']]);
  });

  describe('in the dev server', () => {
    let site;
    let server;
    const shows = (route, ...labels) =>
      expect.poll(async () => (await server.page(route)).rendered).toEqual(labels);
    beforeAll(async () => {
      site = createSite({
        processor,
        integrations: 'auto',
        options: `{ markdown: true, directives: { note: 'Note' } }`,
        files: {
          ...FILES,
          ...components('src/components', 'Note'),
          'src/content/posts/a.md': 'Plain',
          'src/content/posts/late.md': '<Late />',
          'src/pages/late.md': '<Late />',
        },
      });
      server = await site.dev();
    });
    afterAll(() => server?.stop());

    test('an entry may gain its first tag, change, and lose its last', async () => {
      await expect.poll(async () => (await server.page('posts/a')).text).toContain('Plain');
      site.write({ 'src/content/posts/a.md': '<Item />' });
      await shows('posts/a', 'Item');
      expect((await server.page('posts/a')).styled).toContain('Item');
      site.write({ 'src/content/posts/a.md': '::note' });
      await shows('posts/a', 'Note');
      site.write({ 'src/content/posts/a.md': 'Plain again' });
      await expect.poll(async () => (await server.page('posts/a')).text).toContain('Plain again');
      expect(server.log()).not.toContain('Error');
    });

    // The first releases of Astro 5 cannot be made to render an entry again.
    test.runIf(hasAstro('5.9'))('a component may come after its tag, and go again', async () => {
      await Promise.all([shows('late'), shows('posts/late')]);
      site.write({ 'src/components/Late.astro': component('Late') });
      await Promise.all([shows('late', 'Late'), shows('posts/late', 'Late')]);
      rmSync(join(site.root, 'src/components/Late.astro'));
      for (const route of ['late', 'posts/late']) {
        await expect.poll(async () => (await server.page(route)).status).toBe(500);
      }
    });
  });
});
