import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { readMarkdownModule } from '../../src/md/vite/markdown-module.ts';
import { readStore } from '../../src/md/loaders/content-store.ts';
import { localImages } from '../../src/runtime/page/images.ts';
import { collection, components, installed, PNG } from '../support/files.js';
import { hasAstro, PROCESSORS } from '../support/host.js';
import { createSite } from '../support/site.js';

// Each internal of Astro and its tools that we rely on, tried without our integration. When a new release of Astro
// breaks the package, the test that fails here names it, and docs/architecture.md says where it is used.

const PROBE = `
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
const say = (...words) => console.log('probe:', ...words);
const vitePlugin = {
  name: 'probe',
  async configResolved(config) {
    const plugin = config.plugins.find(({ name }) => name.startsWith('@mdx-js/'));
    if (plugin) say('named');
    const hook = plugin.transform;
    const handler = async function (code, id) {
      const result = await (hook.handler ?? hook).call(this, code.replace('Before', 'Swapped'), id);
      if (result?.code.includes('MDXContent')) say('compiled');
      if (/function _createMdxContent\\(.*function _missingMdxReference\\(/s.test(result?.code)) say('compiled names');
      return result;
    };
    plugin.transform = hook.handler ? { ...hook, handler } : handler;
    const loadOf = (name) => config.plugins.find((other) => other.name === name).load;
    const markdown = loadOf('astro:markdown');
    const { code } = await (markdown.handler ?? markdown)(resolve('src/content/posts/b.md'));
    say('markdown plugin', JSON.stringify(code));
    say('disk', await config.createResolver({ isBuild: false })('plain', resolve('a.js'), false, true));
  },
  async buildStart() {
    if (this.environment.config.consumer !== 'server' || this.environment.mode !== 'build') return;
    const idOf = async (specifier, importer) => (await this.resolve(specifier, resolve(importer))).id;
    say('content module', JSON.stringify(await idOf('astro:content', 'src/a.js')));
  },
  configureServer(server) {
    say(!server.httpServer ? 'temporary server' : 'lasting server');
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
    'astro:config:done': ({ config }) => {
      say('done probe');
      config.probeKey = readFileSync('key.txt', 'utf8');
    },
  },
};
const empty = { type: 'mdxTextExpression', value: '' };
const onTag = (node) => say('typed', node.name, node.data?._mdxExplicitJsx);
const satteriProbe = {
  name: 'probe',
  mdxJsxFlowElement: { filter: [], visit: onTag },
  element: { filter: ['hr'], visit: (node, context) => context.appendChild(node, empty) },
};
const bagProbe = { name: 'bag', paragraph: (_, { data }) => void (data.astro.frontmatter.own = 'seen') };
const bagCheck = { name: 'bag', hooks: { 'astro:config:done': async ({ config: { markdown: { processor } } }) => {
  if (processor?.name !== 'satteri') return;
  const frontmatter = {};
  await (await processor.createRenderer({ syntaxHighlight: false })).render('a', { frontmatter });
  say('frontmatter bag', frontmatter.own);
} } };
function stepsProbe() {
  for (const step of ['parse', 'run', 'stringify']) {
    const original = this[step].bind(this);
    this[step] = (...args) => (args.some((file) => file?.path?.endsWith('b.md')) && say('step', step), original(...args));
  }
}
const unifiedProbe = () => (root) => {
  for (const node of root.children) {
    if (node.type === 'mdxJsxFlowElement') onTag(node);
    if (node.tagName === 'hr') node.children.push({ ...empty, data: { estree: { type: 'Program', sourceType: 'module', body: [] } } });
  }
};`;

