import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  barrel,
  collection,
  component,
  components,
  echo,
  exportAs,
  PNG,
  STARLIGHT_CONTENT,
  WIDE_PNG,
} from '../../support/files.js';
import { ASTRO_MAJOR, hasAstro, isInstalled, PROCESSORS } from '../../support/host.js';
import { createSite, ourMessages } from '../../support/site.js';

// A `.md` entry stays the entry that Astro stored, whichever loader made it.

/** Renders `<Content />` inside a component of its own, from where styles must still reach the head. */
const ROUTE = {
  'src/Body.astro': `---
import { render } from 'astro:content';
import Stress from './Stress.astro';
const { Content, remarkPluginFrontmatter: { date } } = await render(Astro.props.entry);
---
<Content components={Astro.props.entry.id === 'passed' ? { em: Stress, Figure: Stress } : undefined} />{date instanceof Date && <time />}`,
  'src/Stress.astro': '<u><slot /></u>',
  'src/pages/[collection]/[...id].astro': `---
import { getCollection } from 'astro:content';
import Body from '../../Body.astro';
export async function getStaticPaths() {
  const all = await Promise.all(['posts', 'custom'].map((name) => getCollection(name)));
  return all.flat().map((entry) => ({ params: { collection: entry.collection, id: entry.id }, props: { entry } }));
}
---
<html><head></head><body><Body {...Astro.props} /></body></html>`,
};

const LOADERS = `import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { defineCollection } from 'astro:content';
import { glob } from 'astro/loaders';
async function load({ store, renderMarkdown }) {
  if (!renderMarkdown) return;
  const add = async (id, text, { filePath, isNamed, edit = String } = {}) => {
    const rendered = await renderMarkdown(text, isNamed ? { fileURL: pathToFileURL(filePath) } : undefined);
    store.set({ id, data: {}, body: text, filePath, rendered: { ...rendered, html: edit(rendered.html) } });
    return rendered.html;
  };
  const filePath = 'src/notes/long.md';
  const [start, end] = readFileSync(filePath, 'utf8').split('<!-- more -->');
  await add('public', start, { filePath, isNamed: true });
  await add('second', end, { filePath });
  const whole = await add('edited', start + '<!-- more -->' + end, { filePath, edit: (html) => html.replace('Secret', 'Edited') });
  await add('cms', '<Item>a</Item> <Callout>b</Callout> [c](/d)');
  // These texts are a part of long.md too, which has nothing to do with them.
  await add('lookalike', '<Private>Secret</Private>');
  await add('near', '<Near />', { filePath: 'src/notes/near/b.md' });
  const script = '<!--auto-import:' + btoa('{"name":"script","props":{}}') + '-->run()<!--/auto-import-->';
  store.set({ id: 'imitation', data: {}, rendered: { html: whole + script } });
}
export const collections = {
  posts: defineCollection({ loader: glob({ pattern: '**/*.md', base: './src/content/posts' }) }),
  custom: defineCollection({ loader: { name: 'custom', load } }),
};`;

const FILES = {
  ...ROUTE,
  ...components('src/components', 'Item Callout Private'),
  'src/components/Link.astro': component('Link'),
  'src/content.config.ts': LOADERS,
  'src/pages/single.astro': `---\nimport { getEntry } from 'astro:content';\nimport Body from '../Body.astro';\n---\n<Body entry={await getEntry('posts', 'dated')} />`,
  'src/notes/long.md': '<Callout>Open</Callout>\n\n<!-- more -->\n\n<Private>Secret</Private>\n\n`<Near />`',
  'src/notes/near/b.md': '<Near />',
  'src/notes/near/_autoimports.ts': exportAs('Near', '../../components/Item.astro'),
  'src/content/posts/old-logo.png': PNG,
  'src/content/posts/logo.png': WIDE_PNG,
  'src/content/posts/logos.md': '<Item />\n\n![](./old-logo.png)\n\n![](./logo.png)\n\n![](/a.png?b&c)',
  'src/content/posts/dated.md': '---\ndate: 2024-01-02\n---\n\n<Item />',
  'src/content/posts/passed.md': '*a* <em>b</em> <Figure>c</Figure>',
  'src/content/posts/order.md': '<Private /> <Item /> <Callout />',
  'src/content/posts/near.md': '<Item a={b()} />',
  ...(hasAstro('7.5') && { 'src/content/posts/c# 100%.md': '---\nslug: sharp\n---\n\n<Item />' }),
};
const OPTIONS = `{ markdown: { loaders: ['Item'] }, provided: ['Figure'], elements: { a: 'Link' } }`;
const COUNTERS = {
  satteri: `mdastPlugins: [{ name: 'count', image: () => console.log('plugin ran') }]`,
  unified: `remarkPlugins: [() => (_, file) => void (file.path?.endsWith('logos.md') && console.log('plugin ran'))]`,
};

