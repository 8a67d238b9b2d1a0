import { once } from 'node:events';
import { globSync } from 'tinyglobby';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { collection, component, components, COUNTER, echo, installed } from '../../support/files.js';
import { hasAstro, PROCESSORS } from '../../support/host.js';
import { examples, filesIn, optionsIn } from '../../support/manual.js';
import { createSite, ourMessages } from '../../support/site.js';

const IMPORT = `import { Markdown, renderMarkdown } from 'astro-mdx-auto-import/components';`;
const TEXT = `## "Title"\n\n:::tip[Mind]\n<Kbd n={1}>Esc</Kbd> and [a link](/a)\n:::\n\n<Counter client:load start={3} />\n\n<Card.Title />\n\n\`\`\`js\nlet a;\n\`\`\``;

const FILES = {
  ...collection(),
  ...components('src/components', 'Link Unused Secret'),
  'src/components/Callout.astro': echo('Callout'),
  'src/components/Kbd.astro': `${echo('Kbd', 'kbd')}<script>console.log('kbd')</script>`,
  'src/components/Counter.tsx': COUNTER,
  'src/components/card/Title.astro': component('Title'),
  'src/components/card/index.ts': `export { default as Title } from './Title.astro';`,
  'src/components/Strict.astro': `---\nawait Astro.slots.render('default');\nthrow new Error('No such type');\n---`,
  // Another release of one of our dependencies, which lacks the export that we use.
  ...installed('mdast-util-to-string', './index.cjs', { 'index.cjs': 'module.exports = () => "";' }, {}),
  'src/content/posts/twin.md': TEXT,
  // The text is some components deep, and the styles must reach the head all the same.
  'src/Block.astro': `---\n${IMPORT}\n---\n<Markdown {...Astro.props} />`,
  'src/Page.astro': `---\nimport Block from './Block.astro';\n---\n<html><head></head><body><Block {...Astro.props} /></body></html>`,
  'src/pages/static.astro': `---\nimport Page from '../Page.astro';\n---\n<Page content={${JSON.stringify(TEXT)}} />`,
  'src/pages/any.astro': `---\nimport Page from '../Page.astro';\nexport const prerender = false;\n---\n<Page {...JSON.parse(Astro.url.searchParams.get('props'))} />`,
  'src/pages/toc.astro': `---
${IMPORT}
import Secret from '../components/Secret.astro';
const { Content, headings } = await renderMarkdown('# A\\n\\n[b](/b) <Callout />', { allow: ['Kbd'] });
---
<html><head></head><body>{JSON.stringify(headings)}<Content components={{ a: Secret }} /></body></html>`,
};
const OPTIONS = `{ directives: { tip: 'Callout' }, elements: { a: 'Link' }, markdown: {
  loaders: ['Callout', 'Kbd', 'Counter', 'Link', 'Card', 'Unused', 'Strict'], islands: { Counter: 'client:load' },
  props: { Callout: { title: 'string' }, Kbd: { n: 'number' } } } }`;