describe.each(PROCESSORS)('the internals of the host, on %s', (processor) => {
  let site;
  let log;
  beforeAll(async () => {
    site = createSite({
      processor,
      head: PROBE,
      plugins:
        processor === 'satteri'
          ? 'mdastPlugins: [bagProbe], hastPlugins: [satteriProbe]'
          : 'remarkPlugins: [stepsProbe], rehypePlugins: [unifiedProbe]',
      integrations: 'first, probe, bagCheck, mdx({ optimize: true })',
      files: {
        ...collection(),
        ...components('src', 'Rule Quote Styled'),
        ...installed('plain', './main.js', { 'main.js': '' }, {}),
        'src/content/posts/a.mdx': 'Text',
        'src/content/posts/b.md': 'Words ![](./c.png)',
        'src/content/posts/c.png': PNG,
        'key.txt': 'one',
        'src/styled.js': `export { default } from './Styled.astro';`,
        'src/pages/propagated.astro': `---\nconst { default: module } = await import('../styled.js?astroPropagatedAssets');\n---\n{JSON.stringify([module.collectedStyles, module.collectedLinks, typeof (await module.getMod()).default])}`,
        'src/part.mdx': 'Before\n\n---\n\n> Static\n\n<aside />\n\n{false && <Unknown />}',
        'src/pages/index.astro': `---\nimport Part from '../part.mdx';\nimport hr from '../Rule.astro';\nimport blockquote from '../Quote.astro';\n---\n<Part components={{ hr, blockquote, Unknown: 'b' }} />`,
      },
    });
    log = await site.build();
  });

  test("MDX plugin's name", () => expect(log).toMatch(/probe: named.*probe: compiled/s));
  test('late hooks', () => expect(site.page('').text).toContain('Swapped'));
  test('disk resolver', () => expect(log).toMatch(/probe: disk .*node_modules\/plain\/main\.js/));
  test('live list', () => expect(log).toMatch(/probe: done probe\s+probe: done first/));
  test('typed-tag mark', () => expect(log).toContain('probe: typed aside true'));
  test('empty expression', () => expect(site.page('').rendered).toEqual(['Rule']));
  const said = (label) => JSON.parse(log.match(new RegExp(`(?<=probe: ${label} ).*`, 'g')).at(-1));
  test('compiled names', () => expect(log).toContain('probe: compiled names'));
  test('Markdown module', () => {
    const module = readMarkdownModule(said('markdown plugin'));
    expect(module.html).toContain('<p>Words');
    expect(module.edit('PLAIN', 'MARKED', () => 'RENDERED')).toMatch(
      /renderComponent.*PLAIN.*MARKED.*RENDERED/s,
    );
  });
  const stored = () => readStore(`${site.root}/node_modules/.astro`, false);
  test('content store', () =>
    expect(stored()).toMatchObject([{ collection: 'posts', id: 'b', filePath: 'src/content/posts/b.md' }]));
  test('image attribute', () => expect(localImages(stored()[0].content)).toEqual(['./c.png']));
  test('content module', () => expect(said('content module')).toBe('\0astro:content'));
  test('propagated assets', () => {
    expect(site.page('propagated')).toMatchObject({
      text: expect.stringMatching(/--from-Styled.*\[\].*function/),
    });
    expect(site.page('propagated').html).not.toContain('<style');
  });
  test.runIf(processor === 'unified')('three steps', () =>
    expect(log).toMatch(/step parse.*step run.*step stringify/s),
  );
  test.runIf(processor === 'satteri')('frontmatter bag', () =>
    expect(log).toContain('probe: frontmatter bag seen'),
  );
  test('temporary servers', () =>
    expect([...new Set(log.match(/\w+(?= server$)/gm))]).toEqual(['temporary']));

  test.runIf(processor === PROCESSORS[0] && hasAstro('5.9'))('config digest', async () => {
    site.write({ 'key.txt': 'two' });
    expect((await site.astro('sync')).log).toContain('Clearing content store');
  });

  test.runIf(processor === PROCESSORS[0])('made-up change', async () => {
    const server = await site.dev();
    onTestFinished(server.stop);
    expect(server.log()).toContain('probe: lasting server');
    await server.page('announce');
    await expect.poll(server.log).toMatch(/probe: hot .*made-up/);
  });
});