describe.each(PROCESSORS)('stored entries, on %s', (processor) => {
  let site;
  let log;
  const shown = (route) => {
    const { rendered, styled, text } = site.page(route);
    return { rendered, styled, text };
  };
  const warningsIn = (text) => ourMessages(text).map((line) => line.replace(/^\S+ /, ''));
  beforeAll(async () => {
    site = createSite({
      processor,
      integrations: 'auto',
      options: OPTIONS,
      plugins: COUNTERS[processor],
      files: FILES,
    });
    log = await site.build();
  });

  test('each picture is its own, and a date is a date', () => {
    expect(site.page('posts/logos').html.match(/(?<=<img [^>]*src=")[^.]+/g)).toEqual([
      '/_astro/old-logo',
      '/_astro/logo',
      '/a',
    ]);
    expect(site.page('posts/dated').shape).toBe('<i></i><time></time>');
  });
  test.runIf(hasAstro('7.5'))('a file may have any name', () =>
    expect(site.page('posts/sharp').rendered).toEqual(['Item']),
  );
  test('an entry from `getEntry` renders, and Astro logs no error', () => {
    expect(site.page('single').rendered).toEqual(['Item']);
    expect(log).not.toContain('[ERROR]');
  });
  test('styles are in the head, in the order of first use', () => {
    expect(
      site
        .page('posts/order')
        .html.split('</head>')[0]
        .match(/(?<=--from-)\w+/g),
    ).toEqual(['Private', 'Item', 'Callout']);
  });
  test('a `components` prop gives elements and provided names, and typed HTML is left alone', () => {
    expect(site.page('posts/passed').html).toContain('<u>a</u> <em>b</em> <u>c</u>');
  });

  describe.runIf(hasAstro('5.9'))("a loader's entry", () => {
    test('has just the part that the loader rendered', () => {
      expect(shown('custom/public')).toEqual({ rendered: ['Callout'], styled: ['Callout'], text: 'Open' });
      expect(shown('custom/second')).toEqual({
        rendered: ['Private'],
        styled: ['Private'],
        text: expect.stringMatching(/^Secret/),
      });
    });
    test('goes by its own `filePath`, whichever other file has the same text', () => {
      expect(shown('custom/near').rendered).toEqual(['Item']);
      expect(site.page('custom/lookalike').html).toMatch(/<private>Secret/i);
    });
    test('keeps the edits to its HTML', () => {
      expect(shown('custom/edited')).toMatchObject({
        rendered: ['Callout', 'Private'],
        text: expect.stringMatching(/Open ?Edited/),
      });
    });
    test('has only the listed components if it has no file, whatever its HTML imitates', () => {
      expect(shown('custom/cms')).toEqual({ rendered: ['Item'], styled: ['Item'], text: 'a b c' });
      expect(shown('custom/imitation').rendered).toEqual([]);
      expect(site.page('custom/imitation').html).not.toContain('<script>run');
    });
    test('is known to the command line', async () => {
      expect((await site.cli('list', 'custom:cms')).stdout).toMatch(/^Item .*used$/m);
      expect(JSON.parse((await site.cli('check', '--json')).stdout).warnings).toContainEqual(
        expect.objectContaining({
          file: 'custom:imitation',
          message: expect.stringContaining('<Private> is not given'),
        }),
      );
    });
  });

  test.runIf(hasAstro('5.9'))(
    'a warm build runs no plugin and warns alike, also with a component that no entry mentions',
    async () => {
      site.write({
        'src/components/Unrelated.astro': component('Unrelated'),
        'src/_autoimports.ts': exportAs('Callout', './components/Unrelated.astro'),
      });
      const warm = await site.build();
      expect([log.includes('plugin ran'), warm.includes('plugin ran')]).toEqual([true, false]);
      expect(site.page('posts/order').rendered).toEqual(['Private', 'Item', 'Unrelated']);
      expect(warningsIn(log).join()).toMatch(/near\.md:1:1 .*it needs MDX/);
      expect(warningsIn(warm).toSorted()).toEqual(warningsIn(log).toSorted());
    },
  );

  test.runIf(hasAstro('5.9') && processor === PROCESSORS[0])(
    'without the package, the store has nothing of ours',
    async () => {
      site.configure({ integrations: '' });
      await site.build();
      expect(site.page('posts/dated').html).toMatch(/<body><item/i);
    },
  );
});

test('a warm build follows a document that was renamed and not edited', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    options: '{ markdown: true }',
    files: {
      ...collection(),
      ...components('src/components', 'Item'),
      'src/content/posts/to-md.mdx': '<Item />',
      'src/content/posts/to-mdx.md': '<Item />',
      'src/content/posts/plain.md': '{1 + 1}',
      'src/content/posts/moved.md': '<Item />',
    },
  });
  await site.build();
  const path = (name) => join(site.root, 'src/content/posts', name);
  mkdirSync(path('moved'));
  renameSync(path('to-md.mdx'), path('to-md.md'));
  renameSync(path('to-mdx.md'), path('to-mdx.mdx'));
  renameSync(path('plain.md'), path('plain.mdx'));
  renameSync(path('moved.md'), path('moved/index.md'));
  expect(ourMessages(await site.build())).toEqual([]);
  for (const id of ['to-md', 'to-mdx', 'moved']) {
    expect(site.page(`posts/${id}`)).toMatchObject({ rendered: ['Item'], styled: ['Item'] });
  }
  expect(site.page('posts/plain').text).toBe('2');
});

