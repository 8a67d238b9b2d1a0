import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { collection, components, writeFiles } from '../support/files.js';
import { serve, succeed } from '../support/processes.js';
import { readPage } from '../support/site.js';
import { PROCESSOR_CONFIG, thirdPartySite } from '../support/third-party.js';

const CLOUDFLARE = `cloudflare({ inspectorPort: false, remoteBindings: false, persistState: false, imageService: 'passthrough' })`;
/** No metrics, and no look-up of the request's location. */
const OFFLINE = {
  WRANGLER_SEND_METRICS: 'false',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  CLOUDFLARE_CF_FETCH_ENABLED: 'false',
};

let root;
let writeSite;
let astro;
beforeAll(async () => {
  ({ root, astro, write: writeSite } = await thirdPartySite());
}, 900_000);

test.each(Object.keys(PROCESSOR_CONFIG))(
  "an icon of lucide-react follows the site's provider, on %s",
  async (processor) => {
    writeSite(
      `import react from '@astrojs/react';
    export default { ${PROCESSOR_CONFIG[processor]} integrations: [react(), mdx(), autoImport({ imports: ['./src/Red.jsx', { 'lucide-react': '*' }] })] };`,
      {
        'src/Red.jsx': `import { LucideProvider } from 'lucide-react';
        export default ({ icon: Icon }) => <LucideProvider color="red"><Icon /></LucideProvider>;`,
        'src/pages/index.mdx': '<Red icon={Camera} />',
      },
    );
    await succeed(astro, ['build'], { cwd: root });
    expect(readFileSync(join(root, 'dist/index.html'), 'utf8')).toContain('stroke="red"');
    const { stdout } = await succeed(
      join(root, 'node_modules/.bin/astro-mdx-auto-import'),
      ['list', 'src/pages/index.mdx'],
      { cwd: root },
    );
    expect(stdout).toMatch(/^Camera .*'lucide-react' has several builds/m);
  },
);

test.each(Object.keys(PROCESSOR_CONFIG))(
  'with the Cloudflare adapter, one more icon just shows, on %s',
  async (processor) => {
    writeSite(
      `import cloudflare from '@astrojs/cloudflare';
    export default { ${PROCESSOR_CONFIG[processor]} output: 'server', devToolbar: { enabled: false },
      adapter: ${CLOUDFLARE},
      integrations: [mdx(), autoImport({ imports: [{ '@lucide/astro': '*' }] })] };`,
      { 'src/pages/index.mdx': '<Camera />' },
    );
    const server = await serve(root, (port) => ({
      args: [astro, 'dev', '--host', '127.0.0.1', '--port', port],
      env: OFFLINE,
    }));
    onTestFinished(server.stop);
    const statuses = new Set();
    const get = async () => {
      const response = await fetch(server.url);
      statuses.add(response.status);
      return response.text();
    };
    await expect.poll(get).toContain('lucide-camera');
    statuses.clear();
    const seen = server.log().length;

    writeFiles(root, { 'src/pages/index.mdx': '<Camera /> <Anchor />' });
    await expect.poll(get).toContain('lucide-anchor');
    expect([...statuses]).toEqual([200]);
    expect(server.log().slice(seen)).not.toMatch(/optimized/);
  },
);

test('built for Cloudflare, a .md entry has its component, prerendered and on demand', async () => {
  const files = collection();
  const route = files['src/pages/posts/[...id].astro'];
  writeSite(
    `import cloudflare from '@astrojs/cloudflare';
    export default { build: { inlineStylesheets: 'always' }, adapter: ${CLOUDFLARE}, integrations: [autoImport({ markdown: true })] };`,
    {
      ...files,
      ...components('src/components', 'Note Other'),
      'src/content/posts/a.md': '<Note>Text</Note>',
      'src/content/posts/b.md': '<Other />',
      'src/pages/live.astro': route
        .replace(/export async function[^]*?\n\}/, 'export const prerender = false;')
        .replace('Astro.props.post', `(await getCollection('posts')).find(({ id }) => id === 'a')`),
    },
  );
  await succeed(astro, ['build'], { cwd: root, env: OFFLINE });
  const server = await serve(root, (port) => ({
    args: [astro, 'preview', '--host', '127.0.0.1', '--port', port],
    env: OFFLINE,
  }));
  onTestFinished(server.stop);
  for (const path of ['/posts/a/', '/live']) {
    expect(readPage(await (await fetch(server.url + path)).text())).toMatchObject({
      rendered: ['Note'],
      styled: ['Note'],
    });
  }
});
