import { expect, test } from 'vitest';
import { normalizeSpecifier } from '../../src/config-schema/normalize-imports.ts';
import {
  displayPath,
  foldersAbove,
  isInside,
  isInstalled,
  relativeSpecifier,
  toPosix,
} from '../../src/shared/paths.ts';

test('backslashes are separators only in a Windows path', () => {
  expect(['C:\\a\\b.mdx', '\\\\host\\share\\b', '/a\\b'].map(toPosix)).toEqual([
    'C:/a/b.mdx',
    '//host/share/b',
    '/a\\b',
  ]);
  expect(
    ['.\\src\\A.astro', 'D:\\A.astro', './a\\[b\\]/*'].map((path) => normalizeSpecifier('', path)),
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
