import { expect, test } from 'vitest';
import { TypeNames } from '../../../src/editor-types/type-names.ts';
import { openCatalog } from '../../support/catalog.js';
import { barrel, components } from '../../support/files.js';

async function typedNames(files, imports) {
  const { root, catalog } = openCatalog(files, { imports });
  const layer = await catalog.layerOf(catalog.config.lists[0]);
  const typed = await new TypeNames(catalog, `${root}/types.d.ts`).of(layer);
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
