import { describe, expect, test } from 'vitest';
import { nameFromFile } from '../../../src/catalog/name-from-file.ts';
import { verifyConfig } from '../../../src/catalog/verify-config.ts';
import { openCatalog } from '../../support/catalog.js';
import { barrel, components, layout } from '../../support/files.js';

async function faultsOf(files, options) {
  const { catalog, root } = openCatalog(files, options);
  return (await verifyConfig(catalog)).map((error) => error.describe(root));
}

test.each([
  ['info-box.astro', 'InfoBox'],
  ['my_old box.vue', 'MyOldBox'],
  ['a/Tabs/index.astro', 'Tabs'],
  ['Card.client.tsx', 'CardClient'],
  ['übersicht.astro', 'Übersicht'],
  ['U\u0308bersicht.astro', 'Übersicht'],
  ['FAQ.astro', 'FAQ'],
])('%s is named %s', (path, name) => expect(nameFromFile(path)).toBe(name));

describe('within one list', () => {
  const files = { ...components('a', 'Card'), ...components('b', 'Card card'), 'a/index.ts': barrel('Card') };

  test('two routes to one definition are no clash', async () => {
    const options = { imports: ['./a/Card.astro', { './a': ['Card'] }, './a/*', { './a': '*' }] };
    expect(await faultsOf(files, options)).toEqual([]);
    expect(await openCatalog(files, { imports: options.imports.slice(2) }).importOf('Card')).toMatchObject({
      specifier: './a/Card.astro',
    });
  });

  test('two listed names that clash are a config error', async () => {
    expect(await faultsOf(files, { imports: ['./a/Card.astro', './b/Card.astro'] })).toEqual([
      expect.stringContaining(
        "imports[1]  'Card' is listed twice: here it is b/Card.astro, and in imports[0] it is a/Card.astro.",
      ),
    ]);
  });

  test('two found names that clash are an error only when used', async () => {
    const options = { imports: ['./{a,b}/Card.astro'] };
    expect(await faultsOf(files, options)).toEqual([]);
    expect(await openCatalog(files, options).importOf('Card')).toContain(
      'it could be a/Card.astro or b/Card.astro',
    );
  });

  test('files that differ in case keep the names that astro-auto-import gives them', async () => {
    const { importOf } = openCatalog(
      { ...files, 'c/card.astro': '' },
      { imports: ['./c/card.astro', './a/Card.astro'] },
    );
    expect([await importOf('card'), await importOf('Card')]).toMatchObject([
      { specifier: './c/card.astro' },
      { specifier: './a/Card.astro' },
    ]);
  });

  test('a scanned script that does not parse gives way, but is named if nothing else has its name', async () => {
    const broken = { 'c/Card.tsx': 'export default (', 'c/Half.tsx': '\nexport default (' };
    const { importOf } = openCatalog({ ...files, ...broken }, { imports: ['./{a,c}/*'] });
    expect(await importOf('Card')).toMatchObject({ specifier: './a/Card.astro' });
    expect(await importOf('Half')).toContain('c/Half.tsx:2:17  This file does not parse');
  });

  test('an empty list has no names, and a site with no components folder has no warning', async () => {
    expect(
      await openCatalog(components('src/components', 'Card'), { imports: [] }).importOf('Card'),
    ).toBeUndefined();
    const { importOf, warnings } = openCatalog({}, {});
    expect([await importOf('Card'), warnings]).toEqual([undefined, []]);
  });

  test('a glob takes other kinds of file only by their extension, and may have a prefix', async () => {
    const icons = { 'icons/up.svg': '', 'icons/style.css': '' };
    expect(
      await openCatalog(icons, { imports: [{ './icons/*.svg': { prefix: 'Icon' } }] }).importOf('IconUp'),
    ).toMatchObject({ specifier: './icons/up.svg' });
    expect(await openCatalog(icons, { imports: ['./icons/*'] }).importOf('Style')).toBeUndefined();
  });

  test.each(['!./b', '!./b/', '!./b/*.astro', '!**/b/**', '!./b/{Card,card}.astro'])(
    '%s takes files out',
    async (negation) => {
      expect(
        await openCatalog(files, { imports: [negation, './**/*.astro'] }).importOf('Card'),
      ).toMatchObject({ specifier: './a/Card.astro' });
    },
  );
});

