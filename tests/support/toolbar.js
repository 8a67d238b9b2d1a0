import { expect, onTestFinished } from 'vitest';

/** Connects to a dev server as the toolbar app does. Gives a function that asks for the documents of a page. */
export async function connectToolbar(url) {
  const token = /wsToken = "(.*)"/.exec(await (await fetch(`${url}/@vite/client`)).text())?.[1];
  const socket = new WebSocket(`${url.replace('http', 'ws')}/?token=${token}`, 'vite-hmr');
  onTestFinished(() => socket.close());
  const answers = new Map();
  socket.addEventListener('message', ({ data }) => {
    const message = JSON.parse(data);
    if (message.event === 'astro-mdx-auto-import:answer') answers.set(message.data.id, message.data.value);
  });
  await new Promise((resolve) => socket.addEventListener('open', resolve));

  return async (page) => {
    const data = { id: String(answers.size), topic: 'documents', page };
    socket.send(JSON.stringify({ type: 'custom', event: 'astro-mdx-auto-import:ask', data }));
    await expect.poll(() => answers.has(data.id)).toBe(true);
    return answers.get(data.id);
  };
}
