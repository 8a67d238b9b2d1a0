import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import {
  barrel,
  collection,
  component,
  components,
  exportAs,
  PNG,
  STARLIGHT_CONTENT,
  writeFiles,
} from '../support/files.js';
import { examples, filesIn, optionsIn } from '../support/manual.js';
import { run, serve, succeed } from '../support/processes.js';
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
    const optimizations = () => server.log().match(/.*optimized.*/g);
    const before = optimizations();

    writeFiles(root, { 'src/pages/index.mdx': '<Camera /> <Anchor />' });
    await expect.poll(get).toContain('lucide-anchor');
    expect([...statuses]).toEqual([200]);
    expect(optimizations()).toEqual(before);
  },
);

test('built for Cloudflare, a .md entry and a string have their component, prerendered and on demand', async () => {
  const files = collection();
  const withText = (prerender) => `---
import { Markdown } from 'astro-mdx-auto-import/components';
export const prerender = ${prerender};
---
<html><head></head><body><Markdown content={'<Note title="&copy;">Text</Note>\\n\\n~~~js\\nlet a;\\n~~~'} /></body></html>`;
  const route = files['src/pages/posts/[...id].astro'];
  writeSite(
    `import cloudflare from '@astrojs/cloudflare';
    export default { build: { inlineStylesheets: 'always' }, adapter: ${CLOUDFLARE}, integrations: [autoImport({ markdown: { loaders: ['Note', 'Other'] } })] };`,
    {
      ...files,
      ...components('src/components', 'Note Other'),
      'src/content/posts/a.md': '<Note>Text</Note>',
      'src/content/posts/b.md': '<Other />',
      'src/pages/text.astro': withText(true),
      'src/pages/live-text.astro': withText(false),
      'src/pages/live.astro': route
        .replace(/export async function[^]*?\n\}/, 'export const prerender = false;')
        .replace('Astro.props.post', `(await getCollection('posts')).find(({ id }) => id === 'a')`),
    },
  );
  await succeed(astro, ['build'], { cwd: root, env: OFFLINE });
  for (const command of ['preview', 'dev']) {
    const server = await serve(root, (port) => ({
      args: [astro, command, '--host', '127.0.0.1', '--port', port],
      env: OFFLINE,
    }));
    onTestFinished(server.stop);
    for (const path of ['/posts/a/', '/live', '/text/', '/live-text']) {
      const page = async () => readPage(await (await fetch(server.url + path)).text());
      const html = expect.stringContaining(path.includes('text') ? 'astro-code' : 'Text');
      await expect.poll(page).toMatchObject({ rendered: ['Note'], styled: ['Note'], html });
    }
    await server.stop();
  }
});

const read = (path) => readFileSync(join(root, path), 'utf8');

test('the recipe for astro-embed gives a page only the embed that it uses', async () => {
  const [text] = examples('docs/recipes.md', 'md', 'Embeds');
  writeSite(
    `export default { build: { inlineStylesheets: 'always' }, integrations: [mdx(), autoImport(${optionsIn(examples('docs/recipes.md', 'js', 'Embeds')[0])})] };`,
    { ...components('src/components', 'Note'), 'src/pages/a.md': text, 'src/pages/b.mdx': text },
  );
  await succeed(astro, ['build'], { cwd: root });
  for (const html of ['a', 'b'].map((name) => read(`dist/${name}/index.html`))) {
    expect(html).toMatch(/<lite-youtube[^>]* videoid="TtRtkTzHVBU"/);
    expect(html).not.toContain('vimeo');
  }
});

