import { beforeAll, describe, expect, test } from 'vitest';
import { readMarkdownModule } from '../../../src/md/vite/read-markdown-module.ts';
import { localImages } from '../../../src/runtime/page/images.ts';
import { collection, components, PNG } from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { createSite } from '../../support/site.js';

// Each internal of Astro and its tools that we rely on, tried without our integration. When a new release of Astro
// breaks the package, the test that fails here names it, and docs/architecture.md says where it is used.

const PROBE = `
import { resolve } from 'node:path';
const say = (...words) => console.log('probe:', ...words);
const vitePlugin = {
  name: 'probe',
  transform: { order: 'pre', handler: (code, id) => void (id.endsWith('page.md') && say('markdown module', JSON.stringify(code))) },
  async buildStart() {
    if (this.environment.config.consumer !== 'server' || this.environment.mode !== 'build') return;
    const idOf = async (specifier, importer) => (await this.resolve(specifier, resolve(importer))).id;
    say('content module', JSON.stringify(await idOf('astro:content', 'src/a.js')));
  },
};
const probe = { name: 'probe', hooks: { 'astro:config:setup': ({ updateConfig }) => void updateConfig({ vite: { plugins: [vitePlugin] } }) } };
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

describe.each(PROCESSORS)('the internals of the host, on %s', (processor) => {
  let site;
  let log;
  beforeAll(async () => {
    site = createSite({
      processor,
      head: PROBE,
      plugins: processor === 'satteri' ? 'hastPlugins: [satteriProbe]' : 'rehypePlugins: [unifiedProbe]',
      integrations: 'probe, mdx({ optimize: true })',
      files: {
        ...collection(),
        ...components('src', 'Rule Quote Styled'),
        'src/content/posts/a.mdx': 'Text',
        'src/pages/page.md': 'Words ![](../c.png)',
        'src/c.png': PNG,
        'src/styled.js': `export { default } from './Styled.astro';`,
        'src/pages/propagated.astro': `---\nconst { default: module } = await import('../styled.js?astroPropagatedAssets');\n---\n{JSON.stringify([module.collectedStyles, module.collectedLinks, typeof (await module.getMod()).default])}`,
        'src/part.mdx': 'Before\n\n---\n\n> Static\n\n<aside />\n\n{false && <Unknown />}',
        'src/pages/index.astro': `---\nimport Part from '../part.mdx';\nimport hr from '../Rule.astro';\nimport blockquote from '../Quote.astro';\n---\n<Part components={{ hr, blockquote, Unknown: 'b' }} />`,
      },
    });
    log = await site.build();
  });

  test('typed-tag mark', () => expect(log).toContain('probe: typed aside true'));
  test('empty expression', () => expect(site.page('').rendered).toEqual(['Rule']));
  const said = (label) => JSON.parse(log.match(new RegExp(`(?<=probe: ${label} ).*`, 'g')).at(-1));
  test('Markdown module', () => {
    const module = readMarkdownModule(said('markdown module'));
    expect(module.html).toContain('<p>Words');
    expect(module.edit('PLAIN', 'MARKED', () => 'RENDERED')).toMatch(
      /renderComponent.*PLAIN.*MARKED.*RENDERED/s,
    );
  });
  test('getHeadings', () => expect(said('markdown module')).toMatch(/^\s*export function getHeadings\(/m));
  test('image attribute', () =>
    expect(localImages(readMarkdownModule(said('markdown module')).html)).toEqual(['../c.png']));
  test('content module', () => expect(said('content module')).toBe('\0astro:content'));
  test('propagated assets', () => {
    expect(site.page('propagated')).toMatchObject({
      text: expect.stringMatching(/--from-Styled.*\[\].*function/),
    });
    expect(site.page('propagated').html).not.toContain('<style');
  });
});
