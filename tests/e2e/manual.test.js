import { createServer } from 'node:http';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import {
  barrel,
  collection,
  component,
  components,
  COUNTER,
  echo,
  installed,
  layout,
  PNG,
  post,
  STARLIGHT_CONTENT,
  withLayout,
} from '../support/files.js';
import { hasAstro, isInstalled, PROCESSORS, REPO } from '../support/host.js';
import { examples, filesIn, optionsIn } from '../support/manual.js';
import { createSite, ourMessages } from '../support/site.js';

test("the README's config builds the examples of the docs", async () => {
  const [diff] = examples('README.md', 'diff');
  const [before, after] = [diff, diff.replace(/^-.*\n/gm, '')].map((text) => text.replace(/^[- ] ?/gm, ''));
  const site = createSite({
    processor: PROCESSORS[0],
    dependencies: ['@lucide/astro'],
    files: {
      ...components('src/components', 'Callout Link Button'),
      ...components('src/blog', 'Byline'),
      ...components('src/kitchen', 'Ingredient'),
      'astro.config.mjs': examples('README.md', 'js')[0],
      'src/components/Tabs/index.astro': '<i data-from="Tabs" />',
      'src/components/Diagram.astro': '<pre class="mermaid">{Astro.props.code}</pre>',
      'src/components/Counter.tsx': COUNTER,
      'src/layouts/Blog.astro': layout(),
      'src/layouts/Own.astro': examples('docs/names.md', 'astro')[0],
      'src/pages/a/_autoimports.ts': examples('docs/names.md', 'ts')[0],
      'src/pages/a/plain.md': examples('docs/markdown.md', 'md')[0],
      'src/components/Figure.astro': '<i data-from={Astro.props.src.format} title={Astro.props.alt} />',
      'src/pages/a/toolbar.png': PNG,
      'src/pages/a/picture.mdx': examples('docs/pictures.md', 'mdx')[0],
      'src/pages/a/before.mdx': before,
      'src/pages/a/after.mdx': after,
      'src/pages/a/own.mdx': withLayout('@/layouts/Own.astro', '<Ingredient>{servings}</Ingredient>'),
      'src/pages/all.mdx': withLayout(
        '@/layouts/Blog.astro',
        `<Byline /> <IconCamera /> [a](/b)\n\n\`\`\`mermaid\ngraph LR\n\`\`\``,
      ),
    },
  });
  expect(ourMessages(await site.build())).toEqual([]);
  expect(['a/before', 'a/after'].map((route) => site.page(route).rendered.join())).toEqual([
    'Callout,Tabs',
    'Callout,Tabs',
  ]);
  expect(site.page('a/plain')).toMatchObject({
    rendered: ['Callout'],
    text: expect.stringMatching(/\{roughly\}.*Still Markdown in here\.$/),
  });
  expect(site.page('a/picture').rendered).toEqual(['png']);
  expect(site.page('a/own')).toMatchObject({ rendered: ['Ingredient'], text: '4' });
  expect(site.page('all')).toMatchObject({
    rendered: ['Byline', 'Link'],
    html: expect.stringMatching(/lucide-camera.*<pre class="mermaid">graph LR/s),
  });
});

const SITE = {
  ...collection(),
  ...components('src/components', 'Link Chain Key CodeBlock Figure Counter'),
  ...components('src/blog', 'Byline'),
  ...components('src/ui', 'Badge'),
  'src/ui/index.ts': barrel('Badge'),
  'src/components/Callout.astro': echo('Callout'),
  'src/layouts/Blog.astro': layout(),
};

test('the calls in the reference build, all together', async () => {
  const calls = ['options', 'barrels', 'strings', 'pictures', 'partials', 'elements', 'markdown']
    .flatMap((page) => examples(`docs/${page}.md`, 'js'))
    .filter((code) => code.startsWith('autoImport('));
  const site = createSite({
    processor: PROCESSORS[0],
    dependencies: ['@lucide/astro'],
    integrations: `auto, mdx(), ${calls.map((call) => `autoImport(${optionsIn(call)})`).join()}`,
    files: {
      ...SITE,
      'src/content/posts/a.mdx': `${examples('docs/elements.md', 'md').join('\n')}\n<Badge />`,
    },
  });
  expect(ourMessages(await site.build())).toEqual([]);
  expect(site.page('posts/a')).toMatchObject({
    rendered: ['Callout', 'Key', 'Callout', 'Badge'],
    props: [
      { type: 'tip', title: 'Read me', id: 'intro' },
      { type: 'warning', title: 'Mind the gap' },
    ],
  });
});

