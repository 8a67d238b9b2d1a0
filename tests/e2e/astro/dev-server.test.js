import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import {
  barrel,
  collection,
  component,
  components,
  exportAs,
  layout,
  withLayout,
  writeFiles,
} from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { createSite, ourMessages } from '../../support/site.js';

const TYPES = '.astro/integrations/astro-mdx-auto-import/types.d.ts';
const mapOf = (name, file) => `import ${name} from '${file}';\nexport const components = { ${name} };`;
const SPY = `const spy = {
  name: 'spy',
  configureServer: ({ httpServer }) => void httpServer?.once('listening', () => console.log('spy: listening')),
  transform: (_, id) => void (id.endsWith('.mdx') && console.log('spy: compiled', id.split('/').pop())),
};`;

describe.each(PROCESSORS)('the dev server on %s', (processor) => {
  let site;
  let server;
  let outside;
  const path = (file) => join(site.root, file);
  const shows = (route, ...labels) =>
    expect.poll(async () => (await server.page(route)).rendered).toEqual(labels);
  const fails = (route) => expect.poll(async () => (await server.page(route)).status).toBe(500);
  const times = (event) => server.log().split(`spy: ${event}`).length - 1;

  async function start() {
    site = createSite({
      processor,
      head: SPY,
      extra: 'vite: { plugins: [spy] }',
      files: {
        ...collection(),
        ...components('src/lib', 'One Two'),
        ...components('src/components', 'Steady Mover'),
        'src/ui/index.ts': `export * from './inner';`,
        'src/ui/inner.ts': exportAs('Card', '../lib/One.astro'),
        'src/layouts/Main.astro': layout(mapOf('Button', '../lib/One.astro')),
        'src/pages/card.mdx': '<Card />',
        'src/content/posts/card.mdx': '<Card />',
        'src/content/posts/fresh.mdx': '<Fresh />',
        'src/pages/steady.mdx': '<Steady />',
        'src/pages/fresh.mdx': '<Fresh />',
        'src/pages/mover.mdx': '<Mover />',
        'src/pages/listed.mdx': '<Listed />',
        'src/pages/far.mdx': '<Far />',
        'src/pages/button.mdx': withLayout('@/layouts/Main.astro', '<Button />'),
        'src/pages/dir/steady.mdx': '<Steady />',
      },
    });
    outside = `${site.root}-outside`;
    writeFiles(outside, { ...components('.', 'Far Farther'), 'index.ts': barrel('Far') });
    site.configure({
      options: `{ imports: ['./src/components/**', './src/Listed.astro', { '@/ui': '*', ${JSON.stringify(outside)}: '*' }] }`,
    });
    server = await site.dev();
  }
  beforeAll(start);
  // A test that fails leaves the site in any state, so the next one gets a new site and a new server.
  let isSpoilt = false;
  beforeEach(async ({ onTestFailed }) => {
    onTestFailed(() => void (isSpoilt = true));
    if (!isSpoilt) return;
    isSpoilt = false;
    await server.stop();
    await start();
    site.write({ 'src/Listed.astro': component('Listed') });
  });
  afterAll(() => server?.stop());

  test('a listed file that is missing is logged, and making it mends the page', async () => {
    await expect.poll(server.log).toMatch(/imports\[1\] +Cannot find '\.\/src\/Listed\.astro'/);
    await fails('listed');
    site.write({ 'src/Listed.astro': component('Listed') });
    await shows('listed', 'Listed');
  });

  test('an edit deep in a barrel reaches pages and entries, and only those that use it', async () => {
    await Promise.all([shows('card', 'One'), shows('posts/card', 'One'), shows('steady', 'Steady')]);
    const before = times('compiled steady.mdx');
    site.write({ 'src/ui/inner.ts': exportAs('Card', '../lib/Two.astro') });
    await Promise.all([shows('card', 'Two'), shows('posts/card', 'Two'), shows('steady', 'Steady')]);
    expect([(await server.page('card')).styled, (await server.page('posts/card')).styled]).toEqual([
      ['Two'],
      ['Two'],
    ]);
    expect([before, times('compiled steady.mdx')]).toEqual([1, 1]);
  });

  test('a half-written barrel fails the page, and saving it whole mends it', async () => {
    site.write({ 'src/ui/inner.ts': '\nexport { default as Card } fr' });
    await fails('card');
    await expect.poll(server.log).toMatch(/src\/ui\/inner\.ts:2:\d+ +This file does not parse/);
    site.write({ 'src/ui/inner.ts': exportAs('Card', '../lib/One.astro') });
    await shows('card', 'One');
  });

  test('a barrel outside the root is watched too', async () => {
    await shows('far', 'Far');
    writeFiles(outside, { 'index.ts': exportAs('Far', './Farther.astro') });
    await shows('far', 'Farther');
  });

  test('the tag may come first and the file afterwards', async () => {
    await fails('fresh');
    await server.page('posts/fresh').catch(() => {});
    await expect
      .poll(() => ourMessages(server.log()).join())
      .toMatch(/fresh\.mdx:1:1 +Nothing supplies <Fresh>/);
    site.write({ 'src/components/Fresh.astro': component('Fresh') });
    await Promise.all([shows('fresh', 'Fresh'), shows('posts/fresh', 'Fresh')]);
    await expect.poll(() => site.read(TYPES)).toContain('Fresh:');
  });

  test('a component may be moved, renamed and deleted', async () => {
    await shows('mover', 'Mover');
    mkdirSync(path('src/components/deep'));
    renameSync(path('src/components/Mover.astro'), path('src/components/deep/Mover.astro'));
    await expect.poll(() => site.read(TYPES)).toContain('deep/Mover.astro');
    await shows('mover', 'Mover');
    renameSync(path('src/components/deep/Mover.astro'), path('src/components/deep/Other.astro'));
    await fails('mover');
    renameSync(path('src/components/deep/Other.astro'), path('src/components/Mover.astro'));
    await shows('mover', 'Mover');
    rmSync(path('src/components/Mover.astro'));
    await fails('mover');
  });

  test("an edit to a layout's `components` shows", async () => {
    await shows('button', 'One');
    site.write({ 'src/layouts/Main.astro': layout(mapOf('Button', '../lib/Two.astro')) });
    await shows('button', 'Two');
  });

  test('a directory file may be added, edited, broken and deleted', async () => {
    const file = 'src/pages/dir/_autoimports.ts';
    await shows('dir/steady', 'Steady');
    site.write({ [file]: mapOf('Steady', '@/lib/One.astro') });
    await shows('dir/steady', 'One');
    site.write({ [file]: mapOf('Steady', '@/lib/Two.astro') });
    await shows('dir/steady', 'Two');
    site.write({ [file]: 'export default { Steady' });
    await fails('dir/steady');
    rmSync(path(file));
    await shows('dir/steady', 'Steady');
  });

  test('after a restart, a barrel is still followed', async () => {
    site.write({ 'astro.config.mjs': `${site.read('astro.config.mjs')}\n// Saved again` });
    // No request until then: the old server would answer it, and Astro 7 hangs if it closes while it loads an entry.
    await expect.poll(() => times('listening')).toBeGreaterThan(1);
    await Promise.all([shows('card', 'One'), shows('posts/card', 'One')]);
    site.write({
      ...components('src/lib', 'Three'),
      'src/ui/inner.ts': exportAs('Card', '@/lib/Three.astro'),
    });
    await Promise.all([shows('card', 'Three'), shows('posts/card', 'Three')]);
    site.write({
      'src/ui/inner.ts': `export * from './other';`,
      'src/ui/other.ts': exportAs('Card', '@/lib/One.astro'),
    });
    await shows('card', 'One');
  });

  test('the command line works beside it', async () => {
    expect(await site.cli('check', 'src/pages/card.mdx')).toMatchObject({ code: 0 });
    await shows('card', 'One');
    expect(server.isRunning()).toBe(true);
  });
});