test('in the dev server, styles reach the head, a component may move, and a picture may come and go', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: 'auto',
    options: `{ markdown: true, images: true }`,
    files: {
      ...ROUTE,
      'src/content.config.ts': LOADERS.replace('if (!renderMarkdown) return;', 'return;'),
      'src/components/Item.astro': component('Item'),
      'src/components/Figure.astro': echo('Figure'),
      'src/content/posts/a.md': '<Item />',
      'src/content/posts/b.md': '<Figure src="./b.png" />',
    },
  });
  const server = await site.dev();
  onTestFinished(server.stop);
  const headOf = async (route) => (await server.page(route)).html.split('</head>')[0];
  await expect.poll(async () => (await server.page('posts/a')).status).toBe(200);
  expect(await headOf('posts/a')).toContain('--from-Item');

  site.write({ 'src/components/deep/Item.astro': component('Moved') });
  rmSync(join(site.root, 'src/components/Item.astro'));
  await expect.poll(() => headOf('posts/a')).toContain('--from-Moved');
  site.write({ 'src/components/deep/Item.astro': component('Edited') });
  await expect.poll(() => headOf('posts/a')).toContain('--from-Edited');

  const picture = () =>
    server.page('posts/b').then(
      ({ props }) => props[0]?.src.width,
      () => undefined,
    );
  await picture();
  await expect.poll(server.log).toMatch(/b\.md:1:14 +Cannot find the picture/);
  site.write({ 'src/content/posts/b.png': PNG });
  await expect.poll(picture).toBe(1);
  site.write({ 'src/content/posts/b.png': WIDE_PNG });
  await expect.poll(picture).toBe(2);
  rmSync(join(site.root, 'src/content/posts/b.png'));
  await expect.poll(picture).toBe(undefined);
});

test('a `client:only` island never runs on the server, and its styles go where they go in MDX', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: 'auto, mdx(), preact()',
    options: '{ markdown: true }',
    files: {
      ...collection(),
      'src/components/Only.jsx': `import './only.css';\ndocument.title;\nexport default () => <b />;`,
      'src/components/only.css': 'b { --from-Only: 1; }',
      'src/content/posts/a.md': '<Only client:only="preact" />',
      'src/content/posts/b.md': 'Plain',
      'src/components/Hand.jsx': `import './hand.css';\nexport default () => <u />;`,
      'src/components/hand.css': 'u { --from-Hand: 1; }',
      'src/content/posts/c.mdx': `import Hand from '../../components/Hand.jsx';\n\n<Hand client:only="preact" />`,
    },
  });
  await site.build();
  expect(site.page('posts/a').styled).toContain('Only');
  // Before 7.5, Astro gives them to every page of the route.
  const { styled } = site.page('posts/b');
  expect(styled).toEqual(styled.includes('Hand') && !hasAstro('7.5') ? ['Hand', 'Only'] : []);
  const server = await site.dev();
  onTestFinished(server.stop);
  await expect.poll(async () => (await server.page('posts/a')).html).toContain('<astro-island');
});

