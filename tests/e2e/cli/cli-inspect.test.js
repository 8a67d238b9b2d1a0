import { beforeAll, describe, expect, test } from 'vitest';
import { barrel, collection, components } from '../../support/files.js';
import { ASTRO_MAJOR, isInstalled, PROCESSORS } from '../../support/host.js';
import { createSite } from '../../support/site.js';

describe.each(PROCESSORS)('list and check on %s', (processor) => {
  let site;
  beforeAll(() => {
    site = createSite({
      processor,
      head: `console.log('The config talks.'); setInterval(() => {}, 1000);`,
      options: `{ imports: ['./src/components/**', { './src/ui': '*', './src/ui/Tab.astro': [['default', 'Extra']] }], provided: ['Given'], elements: { hr: 'Note' } }`,
      files: {
        ...components('src/components', 'Note Card Spare Extra'),
        ...components('src/components/old', 'Card'),
        ...components('src/ui', 'Tab'),
        'src/ui/index.ts': `${barrel('Tab')}console.info('Loaded.');`,
        'src/pages/good/_autoimports.ts': `export { default as Note } from '@/ui/Tab.astro';`,
        'src/pages/good/a.mdx': `import Spare from '@/ui/Tab.astro';\n\n<Note /><Tab /><Given /><Spare />\n\n---`,
        'src/pages/bad.mdx': '---\na: 1\n---\n\n<Nte /> <Card />\n\n<Nte />',
        'src/pages/broken.mdx': 'Fine\n\n<Note {',
      },
    });
  });

  test('list shows each name with its source and its rule', async () => {
    const { code, stdout } = await site.cli('list');
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Tab +src\/ui\/Tab\.astro +imports\[1\]\['\.\/src\/ui'\]$/m);
    expect(stdout).toMatch(/^Note +src\/ui\/Tab\.astro +src\/pages\/good\/_autoimports\.ts$/m);
    expect(stdout).toMatch(
      /^Extra +src\/ui\/Tab\.astro .*\nExtra +src\/components\/Extra\.astro .*shadowed by imports\[1\]/m,
    );
    expect(stdout).toMatch(/^Card .*ambiguous/m);
  });

  test('list shows what a file uses, what is shadowed, and why an import stopped', async () => {
    const { names } = JSON.parse((await site.cli('list', 'src/pages/good/a.mdx', '--json')).stdout);
    const rows = (name) => names.filter((row) => row.name === name);
    expect(rows('Note')).toMatchObject([
      { used: true, source: 'src/ui/Tab.astro' },
      { used: false, source: 'src/components/Note.astro', shadowedBy: 'src/pages/good/_autoimports.ts' },
    ]);
    expect(rows('Spare')).toMatchObject([{ shadowedBy: 'the file itself' }]);
    expect(rows('Tab')).toMatchObject([
      { used: true, specifier: '../../ui/index.ts', stopped: 'src/ui/index.ts has code of its own' },
    ]);
    expect(rows('hr')).toMatchObject([{ kind: 'element', used: true }]);
  });

  test('check reports every fault in one run', async () => {
    site.configure({
      options: `{ imports: ['./src/components/**', './src/Gone.astro', { './src/ui': ['Tab', 'Tob'] }], provided: ['Given'] }`,
    });
    const { code, stdout } = await site.cli('check', '--json');
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      documents: 3,
      faults: [
        { option: 'imports[1]' },
        { option: "imports[2]['./src/ui'][1]", hint: "Did you mean 'Tab'?" },
        { file: 'src/pages/bad.mdx', line: 5, column: 1, hint: expect.stringContaining('<Note>') },
        { file: 'src/pages/bad.mdx', line: 5, column: 9, message: expect.stringContaining('ambiguous') },
        { file: 'src/pages/bad.mdx', line: 7, column: 1 },
        { file: 'src/pages/broken.mdx', line: 3, message: expect.stringContaining('does not parse') },
      ],
    });
  });
});

test.each(PROCESSORS)('in .md, faults have a place, in check and in the build, on %s', async (processor) => {
  const site = createSite({
    processor,
    integrations: 'auto',
    options: '{ markdown: true }',
    files: {
      ...collection(),
      ...components('src/components', 'Item Callout'),
      'src/content/posts/open.md': '---\na: 1\n---\n\nText\n\n <Callout>\n\nMore',
      'src/parts/order.md': '<Callout>\n<Item>\n</Callout>\n</Item>',
      'src/parts/stray.md': 'a </Item>',
      'src/parts/fine.md': '<Item />',
    },
  });
  expect(JSON.parse((await site.cli('check', '--json')).stdout).faults).toMatchObject([
    {
      file: 'src/content/posts/open.md',
      line: 7,
      column: 2,
      message: expect.stringContaining('<Callout> is not closed'),
    },
    { file: 'src/parts/order.md', line: 2, message: expect.stringContaining('<Item> is not closed') },
    { file: 'src/parts/order.md', line: 4, message: '</Item> closes nothing here.' },
    { file: 'src/parts/stray.md', line: 1, column: 3, message: '</Item> closes nothing here.' },
  ]);
  expect((await site.astro('build')).log).toMatch(/open\.md:7:2 +<Callout> is not closed/);
  expect((await site.cli('list', 'src/parts/fine.md')).stdout).toMatch(/^Item .*used$/m);
  expect((await site.cli('eject', 'src/parts/fine.md')).log).toContain('A .md file cannot import Item');
});

