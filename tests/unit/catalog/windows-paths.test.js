import { win32 } from 'node:path';
import { expect, test } from 'vitest';
import { readCall } from '../../../src/config-schema/join-calls.ts';
import {
  displayPath,
  foldersAbove,
  isInside,
  isInstalled,
  relativeSpecifier,
  resolvePath,
  toPosix,
} from '../../../src/shared/paths.ts';
import { openCatalog } from '../../support/catalog.js';
import { components } from '../../support/files.js';

test('backslashes are separators only in a Windows path', () => {
  expect(['C:\\a\\b.mdx', '\\\\host\\share\\b', '/a\\b'].map(toPosix)).toEqual([
    'C:/a/b.mdx',
    '//host/share/b',
    '/a\\b',
  ]);
  expect(
    ['.\\src\\A.astro', 'D:\\A.astro', './a\\[b\\]/*'].map(
      (path) => readCall({ imports: [path] }, '/', []).lists[0].entries[0].specifier,
    ),
  ).toEqual(['./src/A.astro', 'D:/A.astro', './a\\[b\\]/*']);
});

test.each([
  ['C:/site/src/pages/a.mdx', 'C:/site/src/ui/A.astro', '../ui/A.astro'],
  ['c:/site/a.mdx', 'C:/site/A.astro', './A.astro'],
  ['C:/site/a.mdx', 'C:/site/.hidden/A.astro', './.hidden/A.astro'],
  ['C:/site/a.mdx', 'D:/ui/A.astro', 'D:/ui/A.astro'],
])('from %s, %s is %s', (importer, file, specifier) => {
  expect(relativeSpecifier(importer, file)).toBe(specifier);
});

test('a folder holds only what is below it', () => {
  expect(
    ['C:/site/a', 'c:/site/a', 'C:/site-two/a', 'D:/site/a'].map((path) => isInside('C:/site', path)),
  ).toEqual([true, true, false, false]);
  expect(foldersAbove('C:/site/src/a.mdx')).toEqual(['C:/site/src', 'C:/site', 'C:']);
  expect(displayPath('C:/site', 'C:/site/src/a.mdx')).toBe('src/a.mdx');
});

test('a site below node_modules is not its own package', () => {
  const root = 'C:/node_modules/site';
  expect(
    [`${root}/src/A.astro`, `${root}/node_modules/kit/A.astro`].map((file) => isInstalled(root, file)),
  ).toEqual([false, true]);
});

test('a path with a drive is absolute', () => {
  expect(['src/a.md', '..\\a.md', 'D:\\a.md'].map((path) => resolvePath('C:/site', path))).toEqual([
    'C:/site/src/a.md',
    'C:/a.md',
    'D:/a.md',
  ]);
});

test('what `path.join` writes on Windows works in every option', async () => {
  const { importOf } = openCatalog(
    {
      ...components('src/ui', 'A Old'),
      ...components('src/one', 'Card'),
      ...components('src/set', 'B'),
      'page.mdx': '',
    },
    {
      imports: [
        win32.join('src', 'ui', '**'),
        `!${win32.join('src', 'ui', 'Old.astro')}`,
        win32.join('src', 'one', 'Card.astro'),
      ],
      sets: [{ files: win32.join('**', '*.mdx'), imports: [`${win32.join('src', 'set')}/*`] }],
    },
  );
  const found = await Promise.all(
    ['A', 'Old', 'Card', 'B'].map(async (name) => (await importOf(name))?.specifier),
  );
  expect(found).toEqual(['./src/ui/A.astro', undefined, './src/one/Card.astro', './src/set/B.astro']);
});
