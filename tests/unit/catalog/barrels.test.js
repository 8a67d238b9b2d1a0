import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openCatalog } from '../../support/catalog.js';
import { barrel, components } from '../../support/files.js';

const expand = (files, module = './ui') =>
  openCatalog(
    { ...components('.', 'A B'), 'a.css': '', 'b.css': '', ...files },
    { imports: [{ [module]: '*' }] },
  );
const DIRECT = { specifier: './A.astro', name: 'default' };

describe('going direct', () => {
  test.each([
    ['a re-export', barrel('A')],
    ['import, then export', `import A from './A.astro'; export { A };`],
    ['a directive', `'use client';\n${barrel('A')}`],
    [
      'types of its own',
      `import type { T } from './gone'; type U = T; export interface V {} declare const w: U; export type { U };\n${barrel('A')}`,
    ],
    ['a default export that is passed on', `export { default as A } from './passes';`],
  ])('skips a barrel with %s', async (_, text) => {
    const { importOf } = expand({
      'ui.ts': text,
      'passes.ts': `import A from './A.astro'; export default A;`,
    });
    expect(await importOf('A')).toMatchObject(DIRECT);
  });

  test.each(['setUp();', 'export const own = 1;', 'export enum E {}', 'await import("./B.astro");'])(
    'stops at a barrel with `%s`',
    async (code) => {
      const { importOf } = expand({ 'ui.ts': `export * from './inner';`, 'inner.ts': barrel('A') + code });
      expect(await importOf('A')).toMatchObject({
        specifier: './inner.ts',
        name: 'A',
        stopped: 'inner.ts has code of its own',
      });
    },
  );

  test('keeps bare imports on their side of the component', async () => {
    const { importOf } = expand({
      'ui.ts': `export * from './inner'; import './b.css';`,
      'inner.js': `import './a.css'; import B from './B.astro';\n${barrel('A')}`,
    });
    expect(await importOf('A')).toMatchObject({
      ...DIRECT,
      before: ['./a.css', './B.astro'],
      after: ['./b.css'],
    });
  });

  test('reads JSX', async () => {
    const { importOf } = expand({
      'ui.ts': `export * from './x';`,
      'x.tsx': `export const X = <T,>(p: T) => <p>it's</p>;`,
    });
    expect(await importOf('X')).toMatchObject({ specifier: './x.tsx', name: 'X' });
  });

  test('trusts a definition in TypeScript that acorn does not know', async () => {
    const text =
      'interface I { pick<const T>(value: T): T }\nconst X = 1;\nexport const Y = 2;\nexport { X };\n';
    const { importOf } = expand({ 'ui.ts': `export * from './x';`, 'x.ts': text });
    expect([await importOf('X'), await importOf('Y')]).toMatchObject([
      { specifier: './x.ts' },
      { specifier: './x.ts' },
    ]);
  });

  test('drops types, however they are exported', async () => {
    const { importOf } = expand({
      'ui.ts': `export { T, U } from './t'; export { Props } from './P.astro'; import { type V } from './t'; export { V }; export type * from './gone';`,
      't.ts': 'export type T = 1; interface U {} export { U };',
      'P.astro': '---\nexport interface Props {}\n---',
    });
    expect(await Promise.all(['T', 'U', 'V', 'Props'].map((name) => importOf(name)))).toEqual([
      undefined,
      undefined,
      undefined,
      undefined,
    ]);
  });
});

