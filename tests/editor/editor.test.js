import { mkdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { barrel, components, COUNTER, layout, withLayout } from '../support/files.js';
import { run } from '../support/processes.js';
import { createSite } from '../support/site.js';
import { installEditorTools, startTsserver } from '../support/tsserver.js';

const FOLDER = '.astro/integrations/astro-mdx-auto-import';
const withProps = (props) => `---\ninterface Props { ${props} }\n---\n<slot />`;
let site;
let tools;
let editor;

beforeAll(async () => {
  tools = await installEditorTools();
  site = createSite({
    processor: 'satteri',
    integrations: 'auto, preact(), mdx()',
    dependencies: ['@lucide/astro'],
    options: `{
      imports: ['./src/components/**', './legacy/*', { './src/values': ['price'], './src/ui': 'UI', 'astro:assets': ['Image'] },
        { './src/ui': '*', '@lucide/astro': { prefix: 'Icon' } }],
      sets: [{ when: ({ frontmatter }) => frontmatter.wide, imports: ['./src/wide/*'] }],
    }`,
    files: {
      'src/components/Callout.astro': withProps(`kind: 'tip' | 'warning'`),
      'src/components/counter.tsx': COUNTER,
      'src/components/panel/Panel.astro': withProps('wide?: boolean'),
      'src/components/panel/PanelTitle.astro': withProps('level: number'),
      'src/components/panel/index.js': `import Panel from './Panel.astro';\nimport Title from './PanelTitle.astro';\nexport { Panel };\nexport default { Root: Panel, Title };`,
      'src/pages/kit.mdx':
        '<Panel wide><Panel.Title level={1} /></Panel>\n\n<Panel.Title level="1" />\n\n<Panel.Nope />',
      'src/ui/index.js': barrel('Badge'),
      'src/provided.d.ts': 'interface MDXProvidedComponents { Button: (props: { label: string }) => any }',
      'src/pages/provided.mdx': '<Button label="a" />\n\n<Button label={1} />',
      'legacy/Old.ts': `export const Old: (props: { n: number }) => string = 1;`,
      'src/pages/old.mdx': '<Old n={1} />\n\n<Old n="1" />',
      'src/values.ts': 'export const price = 5;',
      ...components('src/ui', 'Badge'),
      ...components('src/wide', 'Banner'),
      'src/other/Byline.astro': withProps('author: string'),
      'src/other/Local.astro': withProps('level: number'),
      'src/layouts/Blog.astro': layout(
        `import Byline from '../other/Byline.astro';\nexport const components = { Byline };`,
      ),
      'src/pages/dir/_autoimports.ts': `// @ts-ignore Plain tsc cannot open it.\nimport Local from '../../other/Local.astro';\nexport default { Callout: Local, year: 2026 };`,
      'src/pages/good.mdx':
        '<Callout kind="tip">Text</Callout>\n\n<Counter start={price} client:load />\n\n<UI.Badge /> <Badge /> <IconCamera size={3} /> <Image src="/a.png" width={1} height={1} alt="" />',
      'src/pages/bad.mdx':
        '<Callout kind="nope" />\n\n<Counter start="1" />\n\n{price.toUpperCase()}\n\n<Byline author="a" />\n\n<Banner />\n\n<IconCamera size={[]} />',
      'src/pages/typing.mdx': '<Callout  />\n\n<Cal />',
      'src/pages/blog.mdx': withLayout(
        '../layouts/Blog.astro',
        '<Byline author="a" /> <Callout kind="tip" />\n\n<Byline author={1} />',
      ),
      'src/pages/wide.mdx': '---\nwide: true\n---\n\n<Banner />',
      'src/pages/dir/a.mdx': '<Callout level={year} />\n\n<Callout kind="tip" />',
    },
  });
  expect(await site.astro('sync')).toMatchObject({ code: 0 });
  editor = startTsserver(tools, site.root);
});
afterAll(() => editor?.stop());

test('a correct document has no errors', async () => {
  expect(await editor.errors('src/pages/good.mdx')).toEqual([]);
  expect(await editor.errors('src/pages/wide.mdx')).toEqual([]);
});

test("props and values are checked, and other documents' names are unknown", async () => {
  expect(await editor.errors('src/pages/bad.mdx')).toEqual(
    [/^1: .*"nope"/, /^3: .*'number/, /^5: .*toUpperCase/, /^7: .*Byline/, /^9: .*Banner/, /^11: /].map(
      (pattern) => expect.stringMatching(pattern),
    ),
  );
});

test('a layout and a directory file serve their own documents', async () => {
  expect(await editor.errors('src/pages/blog.mdx')).toEqual([expect.stringMatching(/^7: .*'string'/)]);
  expect(await editor.errors('src/pages/dir/a.mdx')).toEqual([expect.stringMatching(/^3: .*kind/s)]);
});

test("a kit's component and its members are both typed", async () => {
  expect(await editor.errors('src/pages/kit.mdx')).toEqual([
    expect.stringMatching(/^3: .*'number'/),
    expect.stringMatching(/^5: .*Nope/),
  ]);
});

test("the user's own declarations merge with ours", async () => {
  expect(await editor.errors('src/pages/provided.mdx')).toEqual([expect.stringMatching(/^3: .*'string'/)]);
});

test('a file that tsconfig.json leaves out is typed too', async () => {
  expect(await editor.errors('src/pages/old.mdx')).toEqual([expect.stringMatching(/^3: .*'number'/)]);
});

test('names and props complete', async () => {
  const names = await editor.completions('src/pages/typing.mdx', '\n<Cal');
  expect(names).toEqual(expect.arrayContaining(['Callout', 'Counter', 'IconCamera']));
  expect(names).not.toContain('Byline');
  expect(await editor.completions('src/pages/typing.mdx', '<Callout ')).toContain('kind');
});

test.each([
  ['good', '<Call', 'src/components/Callout.astro'],
  ['good', '<Count', 'src/components/counter.tsx'],
  ['good', '<Bad', 'src/ui/Badge.astro'],
  ['good', '{pri', 'src/values.ts'],
  ['good', '<IconCam', expect.stringMatching(/@lucide\/astro\/src\/icons\/camera\.ts$/)],
  ['blog', '<Byl', 'src/other/Byline.astro'],
  ['dir/a', '<Call', 'src/other/Local.astro'],
])('in %s, go to definition on %s lands in the source', async (name, text, file) => {
  expect(await editor.definitions(`src/pages/${name}.mdx`, text)).toEqual([file]);
});

test('the options show their docs on hover', async () => {
  site.write({
    'src/config.ts': `import autoImport from 'astro-mdx-auto-import';\nautoImport({ unknownTags: 'error' });`,
  });
  expect((await editor.hover('src/config.ts', '{ unknown')).documentation).toContain('nothing supplies');
});

test('the files hold no absolute path, and are rewritten only when they change', async () => {
  const files = ['types.d.ts', 'types.d.ts.map', 'packages.mdx'].map((name) => join(FOLDER, name));
  const times = () => files.map((file) => statSync(join(site.root, file)).mtimeMs);
  const before = times();
  await site.astro('sync');
  expect(times()).toEqual(before);
  for (const file of files) expect(site.read(file)).not.toMatch(/["']\/|["'][A-Z]:\//);
});

test('they add no error to tsc or astro check', async () => {
  const tsc = join(tools.mdx, 'node_modules/typescript/bin/tsc');
  expect(await run(process.execPath, [tsc, '--noEmit'], { cwd: site.root })).toMatchObject({
    log: '',
    code: 0,
  });

  mkdirSync(join(site.root, 'node_modules/@astrojs'), { recursive: true });
  for (const name of ['typescript', '@astrojs/check']) {
    symlinkSync(join(tools.astro, 'node_modules', name), join(site.root, 'node_modules', name), 'junction');
  }
  expect(await site.astro('check')).toMatchObject({ log: expect.stringContaining('- 0 errors'), code: 0 });
});