test('each live example builds with the config of its page and the components that the manual prints', async () => {
  const pages = ['elements', 'islands', 'markdown', 'partials', 'pictures'];
  const live = (page) =>
    Array.from(
      readFileSync(join(REPO, `docs/${page}.md`), 'utf8').matchAll(/^(`{3,})(mdx?) live\n([^]*?)^\1$/gm),
      ([, , format, text], index) => [`src/pages/${page}-${index}.${format}`, text],
    );
  const calls = pages.map((page) => `autoImport(${optionsIn(examples(`docs/${page}.md`, 'js')[0])})`);
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: `mdx(), preact(), auto, ${calls.join()}`,
    files: {
      ...filesIn('docs/start.md', '3.'),
      ...filesIn('docs/examples.md'),
      ...Object.fromEntries(pages.flatMap(live)),
      'src/components/Help.md': examples('docs/partials.md', 'md')[0],
      'src/pages/toolbar.png': PNG,
    },
  });
  expect(ourMessages(await site.build())).toEqual([]);
  expect(['elements-0', 'islands-0', 'partials-0'].map((route) => site.page(route).text)).toEqual([
    expect.stringMatching(/Write → Build → Deploy ?How a page is made/),
    expect.stringContaining('Clicked 3 times'),
    expect.stringMatching(/Help with billing ?Ask in the forum. We answer within a day./),
  ]);
});

test.runIf(isInstalled('rehype-remark')).each(PROCESSORS)(
  'the recipe "Each page as Markdown" works on %s',
  async (processor) => {
    const body = `:::warning[Mind]\nThe *gap*.\n:::\n\n<Tabs>\n<TabItem label="npm">\n\n\`\`\`sh\nnpm i\n\`\`\`\n\n</TabItem>\n<TabItem label="pnpm">Other</TabItem>\n</Tabs>\n\n<Shared />`;
    const site = createSite({
      processor,
      options: `{ markdown: true, directives: { warning: { component: 'Callout', props: { type: 'warning' } } } }`,
      files: {
        ...collection(),
        ...components('src/components', 'Callout Tabs TabItem'),
        ...filesIn('docs/recipes.md', 'Each page as'),
        'src/components/Shared.md': '## Shared',
        'src/content/posts/a.md': post('A', body),
        'src/content/posts/b.mdx': post('A', body),
      },
    });
    await site.build();
    const text =
      '# A\n\n> **WARNING: Mind**\n>\n> The *gap*.\n\n**npm**\n\n```sh\nnpm i\n```\n\n**pnpm**\n\nOther\n\n## Shared\n';
    expect([site.read('dist/posts/a.md'), site.read('dist/posts/b.md')]).toEqual([text, text]);
  },
);

const recipe = (heading) => (lang) => examples('docs/recipes.md', lang, heading)[0];

const inStarlight = (extension) => (code) => ({
  integrations: `auto, starlight({ title: 'Docs', pagefind: false, disable404Route: true })`,
  files: {
    ...STARLIGHT_CONTENT,
    ...components('src/components', 'Link Tabs'),
    [`src/content/docs/posts/a.${extension}`]: `---\ntitle: A\n---\n${code(extension)}${extension === 'mdx' ? '\n<Tabs />' : ''}`,
  },
});
const STARLIGHT_RECIPES = [
  ['Starlight', /starlight-aside[^]*data-from="Tabs"/, inStarlight('mdx')],
  ['Alerts as', 'starlight-aside--caution', inStarlight('md')],
];

test.each([
  ...(isInstalled('@astrojs/starlight') ? STARLIGHT_RECIPES : []),
  ['A blog', 'data-from="Byline"', (code) => ({ files: { ...SITE, 'src/content/posts/a.md': code('md') } })],
  [
    'An icon pack',
    'lucide-camera',
    (code) => ({ dependencies: ['@lucide/astro'], files: { ...SITE, 'src/pages/posts/a.mdx': code('mdx') } }),
  ],
  [
    'A theme',
    'data-from="Hero"',
    (code) => ({
      options: '',
      head: `import theme from 'my-theme';`,
      integrations: 'mdx(), theme()',
      files: {
        ...installed('my-theme', './index.js', { 'index.js': code('js'), ...components('blocks', 'Hero') }),
        'src/pages/posts/a.mdx': code('mdx'),
      },
    }),
  ],
  [
    'A component that',
    'data-from="Plain"',
    (code) => ({
      files: {
        'src/content.config.ts': SITE['src/content.config.ts'],
        ...components('src/components', 'Figure'),
        'src/feed/PlainFigure.astro': component('Plain'),
        'src/content/posts/hello.mdx': '<Figure />',
        'src/parts/Feed.astro': code('astro'),
        'src/pages/posts/a.astro': `---\nimport Feed from '../../parts/Feed.astro';\n---\n<Feed />`,
      },
    }),
  ],
])('the recipe "%s" builds', async (heading, expected, describeSite) => {
  const code = recipe(heading);
  const config = describeSite(code);
  const site = createSite({
    processor: PROCESSORS[0],
    ...config,
    options: config.options ?? optionsIn(code('js')),
  });
  expect(ourMessages(await site.build())).toEqual([]);
  expect(site.page('posts/a').html).toMatch(expected);
});

test.runIf(hasAstro('5.9'))(
  'the recipe "A CMS" builds, and its text reaches no other component',
  async () => {
    const posts = [{ id: 'a', text: '<Callout>Hello</Callout>\n\n<Link />' }];
    const server = createServer((_, response) => response.end(JSON.stringify(posts))).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const code = recipe('A CMS');
    const config = code('ts').replace('https://cms.example.com', `http://127.0.0.1:${server.address().port}`);
    const site = createSite({
      processor: PROCESSORS[0],
      options: optionsIn(code('js')),
      files: { ...SITE, 'src/content.config.ts': config },
    });
    await site.build();
    expect(site.page('posts/a')).toMatchObject({ rendered: ['Callout'], text: 'Hello' });
  },
);

test('the call for Docusaurus, VitePress and Obsidian renders their admonitions', async () => {
  const [head, call] = examples('docs/migrating.md', 'js', 'From Docusaurus')[0].split(/^(?=autoImport)/m);
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: `mdx(), autoImport(${optionsIn(call)})`,
    head: `import autoImport from 'astro-mdx-auto-import';\n${head}`,
    files: { ...SITE, 'src/content/posts/a.md': ':::tip A\n:::\n\n::: details B\n:::\n\n> [!faq] C' },
  });
  await site.build();
  expect(site.page('posts/a').props).toEqual([
    { type: 'tip', title: 'A' },
    { type: 'details', title: 'B' },
    { type: 'faq', title: 'C' },
  ]);
});

test('the guide for a new site and the page on strings build as written', async () => {
  const [simple, withHeadings] = examples('docs/strings.md', 'astro');
  const site = createSite({
    processor: PROCESSORS[0],
    files: { ...filesIn('docs/start.md'), 'src/pages/hello.mdx': examples('docs/start.md', 'mdx')[0] },
  });
  await site.build();
  expect(site.page('hello').shape).toBe(
    '<aside><strong>It works</strong><div>This page imports<strong>nothing</strong>.</div></aside>',
  );

  site.write({
    ...components('src/components', 'Key'),
    'src/pages/a.astro': simple,
    'src/pages/b.astro': withHeadings,
  });
  site.configure({ options: optionsIn(examples('docs/strings.md', 'js')[0]) });
  expect(ourMessages(await site.build())).toEqual([]);
  expect(site.page('a')).toMatchObject({
    rendered: ['Key'],
    text: expect.stringMatching(/^From a string ?Press Esc to leave\.$/),
  });
  expect(site.page('b').html).toContain('<a href="#start">Start</a>');
});
