import { chmodSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { barrel, components, COUNTER, installed, layout } from '../../support/files.js';
import { ASTRO_VERSION, PROCESSORS } from '../../support/host.js';
import { createSite } from '../../support/site.js';

const HEAD = `---\nlayout: '@/Main.astro'\ntitle: Größe 😀\n---\n\n`;
const CARD = `import Card from '@/ui/Card.astro';`;
// Astro 5.0 sees no frontmatter after a byte-order mark.
const BOM = ASTRO_VERSION.startsWith('5.0.') ? '' : '\uFEFF';
const asWindows = (text) => `${BOM}${text.replaceAll('\n', '\r\n')}`;
const SAMPLE = `é <Card />\n\n\`\`\`js\n${CARD}\n\`\`\`\n`;

/** Stylesheets load in the order of the imports, and auto-imports come in the order of first use. */
const withSortedCss = (html) =>
  html.replace(/(?<=<style>)[^<]*/g, (css) => css.trim().split('\n').toSorted().join('\n'));

/** Each document before and after `prune`. */
const DOCUMENTS = {
  whole: [asWindows(`${HEAD}${CARD}\n\n${SAMPLE}`), asWindows(HEAD + SAMPLE)],
  partly: [
    `${HEAD}import { Card, Tab as Mine } from '../ui';\nimport '../page.css';\n\n<Card /><Mine /><Tab />\n`,
    `${HEAD}import { Tab as Mine } from '../ui';\nimport '../page.css';\n\n<Card /><Mine /><Tab />\n`,
  ],
  island: [
    `${HEAD}import { Counter } from '../counter.tsx';\n\n<Counter client:load />`,
    `${HEAD}<Counter client:load />`,
  ],
  other: [`${HEAD}import Card from '@/ui/Tab.astro';\n\n<Card />`],
  given: [`${HEAD}import Given from '@/ui/Given.astro';\n\n<Given />`],
  styled: [`${HEAD}import { Card } from '../styled';\n\n<Card />`],
  namespace: [`${HEAD}<UI.Card />`],
  elements: [`${HEAD}a\n\n---\n`],
  merged: [
    `${HEAD}import Tab from '@/ui/Given.astro';\nexport const components = { em: Tab };\n\n*a*\n\n---\n`,
  ],
  apart: [
    `${HEAD}import Tab from '@/ui/Given.astro';\n\nexport const components = {\n  em: Tab,\n};\n\n*a*\n\n---\n`,
  ],
  computed: [`${HEAD}export const components = Object.fromEntries([]);\n\n---\n`],
  listed: [`${HEAD}export const map = {};\nexport { map as components };\n\n---\n`],
  'dir/value': [`${HEAD}{year}`],
};

describe.each(PROCESSORS)('prune and eject on %s', (processor) => {
  let site;
  let original;
  const file = (name) => `src/pages/${name}.mdx`;
  const sources = () => Object.keys(DOCUMENTS).map((name) => site.read(file(name)));
  const render = async () => {
    await site.build();
    return Object.keys(DOCUMENTS).map((name) => withSortedCss(site.page(name).html));
  };

  beforeAll(async () => {
    site = createSite({
      processor,
      integrations: 'auto, preact(), mdx()',
      shikiLimit: '0',
      options: `{ imports: [{ './src/ui': '*', './src/counter': ['Counter'] }, { './src/ui': 'UI' }], provided: ['Given'], elements: { hr: './src/Rule.astro' } }`,
      files: {
        ...components('src/ui', 'Card Tab Given'),
        ...components('src', 'Rule'),
        ...Object.fromEntries(Object.entries(DOCUMENTS).map(([name, [before]]) => [file(name), before])),
        'src/ui/index.ts': barrel('Card Tab Given'),
        'src/styled.ts': `import './page.css';\n${barrel('Card', './ui')}`,
        'src/page.css': 'b { color: red; }',
        'src/counter.tsx': COUNTER,
        'src/Main.astro': layout(),
        'src/pages/dir/_autoimports.ts': 'export default { year: 2026 };',
      },
    });
    original = await render();
  });

  test('without --write, prune shows a diff and changes nothing', async () => {
    const before = sources();
    const { code, stdout } = await site.cli('prune');
    expect([code, sources()]).toEqual([0, before]);
    expect(stdout).toContain(`--- a/src/pages/island.mdx`);
    expect(stdout).toContain(`\n-import { Counter } from '../counter.tsx';\n`);
  });

  test('prune removes what is redundant, and the pages stay the same', async () => {
    chmodSync(join(site.root, file('whole')), 0o640);
    expect((await site.cli('prune', '--write')).log).toContain('Changed 3 of 13 files.');
    expect(sources()).toEqual(Object.values(DOCUMENTS).map(([before, after = before]) => after));
    expect(statSync(join(site.root, file('whole'))).mode & 0o777).toBe(0o640);
    expect(await render()).toEqual(original);
    expect((await site.cli('prune', '--write')).log).toContain('Changed 0 of');
  });

  test('after eject the pages stay the same without the integration', async () => {
    expect((await site.cli('eject', '--write')).code).toBe(0);
    expect(site.read(file('whole'))).toBe(
      asWindows(`${HEAD}import Card from '../ui/Card.astro';\n\n${SAMPLE}`),
    );
    expect((await site.cli('eject', '--write')).log).toContain('Changed 0 of');
    site.configure({ integrations: 'preact(), mdx()' });
    expect(await render()).toEqual(original);
  });

  test('prune after eject gives back the very bytes', async () => {
    site.configure({});
    await site.cli('prune', '--write');
    expect(sources()).toEqual(Object.values(DOCUMENTS).map(([before, after = before]) => after));
  });
});

test.each(PROCESSORS)(
  'prune is not put off when the highlighter runs out of time, on %s',
  async (processor) => {
    const site = createSite({
      processor,
      options: `{ imports: ['./src/ui/*'] }`,
      head: 'let blocks = 0;',
      shikiLimit: 'blocks++ === 0 ? -1 : 0',
      files: { ...components('src/ui', 'Card'), 'src/pages/a.mdx': `${CARD}\n\n${SAMPLE}` },
    });
    expect(await site.cli('prune', '--write')).toMatchObject({ code: 0 });
    expect(site.read('src/pages/a.mdx')).toBe(SAMPLE);
  },
);

test("prune keeps an import for the sake of a sibling's global styles, and eject names no undeclared package", async () => {
  const page = (folder) => `import { Chart } from '../${folder}';\n\n<Chart />`;
  const sibling = (folder, text) => ({
    [`src/${folder}/index.ts`]: `${barrel('Chart', '..')}${barrel('Other')}`,
    [`src/${folder}/Other.astro`]: text,
    [`src/pages/${folder}.mdx`]: page(folder),
  });
  const site = createSite({
    processor: PROCESSORS[0],
    dependencies: ['kit'],
    options: `{ imports: ['./src/Chart.astro', { kit: '*' }] }`,
    files: {
      ...components('src', 'Chart'),
      ...sibling('global', '<style is:global>b { color: red; }</style>'),
      ...sibling('sheet', `---\nimport '../a.css';\n---`),
      ...sibling('scoped', '<style>b :global(i) { color: red; }</style>'),
      'src/pages/sheet2.mdx': page('sheet'),
      'src/pages/sheet3.mdx': page('sheet'),
      'src/a.css': 'b { color: red; }',
      ...installed('kit', './index.js', { 'index.js': `export { Deep } from 'hoisted';` }),
      ...installed('hoisted', './index.js', { 'index.js': barrel('Deep'), ...components('.', 'Deep') }),
      'src/pages/deep.mdx': '<Deep />',
    },
  });
  const pages = () => ['global', 'sheet', 'scoped'].map((name) => site.read(`src/pages/${name}.mdx`));
  const { code, log } = await site.cli('prune', '--write');
  expect([code, log.match(/global styles of .*/g)]).toEqual([
    0,
    [
      'global styles of src/global/Other.astro.',
      'global styles of src/a.css. The same goes for 2 more files.',
    ],
  ]);
  expect(pages()).toEqual([page('global'), page('sheet'), '<Chart />']);
  await site.cli('prune', '--write', '--drop-styles');
  expect(pages()).toEqual(['<Chart />', '<Chart />', '<Chart />']);

  expect((await site.cli('eject', '--write')).code).toBe(0);
  expect(site.read('src/pages/deep.mdx')).toBe(`import { Deep } from 'kit';\n\n<Deep />`);
});

describe.each(PROCESSORS)('what cannot be rewritten, on %s', (processor) => {
  const untouchable = {
    'src/pages/latin.mdx': Buffer.from(`${CARD}\n\n<Card>café</Card>`, 'latin1'),
    'src/pages/broken.mdx': Buffer.from(`${CARD}\n\n<Card>`),
    'src/pages/lists.mdx': Buffer.from(`- <Card />\n\n${CARD}\n\n- b`),
  };
  const create = (files) =>
    createSite({
      processor,
      options: `{ imports: ['./src/ui/*'], fences: { mermaid: 'Card' } }`,
      files: { ...components('src/ui', 'Card'), ...files },
    });

  test('is reported and left alone, while the rest is done', async () => {
    const site = create({ ...untouchable, 'src/pages/fine.mdx': `\uFEFF${CARD}\n\n<Card />` });
    const { code, log } = await site.cli('prune', '--write');
    expect(code).toBe(1);
    expect(log).toMatch(
      /broken\.mdx.*does not parse.*latin\.mdx +This file is not UTF-8.*lists\.mdx +Changing the imports/s,
    );
    for (const [path, bytes] of Object.entries(untouchable)) {
      expect(readFileSync(join(site.root, path))).toEqual(bytes);
    }
    expect(site.read('src/pages/fine.mdx')).toBe('\uFEFF<Card />');
  });

  test('eject turns a fence of an .mdx file into its tag', async () => {
    const { code, log } = await create({ 'src/pages/a.mdx': '```mermaid\na\n```' }).cli('eject');
    expect([code, log]).toEqual([0, expect.stringMatching(/^\+<\w+ code="a" lang="mermaid"/m)]);
  });
});