test.runIf(ASTRO_MAJOR === 5)(
  "a collection with no loader has components in Astro 5's `entry.render()`",
  async () => {
    const site = createSite({
      processor: 'unified',
      integrations: 'auto',
      options: '{ markdown: true }',
      files: {
        ...components('src/components', 'Item'),
        'src/content/config.ts': `import { defineCollection } from 'astro:content';\nexport const collections = { posts: defineCollection({ type: 'content' }) };`,
        'src/content/posts/a.md': '<Item />',
        'src/pages/index.astro': `---\nimport { getCollection } from 'astro:content';\nconst { Content } = await (await getCollection('posts'))[0].render();\n---\n<html><head></head><Content /></html>`,
      },
    });
    await site.build();
    expect(site.page('')).toMatchObject({ rendered: ['Item'], styled: ['Item'] });
  },
);

// Up to 7.2.2 a chunked store has another form.
test.runIf(hasAstro('7.1') && !hasAstro('7.5'))('a chunked store has components', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: 'auto',
    options: '{ markdown: true }',
    extra: `experimental: { collectionStorage: 'chunked' }`,
    files: { ...collection(), ...components('src/components', 'Item'), 'src/content/posts/a.md': '<Item />' },
  });
  await site.build();
  expect(site.page('posts/a')).toMatchObject({ rendered: ['Item'], styled: ['Item'] });
});

test.runIf(hasAstro('7.5'))(
  'a chunked store and an incremental build follow an edit to a component',
  async () => {
    const files = collection();
    const route = 'src/pages/posts/[...id].astro';
    const site = createSite({
      processor: PROCESSORS[0],
      integrations: 'auto',
      options: `{ markdown: true, imports: [{ './src/ui': '*' }] }`,
      extra: `experimental: { incrementalBuild: true, collectionStorage: { type: 'chunked', chunkSize: 100 } }`,
      files: {
        ...files,
        ...components('src/ui', 'Item'),
        'src/ui/index.ts': barrel('Item'),
        [route]: files[route].replace('props: { post }', 'cacheKey: post.digest, $&'),
        'src/content/posts/a.md': '<Item />',
      },
    });
    await site.build();
    site.write({ 'src/ui/Item.astro': component('Edited') });
    await site.build();
    expect(site.page('posts/a')).toMatchObject({ rendered: ['Edited'], styled: ['Edited'] });
  },
);

test.runIf(isInstalled('@astrojs/starlight') && hasAstro('5.9'))(
  "a linked folder keeps Starlight's asides, and a title its text",
  async () => {
    const site = createSite({
      processor: PROCESSORS[0],
      options: '{ markdown: true }',
      integrations: `auto, starlight({ title: 'Docs', pagefind: false, disable404Route: true })`,
      files: {
        ...STARLIGHT_CONTENT,
        ...components('src/components', 'Badge'),
        'src/content/docs/index.md': '---\ntitle: Home\n---',
        'shared/a.md': '---\ntitle: A\n---\n\n:::note[Hi <Badge />]\nText\n:::',
      },
    });
    symlinkSync(join(site.root, 'shared'), join(site.root, 'src/content/docs/linked'), 'junction');
    await site.build();
    expect(site.page('linked/a')).toMatchObject({
      rendered: ['Badge'],
      html: expect.stringMatching(/<aside aria-label="Hi ?" class="starlight-aside starlight-aside--note"/),
    });
  },
);

test.runIf(hasAstro('7.5'))('a collection may be kept by a storage driver', async () => {
  const files = collection();
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: 'auto',
    options: '{ markdown: true }',
    extra: 'experimental: { collectionStorageDrivers: true }',
    files: {
      ...files,
      ...components('src/components', 'Item'),
      'src/content.config.ts': files['src/content.config.ts'].replace(
        'loader:',
        `storage: { entrypoint: new URL('../driver.js', import.meta.url) }, $&`,
      ),
      'src/content/posts/a.md': '<Item />',
      'driver.js': `import { readFileSync, writeFileSync } from 'node:fs';
        const read = () => JSON.parse(readFileSync('posts.json', 'utf8'));
        export default () => ({
          openWriter: () => ({ write: (_, entries) => writeFileSync('posts.json', JSON.stringify(entries)), commit() {} }),
          openReader: () => ({ entries: read, get: (_, id) => read().find((entry) => entry.id === id) }),
        });`,
    },
  });
  await site.build();
  expect(site.read('posts.json')).toContain('a.md');
  expect(site.page('posts/a')).toMatchObject({ rendered: ['Item'], styled: ['Item'] });
});