test.each([
  [['./a'], "It is a folder with no index. Add an index.ts, or use { './a': '*' }"],
  [['./A/crad.astro'], "Did you mean './a/Card.astro'?"],
  [['./a/404.astro'], "{ './a/404.astro': [['default', 'My404']] }"],
  [['./x.ts'], 'x.ts has no default export'],
  [[{ './x': ['T'] }], 'is a type, not a value'],
  [[{ './x': { include: ['valeu'] } }], "Did you mean 'value'?"],
  [[{ './a/Card.astro': ['Card'] }], "write ['default', 'Card']"],
  [[{ 'no-such-package': ['A'] }], 'Install the package'],
])('%j names its cure', async (imports, cure) => {
  const files = { ...components('a', 'Card 404'), 'x.ts': 'export const value = 1; export type T = 1;' };
  expect(await faultsOf(files, { imports })).toEqual([expect.stringContaining(cure)]);
});

test('a listed name that every document defines is refused with a warning', async () => {
  const { importOf, warnings } = openCatalog(
    { 'x.ts': 'export const url = 1;' },
    { imports: [{ './x': ['url'] }] },
  );
  expect([await importOf('url'), warnings]).toEqual([
    undefined,
    [expect.stringContaining("'url' is never imported")],
  ]);
});

describe('layouts and directory files', () => {
  const map = `import A from './A.astro';\nexport const components = { A, ['computed' + 1]: A };`;

  test('a layout may pass on a map from another file', async () => {
    const { importOf, warnings } = openCatalog(
      { 'A.astro': '', 'map.ts': map, 'L.astro': layout(`export { components } from './map';`) },
      {},
    );
    expect(await importOf('A', { layout: './L.astro' })).toMatchObject({ specifier: './A.astro' });
    expect(warnings).toEqual([expect.stringMatching(/^map\.ts:2:32 +The keys here cannot be known/)]);
  });

  test('a layout with no such export is not parsed', async () => {
    expect(
      await openCatalog({ 'L.astro': layout('this is no code') }, {}).importOf('A', { layout: './L.astro' }),
    ).toBeUndefined();
  });

  test('the directory file can have another name, or be turned off', async () => {
    const files = {
      'A.astro': '',
      'a.css': '',
      '_autoimports.ts': map,
      'own.js': `import './a.css';${map.replace('{ A,', '{ B: A,')}`,
    };
    expect(await openCatalog(files, { directoryFile: false }).importOf('A')).toBeUndefined();
    expect(await openCatalog(files, { directoryFile: 'own.js' }).importOf('B')).toMatchObject({
      specifier: './A.astro',
      before: ['./a.css'],
    });
  });

  test('a default export that is no literal costs a warning', async () => {
    const { importOf, warnings } = openCatalog({ '_autoimports.ts': 'export default make({ A: 1 });' }, {});
    expect([await importOf('A'), warnings]).toEqual([
      undefined,
      [expect.stringContaining('`default` export')],
    ]);
  });

  test('a `when` that throws is named', async () => {
    const { importOf } = openCatalog({}, { sets: [{ when: ({ frontmatter }) => frontmatter.tags.length }] });
    expect(await importOf('A')).toContain('sets[0].when  This threw for page.mdx');
  });
});

describe('hints name the cure', () => {
  test('for a glob over SVG files', async () => {
    const { catalog, warnings } = openCatalog({ 'src/icons/logo.svg': '' }, { imports: ['./src/icons/**'] });
    const [layer] = await catalog.listedLayers();
    const cure = `add './src/icons/**/*.svg' to \`imports\``;
    expect([warnings[0], layer.hints.get('Logo')]).toEqual(Array(2).fill(expect.stringContaining(cure)));
  });

  test('for a set of unplugin-icons', async () => {
    expect(await faultsOf({}, { imports: [{ 'virtual:icons/mdi': '*' }] })).toEqual([
      expect.stringContaining(`{ 'virtual:icons/mdi/home': [['default', 'IconHome']] }`),
    ]);
  });
});

test('a second call, as `astro add` writes it, changes no name', async () => {
  const files = { 'src/components/Note.astro': '', 'src/ui/Note.astro': '' };
  const options = { imports: ['./src/ui/*'] };
  const { catalog, importOf } = openCatalog(files, [options, { ...options }, {}, {}]);
  expect([catalog.config.lists.length, (await importOf('Note')).specifier]).toEqual([
    2,
    './src/ui/Note.astro',
  ]);
});