test('the recipe for starlight-llms-txt serves what the components show', async () => {
  const page = (title) => `---\ntitle: ${title}\n---\n\n<Price plan="${title}" />`;
  writeSite('', {});
  writeFiles(root, {
    ...filesIn('docs/recipes.md', 'Markdown for'),
    ...STARLIGHT_CONTENT,
    'src/components/Price.astro':
      '<p>The plan {Astro.props.plan} is <b>free</b>.</p><style>b { color: red }</style>',
    'src/content/docs/a.md': page('A'),
    'src/content/docs/b.mdx': page('B'),
  });
  await succeed(astro, ['build'], { cwd: root });
  expect(read('dist/llms-full.txt')).toMatch(/plan A is \*\*free\*\*[^]*plan B is \*\*free\*\*/);
  expect(read('dist/llms-full.txt')).not.toMatch(/auto-import|color|<Price/);
});

test('with our compilers, Knip reports what it reports with hand-written imports', async () => {
  const shared = {
    ...collection(),
    ...components('src/components', 'Live Dead Link Tip InMarkdown'),
    ...components('src/ui', 'Used Spare'),
    ...components('src/blog', 'Byline Idle'),
    'src/ui/index.ts': barrel('Used Spare'),
    'src/near/Near.astro': component('Near'),
    'src/content/posts/_autoimports.ts': exportAs('Near', '../../near/Near.astro'),
    'src/content/posts/dot.png': PNG,
    'src/content/posts/plain.md': 'No components.',
  };
  const knip = async (...flags) => {
    const { stdout } = await run(join(root, 'node_modules/.bin/knip'), ['--reporter', 'json', ...flags], {
      cwd: root,
    });
    // The packed package is not in package.json.
    return JSON.parse(stdout)
      .issues.flatMap(({ file, ...kinds }) =>
        Object.entries(kinds).flatMap(([kind, items]) => items.map(({ name }) => `${kind} ${file} ${name}`)),
      )
      .filter((line) => !line.endsWith(' astro-mdx-auto-import'))
      .toSorted((a, b) => a.localeCompare(b));
  };
  const config = `export default { integrations: [mdx(), autoImport({
    markdown: true, images: true, elements: { a: 'Link' }, directives: { tip: 'Tip' },
    imports: ['./src/components/*', { './src/ui': '*' }, { '@lucide/astro': { prefix: 'Icon' } }],
    sets: [{ files: 'src/content/posts', imports: ['./src/blog/*'] }] })] };`;
  const own = (names, folder) =>
    names
      .split(' ')
      .map((name) => `import ${name} from '../../${folder}/${name}.astro';\n`)
      .join('');
  onTestFinished(() => rmSync(join(root, 'knip.config.js'), { force: true }));

  writeSite(config, {
    ...shared,
    'knip.config.js': 'export default {};',
    'src/content/posts/a.mdx': `${own('Live Link Tip InMarkdown', 'components')}${own('Byline', 'blog')}import { Used } from '../../ui';
import { Near } from './_autoimports.ts';\nimport { Camera } from '@lucide/astro';\nimport dot from './dot.png';`,
  });
  const byHand = await knip();
  const inProduction = await knip('--production');
  expect(byHand.join('\n')).toMatch(/Spare[^]*Idle[^]*Dead/);

  writeSite(config, {
    ...shared,
    'src/content/posts/a.mdx':
      '<Live src="./dot.png" /> <Used /> <Near /> <IconCamera /> [a](/b)\n\n:::tip\n:::',
    'src/content/posts/b.md': '<InMarkdown /> <Byline />',
  });
  expect((await knip()).join('\n')).toMatch(/@lucide\/astro[^]*Live\.astro/);
  writeFiles(root, filesIn('docs/recipes.md', 'Knip'));
  expect(await knip('--cache')).toEqual(byHand);
  expect(await knip('--production')).toEqual(inProduction);
  writeFiles(root, { 'src/content/posts/b.md': '<Byline />' });
  expect((await knip('--cache')).join()).toContain('InMarkdown.astro');

  writeFiles(root, {
    'src/content/posts/b.md': '<InMarkdown /> <Byline />',
    'knip.config.js': `import { compilers } from 'astro-mdx-auto-import/knip';\nexport default { compilers };`,
  });
  expect(await knip()).toEqual(byHand);
});