test.each(PROCESSORS)('list, check and eject know directives and alerts, on %s', async (processor) => {
  const site = createSite({
    processor,
    options: `{ alerts: 'Callout', directives: { youtube: './src/embeds/YouTube.astro' } }`,
    files: {
      ...components('src/components', 'Callout'),
      ...components('src/embeds', 'YouTube'),
      'src/pages/a.mdx': '::youtube{id=1}\n\n> [!NOTE]',
    },
  });
  expect((await site.cli('list', 'src/pages/a.mdx')).stdout).toMatch(
    /^:youtube directive .*used\nalerts .*used$/m,
  );
  expect((await site.cli('eject', 'src/pages/a.mdx')).log).toMatch(
    /^\+<YouTube id="1" \/>$.*^\+<Callout type="note"/ms,
  );
  site.configure({ options: `{ directives: { youtube: 'Calout' } }` });
  expect((await site.cli('check', 'src/pages/a.mdx')).stdout).toMatch(
    /directives\.youtube +Nothing supplies <Calout>.*\n.*<Callout>/,
  );
});

test('list folds an icon pack, and --all, --name and --json open it', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    dependencies: ['@lucide/astro'],
    options: `{ imports: ['./src/ui/*', { '@lucide/astro': { prefix: 'Icon', include: 'A*' } }] }`,
    files: { ...components('src/ui', 'Card Spare'), 'src/pages/a.mdx': '<Card /> <IconAnchor />' },
  });
  const [ofFile, ofSite, named, all, json] = await Promise.all(
    [['src/pages/a.mdx'], [], ['--name', 'anchor'], ['--all'], ['--json']].map(
      async (args) => (await site.cli('list', ...args)).stdout,
    ),
  );
  expect(ofFile).toMatch(
    /^Name.*\nCard .*used\nIconAnchor .*used\n\nIn its scope.*\n {2}imports\[0\]: 2 names\n {2}imports\[1\].*: \d{3} names\n$/,
  );
  expect(ofSite).toMatch(/^Name.*\nCard .*\nSpare .*\n\nNot shown.*\n {2}imports\[1\].*: \d{3} names\n$/);
  expect(named.match(/^Icon\w+/gm)).toEqual(['IconAnchor', 'IconAnchorIcon']);
  expect(all.trim().split('\n').length - 1).toBe(JSON.parse(json).names.length);
  expect(JSON.parse(json).names.length).toBeGreaterThan(100);
});

describe('the command line', () => {
  let site;
  beforeAll(() => {
    site = createSite({
      processor: PROCESSORS[0],
      files: { 'src/pages/a.mdx': 'Text', 'plain.config.mjs': 'export default {};' },
    });
  });

  test.each([
    [[], 'Name a command'],
    [['chek'], "Did you mean 'check'?"],
    [['check', '--jsno'], "Did you mean '--json'?"],
    [['check', '--write'], '--write goes with'],
    [['list', '--root', 'nowhere'], "no folder 'nowhere'"],
    [['check', 'nothing.mdx'], "no file or folder 'nothing.mdx'"],
  ])('exits with 2 for %j', async (args, message) => {
    expect(await site.cli(...args)).toMatchObject({
      code: 2,
      stdout: '',
      log: expect.stringContaining(message),
    });
  });

  test('has --help and --version', async () => {
    expect(await site.cli('--help')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('eject [paths]'),
    });
    expect(await site.cli('--version')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/),
    });
  });

  test('takes --root and --config', async () => {
    const other = createSite({ processor: PROCESSORS[0], options: `{ import: [] }` });
    expect(await other.cli('check', '--root', site.root)).toMatchObject({
      code: 0,
      stdout: '1 file checked: 0 faults, 0 warnings.\n',
    });
    expect(await other.cli('check')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("Did you mean 'imports'?"),
    });
    expect(await site.cli('check', '--config', 'plain.config.mjs')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('no autoImport()'),
    });
  });

  test.runIf(ASTRO_MAJOR >= 7)("parses with the site's own syntax", async () => {
    const maths = createSite({
      processor: 'satteri',
      plugins: 'features: { math: true }',
      files: { 'src/pages/a.mdx': '$$\n\\frac{1 2}{<A}\n$$' },
    });
    expect(await maths.cli('check')).toMatchObject({ code: 0 });
  });
});

test.runIf(isInstalled('astro-expressive-code')).each(PROCESSORS)(
  'check reads a document with code blocks under Expressive Code, on %s',
  async (processor) => {
    const block = '```js {2}\none\ntwo\n```';
    const site = createSite({
      processor,
      head: `import expressiveCode from 'astro-expressive-code';`,
      integrations: 'auto, expressiveCode(), mdx()',
      files: { 'src/pages/a.mdx': `${block}\n\n- ${block.replaceAll('\n', '\n  ')}\n\n<Nobody />` },
    });
    expect(JSON.parse((await site.cli('check', '--json')).stdout).faults).toMatchObject([
      { line: 11, message: 'Nothing supplies <Nobody>.' },
    ]);
  },
);
