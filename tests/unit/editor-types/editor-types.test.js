import { expect, test } from 'vitest';
import { TypeNames } from '../../../src/editor-types/type-names.ts';
import { openCatalog } from '../../support/catalog.js';
import { barrel, components } from '../../support/files.js';

async function typedNames(files, imports, used = []) {
  const { root, catalog } = openCatalog(files, { imports });
  const layer = await catalog.layerOf(catalog.config.lists[0]);
  const typed = await new TypeNames(catalog, `${root}/types.d.ts`, new Set(used)).of(layer);
  return typed.map(({ name, definition }) => [name, definition?.file.slice(root.length + 1)]);
}

test('names are in alphabetical order, whichever module they come from', async () => {
  const files = { ...components('ui', 'A B C'), 'ui/index.ts': barrel('A C') };
  expect(await typedNames(files, [{ './ui/index.ts': '*' }, './ui/B.astro'])).toEqual([
    ['A', 'ui/A.astro'],
    ['B', 'ui/B.astro'],
    ['C', 'ui/C.astro'],
  ]);
});

test('a name behind a broken `export *` has no definition, and its neighbour keeps its own', async () => {
  const files = {
    ...components('ui', 'Near'),
    'ui/index.ts': `${barrel('Near')}\nexport * from './broken.ts';`,
    'ui/broken.ts': 'export { Far',
  };
  expect(await typedNames(files, [{ './ui/index.ts': ['Far', 'Near'] }])).toEqual([
    ['Far', undefined],
    ['Near', 'ui/Near.astro'],
  ]);
});

test('of a pack of icons, only those that a document uses are traced to their files', async () => {
  const names = Array.from({ length: 201 }, (_, index) => `Icon${index}`).join(' ');
  const files = { ...components('icons', names), 'icons/index.ts': barrel(names) };
  const typed = await typedNames(files, [{ './icons/index.ts': '*' }], ['Icon7']);
  expect(typed).toHaveLength(201);
  expect(typed.filter(([, file]) => file !== 'icons/index.ts')).toEqual([['Icon7', 'icons/Icon7.astro']]);
});