describe('packages', () => {
  const pkg = (folder, exports, files) => ({
    [`${folder}/package.json`]: JSON.stringify({ name: folder.split('/').pop(), exports }),
    ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text])),
  });
  const kit = (exports, index) =>
    pkg('node_modules/kit', exports, {
      'index.js': index,
      'inner.js': barrel('A'),
      'A.astro': '',
      'a.css': '',
    });

  test('a subpath behind a hidden barrel is used', async () => {
    const { importOf } = expand(
      kit({ '.': './index.js', './a': { default: './A.astro' } }, `export * from './inner.js';`),
      'kit',
    );
    expect(await importOf('A')).toMatchObject({ specifier: 'kit/a', name: 'default' });
  });

  test('a subpath that the package withdraws is not', async () => {
    const { importOf } = expand(
      kit({ '.': './index.js', './*': './*.astro', './A': null }, barrel('A')),
      'kit',
    );
    expect(await importOf('A')).toMatchObject({ specifier: 'kit', name: 'A' });
  });

  test('a private stylesheet keeps the import at the barrel', async () => {
    const { importOf } = expand(
      kit({ '.': './index.js', './a': './A.astro' }, `import './a.css';${barrel('A')}`),
      'kit',
    );
    expect(await importOf('A')).toMatchObject({
      specifier: 'kit',
      before: [],
      stopped: expect.stringContaining('a.css'),
    });
  });

  test.each([
    [
      { '.': { types: './index.d.ts', import: './index.js', require: './index.js', default: './old.cjs' } },
      'kit/a',
    ],
    [{ '.': { browser: './inner.js', default: './index.js' } }, 'kit'],
    [{ '.': { development: './inner.js', default: './index.js' } }, 'kit'],
    [{ '.': './index.js', './a': { browser: './inner.js', default: './A.astro' } }, 'kit'],
  ])('with the exports %j, the import is from %s', async (exports, specifier) => {
    const { importOf } = expand(kit({ './a': './A.astro', ...exports }, barrel('A')), 'kit');
    expect(await importOf('A')).toMatchObject({ specifier });
  });

  test('plain JavaScript behind an entry in TypeScript is not named, as Node might load a second copy', async () => {
    const files = pkg(
      'node_modules/kit',
      { '.': './index.ts', './a': './a.js' },
      { 'index.ts': `export { A } from './a.js';`, 'a.js': 'export const A = 1;' },
    );
    expect(await expand(files, 'kit').importOf('A')).toMatchObject({ specifier: 'kit' });
  });

  test('a dependency that means another copy to the document is not named', async () => {
    const dep = (folder) => pkg(folder, './index.js', { 'index.js': 'export const A = 1;' });
    const files = {
      ...kit('./index.js', `export { A } from 'dep';`),
      ...dep('node_modules/dep'),
      ...dep('node_modules/kit/node_modules/dep'),
    };
    expect(await expand(files, 'kit').importOf('A')).toMatchObject({ specifier: 'kit' });
  });
});

test.each([
  [{ compilerOptions: { verbatimModuleSyntax: true } }, { specifier: './A.astro', before: ['./theme.ts'] }],
  [{}, { specifier: './A.astro', before: [] }],
  [
    { references: [] },
    { specifier: './ui.ts', stopped: expect.stringContaining("unused import of './theme'") },
  ],
])('an unused import in TypeScript, under the tsconfig %j', async (tsconfig, link) => {
  const { importOf } = expand({
    'tsconfig.json': JSON.stringify(tsconfig),
    'ui.ts': `import theme from './theme';\n${barrel('A')}`,
    'theme.ts': 'export default 1;',
  });
  expect(await importOf('A')).toMatchObject(link);
});

describe('errors', () => {
  test.each([
    [
      { 'ui.ts': `\nexport { default as A } from './a.astro';` },
      "ui.ts:2:1  Cannot find './a.astro'.\nHint: Did you mean './A.astro'?",
    ],
    [{ 'ui.ts': `export { A } from './A.astro';` }, 'write { default as A }'],
    [
      {
        'ui.ts': `export * from './x'; export * from './y';`,
        'x.ts': barrel('A'),
        'y.ts': 'export const A = 1;',
      },
      'from both A.astro and y.ts',
    ],
    [
      { 'ui.ts': `export { A } from './x';`, 'x.ts': `export { A } from './ui';` },
      'in a circle and never defined: ui.ts → x.ts → ui.ts.',
    ],
    [{ 'ui.ts': `export { default as A B } from './A.astro';` }, 'ui.ts:1:23  This file does not parse'],
    [{ 'ui.ts': 'export { A } fro' }, 'ui.ts:1:14  This file does not parse'],
    [{ 'ui.ts': 'export const A = 1;\nexport * fro' }, 'ui.ts:2:10  This file does not parse'],
    [{ 'ui.js': 'exports.A = 1;' }, "List the names you need: { './ui'"],
    [{ 'ui.ts': `export * from 'virtual:x';` }, "ui.ts:1:1  The exports of 'virtual:x' cannot be read"],
    [{ 'ui.ts': `${barrel('A')}export { B } fro` }, 'ui.ts:2:14  This file does not parse'],
  ])('%j', async (files, message) => {
    expect(await expand(files).importOf('A')).toContain(message);
  });
});