describe.each(PROCESSORS)('on %s', (processor) => {
  let site, server, log;
  const show = (props) => server.get(`/any?props=${encodeURIComponent(JSON.stringify(props))}`);
  const likeTwin = ({ shape, props, styled, rendered }) => ({
    shape: shape.replace(/<nav>.*|(?<=<astro-island)[^>]*/g, ''),
    props,
    styled,
    rendered,
  });

  beforeAll(async () => {
    site = createSite({
      processor,
      files: FILES,
      options: OPTIONS,
      integrations: 'auto, preact()',
      extra: `adapter: node({ mode: 'standalone' })`,
    });
    log = await site.build();
    server = await site.start();
  });
  afterAll(() => server?.stop());

  test('a string gives the page of its .md twin, prerendered and on demand', async () => {
    const twin = await server.get('/posts/twin/');
    expect(twin).toMatchObject({
      rendered: ['Callout', 'Kbd', 'Link', 'Title'],
      styled: ['Callout', 'Kbd', 'Link', 'Title'],
    });
    for (const page of [await server.get('/static/'), await show({ content: TEXT })]) {
      expect(likeTwin(page)).toEqual(likeTwin(twin));
      expect(page.html).toMatch(/--from-Kbd[^]*<\/head>[^]*“Title”[^]*<astro-island[^]*astro-code/);
      expect(page.html).toMatch(/console\.log\(["'`]kbd/);
    }
    expect(ourMessages(log)).toEqual([expect.stringContaining('<Callout> is not allowed')]);
    expect((await show({ content: 'Plain' })).html).not.toMatch(/--from|<script/);
  });

  test('`renderMarkdown` gives the headings, and takes `allow` and `components`', async () => {
    const page = await server.get('/toc/');
    expect(page.rendered).toEqual(['Secret']);
    expect(page.text.replaceAll('&quot;', '"')).toMatch(
      /^\[\{"depth":1,"slug":"a","text":"A"\}\]A b .*Callout/,
    );
  });

  test('a fault in the text shows as text, and is logged once', async () => {
    // Each level renders its slot and then fails, which must not double the work.
    const content = `${'<Strict>'.repeat(40)}kept${'</Strict>'.repeat(40)} <Secret a="b" /> <Counter client:idle />`;
    for (const _ of [1, 2]) expect((await show({ content })).text).toMatch(/^kept &.*Secret.*It's 0$/);
    await expect
      .poll(() => ourMessages(server.log()))
      .toEqual([
        expect.stringContaining('<Secret> is not allowed'),
        expect.stringContaining('Counter is not an island with client:idle'),
        expect.stringContaining('Strict has failed'),
      ]);
    expect(server.log()).toContain(`islands: { Counter: 'client:idle' }`);
  });

  test('the server has nothing of a component that `loaders` does not list', () => {
    const code = globSync('dist/server/**/*.mjs', { cwd: site.root }).map(site.read).join('');
    expect(
      ['Unused', 'Secret'].map(
        (name) => code.includes(`data-from="${name}"`) || code.includes(`data-from=\\"${name}\\"`),
      ),
    ).toEqual([true, false]);
  });

  test('the dev server gives the same page, and follows an edit', async () => {
    const dev = await site.dev();
    onTestFinished(dev.stop);
    const built = likeTwin(await server.get('/static/'));
    await expect.poll(async () => likeTwin(await dev.page('static'))).toEqual(built);
    site.write({ 'src/components/Link.astro': component('Edited') });
    await expect.poll(async () => (await dev.page('static')).styled).toContain('Edited');
  });
});

const page = (content) => ({
  'src/pages/index.astro': `---\n${IMPORT}\n---\n<Markdown content={${JSON.stringify(content)}} />`,
});
const processor = PROCESSORS.at(-1);
const SHOUT = `() => (root) => void (root.children[0].children[0].value += '!')`;

test('plugins are shared through a file, and the lack of one gets a warning', async () => {
  const site = createSite({
    processor,
    integrations: 'auto, mdx()',
    head: `import { remarkPlugins } from './src/markdown.js';`,
    plugins: 'remarkPlugins',
    files: {
      ...page('Hello <Note />'),
      ...components('src/components', 'Note'),
      'src/markdown.js': `export const remarkPlugins = [${SHOUT}];`,
    },
  });
  expect(ourMessages(await site.build()).join()).toContain('which <Markdown> will not run');
  expect(site.page('')).toMatchObject({ rendered: [], text: expect.stringMatching(/^Hello &.*Note/) });
  site.configure({ options: `{ markdown: { loaders: true, plugins: './src/markdown.js' } }` });
  expect(ourMessages(await site.build())).toEqual([]);
  expect(site.page('')).toMatchObject({ rendered: ['Note'], text: 'Hello !' });
});

test('`loaders: true` says that it leaves an icon pack out', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    dependencies: ['@lucide/astro'],
    options: `{ imports: ['./src/components/*', { '@lucide/astro': '*' }], markdown: { loaders: true } }`,
    extra: hasAstro('7.5') ? 'experimental: { parallelPrerender: true }' : '',
    files: { ...page('<Note /> <Camera />'), ...components('src/components', 'Note') },
  });
  expect(await site.build()).toMatch(/imports\[1\].* This has \d{4} names/);
  expect(site.page('')).toMatchObject({ rendered: ['Note'], html: expect.not.stringContaining('<svg') });
});

test.runIf(hasAstro('6.0'))('the recipe for a live collection shows what the server has now', async () => {
  let text = '<Callout>One</Callout>';
  const cms = createServer((_, response) => response.end(JSON.stringify({ text }))).listen(0, '127.0.0.1');
  onTestFinished(() => void cms.close());
  await once(cms, 'listening');
  const files = filesIn('docs/recipes.md', 'A live');
  files['src/live.config.ts'] = files['src/live.config.ts'].replace(
    'https://cms.example.com',
    `http://127.0.0.1:${cms.address().port}`,
  );
  const site = createSite({
    processor: PROCESSORS[0],
    options: optionsIn(examples('docs/recipes.md', 'js', 'A live')[0]),
    extra: `adapter: node({ mode: 'standalone' })`,
    files: { ...files, ...components('src/components', 'Callout') },
  });
  await site.build();
  const server = await site.start();
  onTestFinished(server.stop);
  expect(await server.get('/news/a')).toMatchObject({
    rendered: ['Callout'],
    styled: ['Callout'],
    text: 'One',
  });
  text = 'Two';
  expect(await server.get('/news/a')).toMatchObject({ rendered: [], styled: [], text: 'Two' });
});
