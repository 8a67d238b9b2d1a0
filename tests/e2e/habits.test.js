import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { editModule } from '../../src/host/habits/markdown-module.ts';
import { deferEntries, readEntries } from '../../src/host/habits/content.ts';
import { collection, components, installed } from '../support/files.js';
import { PROCESSORS } from '../support/host.js';
import { createSite } from '../support/site.js';

// Each private habit of the hosts that we rely on, tried without our integration. When a new release of Astro
// breaks the package, the test that fails here names the habit, and the `habits.ts` files show where it is used.

const PROBE = `
import { resolve } from 'node:path';
const say = (...words) => console.log('habit:', ...words);
const vitePlugin = {
  name: 'probe',
  async configResolved(config) {
    const plugin = config.plugins.find(({ name }) => name.startsWith('@mdx-js/'));
    if (plugin) say('named');
    const hook = plugin.transform;
    const handler = async function (code, id) {
      const result = await (hook.handler ?? hook).call(this, code.replace('Before', 'Swapped'), id);
      if (result?.code.includes('MDXContent')) say('compiled');
      return result;
    };
    plugin.transform = hook.handler ? { ...hook, handler } : handler;
    const loadOf = (name) => config.plugins.find((other) => other.name === name).load;
    const markdown = loadOf('astro:markdown');
    const { code } = await (markdown.handler ?? markdown)(resolve('src/content/posts/b.md'));
    say('markdown plugin', JSON.stringify(code));
    if (config.plugins.some(({ name, transform }) => name === 'astro:server-islands' && transform)) say('server islands');
    const content = config.plugins.find(({ name }) => name === 'astro-content-virtual-mod-plugin');
    const load = content.load.handler ?? content.load;
    const spy = async function (id, ...rest) {
      const loaded = await load.call(this, id, ...rest);
      if (id === '\\0astro:data-layer-content' && loaded.code) say('data module', JSON.stringify(loaded.code));
      return loaded;
    };
    content.load = content.load.handler ? { ...content.load, handler: spy } : spy;
    say('disk', await config.createResolver({ isBuild: false })('plain', resolve('a.js'), false, true));
  },
  configureServer(server) {
    say(!server.httpServer ? 'passing server' : 'lasting server');
    server.middlewares.use('/announce', (_, response) => {
      server.watcher.emit('change', resolve('.astro/made-up'));
      response.end();
    });
  },
  hotUpdate: ({ file }) => void say('hot', file),
};
const first = { name: 'first', hooks: { 'astro:config:done': () => say('done first') } };
const probe = {
  name: 'probe',
  hooks: {
    'astro:config:setup': ({ config: { integrations }, updateConfig }) => {
      integrations.unshift(...integrations.splice(integrations.findIndex(({ name }) => name === 'probe'), 1));
      updateConfig({ vite: { plugins: [vitePlugin] } });
    },
    'astro:config:done': () => say('done probe'),
  },
};
const empty = { type: 'mdxTextExpression', value: '' };
const onTag = (node) => say('typed', node.name, node.data?._mdxExplicitJsx);
const satteriProbe = {
  name: 'probe',
  mdxJsxFlowElement: { filter: [], visit: onTag },
  element: { filter: ['hr'], visit: (node, context) => context.appendChild(node, empty) },
};
const unifiedProbe = () => (root) => {
  for (const node of root.children) {
    if (node.type === 'mdxJsxFlowElement') onTag(node);
    if (node.tagName === 'hr') node.children.push({ ...empty, data: { estree: { type: 'Program', sourceType: 'module', body: [] } } });
  }
};`;

describe.each(PROCESSORS)('the habits of the host, on %s', (processor) => {
  let site;
  let log;
  beforeAll(async () => {
    site = createSite({
      processor,
      head: PROBE,
      plugins: processor === 'satteri' ? 'hastPlugins: [satteriProbe]' : 'rehypePlugins: [unifiedProbe]',
      integrations: 'first, probe, mdx({ optimize: true })',
      files: {
        ...collection(),
        ...components('src', 'Rule Quote'),
        ...installed('plain', './main.js', { 'main.js': '' }, {}),
        'src/content/posts/a.mdx': 'Text',
        'src/content/posts/b.md': 'Words',
        'src/part.mdx': 'Before\n\n---\n\n> Static\n\n<aside />',
        'src/pages/index.astro': `---\nimport Part from '../part.mdx';\nimport hr from '../Rule.astro';\nimport blockquote from '../Quote.astro';\n---\n<Part components={{ hr, blockquote }} />`,
      },
    });
    log = await site.build();
  });

  test("MDX plugin's name", () => expect(log).toMatch(/habit: named.*habit: compiled/s));
  test('late hooks', () => expect(site.page('').text).toContain('Swapped'));
  test('disk resolver', () => expect(log).toMatch(/habit: disk .*node_modules\/plain\/main\.js/));
  test('live list', () => expect(log).toMatch(/habit: done probe\s+habit: done first/));
  test('typed-tag mark', () => expect(log).toContain('habit: typed aside true'));
  test('empty expression', () => expect(site.page('').rendered).toEqual(['Rule']));
  const said = (habit) => JSON.parse(log.match(new RegExp(`(?<=habit: ${habit} ).*`, 'g')).at(-1));
  test('Markdown plugin and module', () => {
    const swaps = { compiled: 'COMPILED', rendered: 'RENDERED', clean: String, keepsLayout: true };
    expect(editModule(said('markdown plugin'), swaps)).toMatch(/renderComponent.*Words.*COMPILED.*RENDERED/s);
  });
  test('data module', () =>
    expect(readEntries(said('data module'))).toMatchObject([
      { filePath: 'src/content/posts/b.md', body: 'Words' },
    ]));
  test('deferred entries', () => {
    const [id] = /astro:content-layer-deferred-module[^"']*/.exec(site.read('.astro/content-modules.mjs'));
    expect(deferEntries('export default []', [{ index: 0, filePath: 'src/content/posts/a.mdx' }])).toContain(
      id,
    );
  });
  test('server islands', () => expect(log).toContain('habit: server islands'));
  test('passing servers', () => expect([...new Set(log.match(/\w+(?= server$)/gm))]).toEqual(['passing']));

  test.runIf(processor === PROCESSORS[0])('made-up change', async () => {
    const server = await site.dev();
    onTestFinished(server.stop);
    expect(server.log()).toContain('habit: lasting server');
    await server.page('announce');
    await expect.poll(server.log).toMatch(/habit: hot .*made-up/);
  });
});