describe('files as people save them', () => {
  const forms = {
    'a byte-order mark': (text) => `\uFEFF${text}`,
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    'Latin-1': (text) => Buffer.from(text, 'latin1'),
    'no semicolons': (text) => text.replaceAll(';', ''),
    'a shebang': (text) => (text.startsWith('---') ? text : `#!/usr/bin/env node\n${text}`),
  };
  const map = `import A from './A.astro'; // café\nexport const components = { A };\n`;

  test.each(Object.entries(forms))('%s changes nothing', async (_, save) => {
    const none = { imports: [] };
    const results = [
      await expand({ 'ui.ts': save(`${barrel('A B')}// café\n`) }).importOf('A'),
      await openCatalog({ 'A.astro': '', '_autoimports.ts': save(map) }, none).importOf('A'),
      await openCatalog({ 'A.astro': '', 'L.astro': save(`---\n${map}---\n<slot />`) }, none).importOf('A', {
        layout: './L.astro',
      }),
    ];
    expect(results).toMatchObject([DIRECT, DIRECT, DIRECT]);
  });

  test.each(['', '\uFEFF'])('a file in UTF-16 is named, with the cure', async (mark) => {
    const message = await expand({ 'ui.ts': Buffer.from(mark + barrel('A'), 'utf16le') }).importOf('A');
    expect(message).toMatch(/ui\.ts.*does not parse[^]*UTF-8/);
  });

  test('three dashes in a string do not end the frontmatter', async () => {
    const { importOf } = openCatalog(
      { 'A.astro': '', 'L.astro': `---\nconst rule = \`\n---\n\`;\n${map}---\n` },
      { imports: [] },
    );
    expect(await importOf('A', { layout: './L.astro' })).toMatchObject(DIRECT);
  });
});

describe('cost and limits', () => {
  const range = (length, make) => Array.from({ length }, (_, at) => make(at));
  const chain = (length, line) => ({
    ...Object.fromEntries(range(length, (at) => [`c${at}.ts`, line(`./c${at + 1}`)])),
    [`c${length}.ts`]: barrel('A'),
  });

  test('a name in a large barrel costs one resolution, not one for each export', async () => {
    const { importOf, resolved } = expand({
      'ui.ts': range(1600, (at) => `export { default as I${at} } from './i${at}';\n`).join('') + barrel('A'),
    });
    expect(await importOf('A')).toMatchObject(DIRECT);
    expect([...new Set(resolved)]).toEqual(['./ui', './A.astro']);
  });

  test('stacked diamonds resolve each star once', async () => {
    const star = (...names) => names.map((name) => `export * from './${name}';`).join('');
    const levels = range(40, (at) => [
      [`d${at}.ts`, star(`l${at}`, `r${at}`)],
      [`l${at}.ts`, star(`d${at + 1}`)],
      [`r${at}.ts`, star(`d${at + 1}`)],
    ]);
    const { importOf, resolved } = expand(
      { ...Object.fromEntries(levels.flat()), 'd40.ts': barrel('A') },
      './d0',
    );
    expect(await importOf('A')).toMatchObject(DIRECT);
    expect(resolved.length).toBeLessThan(125);
  });

  test.each([(to) => `export * from '${to}';`, (to) => `export { A } from '${to}';`])(
    'depth has a limit: %s',
    async (line) => {
      expect(await expand(chain(490, line), './c0').importOf('A')).toMatchObject(DIRECT);
      expect(await expand(chain(510, line), './c0').importOf('A')).toContain('more than 500 modules deep');
    },
  );

  test('size has a limit', async () => {
    expect(await expand({ 'ui.ts': Buffer.alloc(33 * 1024 * 1024, ' ') }).importOf('A')).toContain(
      'limit of 32 MiB',
    );
  });

  test('a glob has a limit', async () => {
    const files = Object.fromEntries(range(20_001, (at) => [`many/C${at}.astro`, '']));
    expect(await expand(files, './many').importOf('C1')).toContain('more than the limit of 20000');
  });

  test('a symlink loop ends', async () => {
    const { root, importOf } = expand(components('ui/deep', 'C'));
    symlinkSync('..', `${root}/ui/deep/up`);
    symlinkSync('self', `${root}/ui/self`);
    expect(await importOf('C')).toMatchObject({ specifier: './ui/deep/C.astro' });
  });
});
