import { afterAll, beforeAll, expect, test } from 'vitest';
import { collection, components } from '../../support/files.js';
import { hasAstro, PROCESSORS } from '../../support/host.js';
import { createSite } from '../../support/site.js';
import { connectToolbar } from '../../support/toolbar.js';

const CMS = `cms: defineCollection({ loader: { name: 'cms', async load({ store, renderMarkdown }) {
  store.set({ id: 'one', data: {}, rendered: await renderMarkdown?.('<Note />') });
} } }),`;
const PART = `---\nimport Content from '../part.mdx';\n---\n`;

let site;
let server;
beforeAll(async () => {
  const files = collection();
  site = createSite({
    processor: PROCESSORS[0],
    toolbar: true,
    dependencies: ['@lucide/astro'],
    options: `{ markdown: { loaders: true }, imports: ['./src/components/*', { '@lucide/astro': ['Camera'] }] }`,
    files: {
      ...files,
      ...components('src/components', 'Note'),
      'src/content.config.ts': files['src/content.config.ts'].replace('posts:', `${CMS} $&`),
      'src/content/posts/a.mdx': '<Note /> <Camera />',
      'src/content/posts/b.md': 'Plain',
      'src/pages/c.md': '<Note />',
      'src/part.mdx': '<Note />',
      'src/pages/part.astro': `${PART}<Content />`,
      'src/pages/cms.astro': `---\nimport { getEntry, render } from 'astro:content';\nconst { Content } = await render(await getEntry('cms', 'one'));\n---\n<Content />`,
    },
  });
  server = await site.dev();
});
afterAll(() => server?.stop());

async function documentsOf(route) {
  const ask = await connectToolbar(server.url);
  await expect.poll(async () => (await server.page(route)).status).toBe(200);
  return ask(`/${route}`);
}

test.each([
  ['posts/b', 'src/content/posts/b.md', []],
  ['c', 'src/pages/c.md', [{ label: 'Note' }]],
  [
    'posts/a',
    'src/content/posts/a.mdx',
    [
      { source: '@lucide/astro/icons/camera', file: expect.stringMatching(/src\/icons\/camera\.ts$/) },
      { label: 'Note', source: 'src/components/Note.astro' },
    ],
  ],
  ...(hasAstro('5.9') ? [['cms', 'cms:one', [{ label: 'Note' }]]] : []),
])('the toolbar is told that /%s has %s', async (route, file, items) => {
  expect(await documentsOf(route)).toMatchObject([{ file, items }]);
});

test('it is told of no file that it names', async () => {
  const ask = await connectToolbar(server.url);
  expect(await ask(`${site.root}/src/pages/c.md`)).toEqual([]);
});

test('a document that has left the page is no longer listed', async () => {
  expect(await documentsOf('part')).toMatchObject([{ file: 'src/part.mdx' }]);
  site.write({ 'src/pages/part.astro': `${PART}Gone` });
  await expect.poll(async () => (await server.page('part')).text).toBe('Gone');
  expect(await documentsOf('part')).toEqual([]);
});
