import { expect, onTestFinished, test } from 'vitest';
import { collection, components } from '../support/files.js';
import { PROCESSORS } from '../support/host.js';
import { createSite } from '../support/site.js';

test("the dev server tells the toolbar each page's documents, and of no other file", async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    toolbar: true,
    options: '{ markdown: true }',
    files: {
      ...collection(),
      ...components('src/components', 'Note'),
      'src/content/posts/a.mdx': '<Note />',
      'src/content/posts/b.md': 'Plain',
      'src/pages/c.md': '<Note />',
    },
  });
  const server = await site.dev();
  onTestFinished(server.stop);
  const token = /wsToken = "(.*)"/.exec((await server.page('@vite/client')).html)?.[1];
  const socket = new WebSocket(`${server.url.replace('http', 'ws')}/?token=${token}`, 'vite-hmr');
  onTestFinished(() => socket.close());
  const answers = {};
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    if (message.event === 'astro-mdx-auto-import:answer') answers[message.data.id] = message.data.value;
  };
  await new Promise((resolve) => (socket.onopen = resolve));

  for (const page of ['/posts/a', '/posts/b', '/c', `${site.root}/src/pages/c.md`]) {
    if (!page.includes('src')) {
      await expect.poll(async () => (await server.page(page.slice(1))).status).toBe(200);
    }
    socket.send(
      JSON.stringify({
        type: 'custom',
        event: 'astro-mdx-auto-import:ask',
        data: { id: page, topic: 'documents', page },
      }),
    );
  }
  await expect
    .poll(() => answers)
    .toMatchObject({
      '/posts/a': [
        { file: 'src/content/posts/a.mdx', items: [{ label: 'Note', source: 'src/components/Note.astro' }] },
      ],
      '/posts/b': [{ file: 'src/content/posts/b.md', items: [] }],
      '/c': [{ file: 'src/pages/c.md', items: [{ label: 'Note' }] }],
      [`${site.root}/src/pages/c.md`]: [],
    });
});
