import { describe, expect, onTestFinished, test } from 'vitest';
import { components, COUNTER } from '../../support/files.js';
import { ASTRO_MAJOR, hasAstro, PROCESSORS } from '../../support/host.js';
import { createSite, ourMessages } from '../../support/site.js';

const files = {
  ...components('src/components', 'Card Rule Diagram Late'),
  'src/pages/index.mdx': '<Card />\n\n---',
};
const options = `{ elements: { hr: 'Rule' }, fences: { mermaid: 'Diagram' }, directives: { late: 'Late' }, alerts: 'Card' }`;
const DIRECTIVE = { 'src/pages/directive.mdx': '::late{a=b}\n\n> [!NOTE]' };
const FENCE = { 'src/pages/fence.mdx': '```mermaid\na\n```' };

describe('a pipeline of its own', () => {
  const ownProcessor = {
    satteri: ['processor: satteri()', /`mdx\((\{ processor: satteri.*)\)`/],
    unified:
      ASTRO_MAJOR >= 7
        ? ['processor: unified()', /`mdx\((\{ processor: unified.*)\)`/]
        : ['extendMarkdownConfig: false', /`mdx\((\{ remarkPlugins.*)\)`/],
  };

  test.each(PROCESSORS)('stops the build on %s, and the line that it shows works', async (processor) => {
    const [own, line] = ownProcessor[processor];
    const site = createSite({
      processor,
      options,
      integrations: `auto, mdx({ ${own} })`,
      files: { ...files, ...FENCE, ...DIRECTIVE },
    });
    const { code, log } = await site.astro('build');
    expect(code).toBe(1);
    expect(log).toContain('MDX was given its own pipeline');

    site.configure({ integrations: `auto, mdx({ ${own}, optimize: true, ...${line.exec(log)[1]} })` });
    expect(ourMessages(await site.build())).toEqual([]);
    expect([site.page('').rendered, site.page('fence').rendered]).toEqual([['Card', 'Rule'], ['Diagram']]);
    expect(site.page('directive').rendered).toEqual(['Late', 'Card']);
  });

  test.runIf(hasAstro('7.2')).each([
    ['mdastPlugins', /not in Sätteri's `hastPlugins`.*hastPlugins: \[auto\.satteriPlugin\]/s],
    ['hastPlugins', /fence\.mdx +`fences` must run before.*mdastPlugins: \[auto\.satteriPlugin\]/s],
  ])("with our plugin in Sätteri's %s alone, says what is lost", async (list, message) => {
    const site = createSite({
      processor: 'satteri',
      options,
      integrations: `auto, mdx({ processor: satteri({ ${list}: [auto.satteriPlugin] }), optimize: true })`,
      files: { ...files, ...FENCE },
    });
    expect((await site.astro('build')).log).toMatch(message);
  });

  test('is named as the cause when an island fails first', async () => {
    const site = createSite({
      processor: 'unified',
      integrations: 'auto, preact(), mdx({ remarkPlugins: [], rehypePlugins: [] })',
      files: { 'src/components/counter.tsx': COUNTER, 'src/pages/index.mdx': '<Counter client:load />' },
    });
    expect((await site.astro('build')).log).toContain('MDX was given its own pipeline');
  });
});

describe('a list of its own', () => {
  test("mdx({ remarkPlugins }) works, also for a set's fences", async () => {
    const site = createSite({
      processor: 'unified',
      options,
      integrations: 'mdx({ remarkPlugins: [() => {}] }), auto',
      files: { ...files, ...FENCE, ...DIRECTIVE, 'src/pages/plain.md': FENCE['src/pages/fence.mdx'] },
    });
    expect(ourMessages(await site.build())).toEqual([]);
    expect(['', 'fence'].map((route) => site.page(route).rendered)).toEqual([['Card', 'Rule'], ['Diagram']]);
    expect(site.page('plain').html).toContain('<pre');
    expect(site.page('directive').rendered).toEqual(['Late', 'Card']);

    site.configure({
      options: `{ directives: { late: 'Late' }, sets: [{ files: 'src/**', fences: { mermaid: 'Diagram' } }] }`,
    });
    await site.build();
    expect(site.page('fence').rendered).toEqual(['Diagram']);
  });

  test('mdx({ rehypePlugins }) works, and sees their tags once our plugin follows them', async () => {
    const site = createSite({
      processor: 'unified',
      options,
      head: `const addTag = () => (root) => void root.children.push({ type: 'mdxJsxFlowElement', name: 'Late', attributes: [], children: [] });`,
      integrations: 'auto, mdx({ rehypePlugins: [() => {}], optimize: true })',
      files: { ...files, ...FENCE },
    });
    await site.build();
    expect([site.page('').rendered, site.page('fence').rendered]).toEqual([['Card', 'Rule'], ['Diagram']]);

    site.configure({ integrations: 'auto, mdx({ rehypePlugins: [addTag, auto.remarkPlugin] })' });
    await site.build();
    expect(site.page('').rendered).toEqual(['Card', 'Rule', 'Late']);
  });
});

test.runIf(ASTRO_MAJOR >= 7).each(PROCESSORS)('`--timings` changes nothing on %s', async (processor) => {
  const site = createSite({ processor, options, files: { ...files, ...FENCE } });
  expect(await site.astro('build', '--timings')).toMatchObject({ code: 0 });
  expect([site.page('').rendered, site.page('fence').rendered]).toEqual([['Card', 'Rule'], ['Diagram']]);
});

test.runIf(hasAstro('5.9')).each(PROCESSORS)(
  'the Node adapter serves a page and its server island on %s',
  async (processor) => {
    const site = createSite({
      processor,
      extra: `output: 'server', adapter: node({ mode: 'standalone' })`,
      files: { ...files, 'src/pages/index.mdx': '<Card /><Late server:defer />' },
    });
    await site.build();
    const server = await site.start();
    onTestFinished(server.stop);
    const page = await server.get('/');
    expect([page.rendered, (await server.island(page)).rendered]).toEqual([['Card'], ['Late']]);
  },
);
