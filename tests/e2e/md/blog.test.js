import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { collection, component, components, echo, PNG, post } from '../../support/files.js';
import { hasAstro, isInstalled, PROCESSORS } from '../../support/host.js';
import { filesIn } from '../../support/manual.js';
import { createSite, ourMessages } from '../../support/site.js';

// What a site that is written in `.md` needs around its pages.

describe.each(PROCESSORS)('on %s', (processor) => {
  test.runIf(isInstalled('sanitize-html') && isInstalled('@astrojs/rss'))(
    'a blog has look-ups, downloads and a feed',
    async () => {
      const body = `## One\n\n<Echo price={frontmatter.price} headings={getHeadings()} file="./spec.pdf" />\n\n[Next](../next/) ![Dot](./dot.png)\n\n<Fold client:load>Folded <Fold client:load>prose</Fold> here</Fold>\n\n<Video url="https://example.com/v" />\n\n<Script />`;
      const site = createSite({
        processor,
        integrations: 'auto, mdx(), preact()',
        options: `{ markdown: true, images: { files: true } }`,
        extra: `site: 'https://blog.example'`,
        files: {
          ...collection(),
          ...filesIn('docs/recipes.md', 'A feed with'),
          'src/components/Echo.astro': echo('Echo'),
          'src/components/Fold.jsx':
            'export default ({ children }) => <div><button>Open</button>{children}</div>;',
          'src/components/Script.astro': `<b>bold</b><script>console.log('run')</script>`,
          'src/content/posts/dot.png': PNG,
          'src/content/posts/spec.pdf': '%PDF',
          'src/content/posts/a.md': post('A', body),
          'src/content/posts/b.mdx': post('B', body),
        },
      });
      expect(ourMessages(await site.build())).toEqual([]);
      for (const id of ['a', 'b']) {
        const [{ file, ...props }] = site.page(`posts/${id}`).props;
        expect(props).toEqual({ price: 9, headings: [{ depth: 2, slug: 'one', text: 'One' }] });
        expect(site.read(`dist${file}`)).toBe('%PDF');
      }
      const items = site
        .read('dist/rss.xml')
        .replaceAll('&lt;', '<')
        .replaceAll('&gt;', '>')
        .replaceAll('&quot;', '"')
        .split('<item>')
        .slice(1);
      expect(items).toHaveLength(2);
      for (const item of items) {
        expect(item).toContain('<a href="https://blog.example/posts/next/">Next</a>');
        expect(item).toMatch(
          /<img[^>]* src="https:\/\/blog.example\/_astro\/dot\.[^]*Folded[^]*prose[^]*here[^]*Watch the video[^]*<b>bold/,
        );
        expect(item).not.toMatch(/<script|<style|astro-island|console\.log|--from|Open/);
      }
    },
  );
});

test.runIf(hasAstro('5.9'))('in dev, a new component makes no loader run again', async () => {
  const files = collection();
  const site = createSite({
    processor: PROCESSORS[0],
    options: '{ markdown: { loaders: true } }',
    files: {
      ...files,
      ...components('src/components', 'Old'),
      'src/content.config.ts': files['src/content.config.ts'].replace(
        '{ posts:',
        `{ cms: defineCollection({ loader: { name: 'cms', async load({ store, meta }) {
          console.log('CMS asked, token', meta.get('token'));
          meta.set('token', 'kept');
          store.set({ id: 'a', data: {} });
        } } }), posts:`,
      ),
      'src/content/posts/a.md': '<Late />\n\n<Old />',
    },
  });
  const server = await site.dev();
  onTestFinished(server.stop);
  const rendered = async () => (await server.page('posts/a')).rendered;
  const messages = async () => (await rendered(), server.log());
  await expect.poll(messages).toContain('Nothing supplies <Late>');
  site.write({ 'src/components/Late.astro': component('Late') });
  await expect.poll(rendered).toEqual(['Late', 'Old']);
  renameSync(join(site.root, 'src/components/Old.astro'), join(site.root, 'src/components/New.astro'));
  await expect.poll(messages).toContain('Nothing supplies <Old>');
  expect(server.log().match(/CMS asked.*/g)).toEqual(['CMS asked, token undefined']);
});

test.runIf(hasAstro('7')).each(PROCESSORS)(
  'in a container, an entry has no styles in either format, on %s',
  async (processor) => {
    const site = createSite({
      processor,
      options: '{ markdown: true }',
      files: {
        ...collection(),
        ...components('src/components', 'Note'),
        'src/content/posts/a.md': '<Note>Text</Note>',
        'src/content/posts/b.mdx': '<Note>Text</Note>',
        'src/pages/all.json.js': `import renderer from '@astrojs/mdx/server.js';
        import { experimental_AstroContainer as Container } from 'astro/container';
        import { getCollection, render } from 'astro:content';
        export async function GET() {
          const container = await Container.create();
          container.addServerRenderer({ renderer });
          const htmlOf = async (post) => (await container.renderToString((await render(post)).Content)).trim();
          return Response.json(await Promise.all((await getCollection('posts')).map(htmlOf)));
        }`,
      },
    });
    await site.build();
    const html = expect.stringMatching(/^<i data-from="Note"[^>]*>Text<\/i>$/);
    expect(JSON.parse(site.read('dist/all.json'))).toEqual([html, html]);
  },
);
