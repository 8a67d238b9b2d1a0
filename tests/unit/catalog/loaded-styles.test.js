import { expect, test } from 'vitest';
import { loadedStyles } from '../../../src/modules/loaded-styles.ts';
import { openCatalog } from '../../support/catalog.js';

test.each([
  ['A.astro', '<b />', undefined],
  ['A.astro', '<style is:inline>b { top: 0 }</style>', undefined],
  ['A.astro', '<style>b { top: 0 }</style>', 'own'],
  ['A.astro', `<style>:global([data-theme='dark']) .card { top: 0 }</style>`, 'own'],
  ['A.astro', '<style>:global(section > *) + :global(hr) + b { top: 0 }</style>', 'own'],
  ['A.astro', '<style>b :global(i) { top: 0 }</style>', 'children'],
  ['A.astro', '<style>:global(.dark) b > :global(i) { top: 0 }</style>', 'children'],
  ['A.astro', '<style>:global(.dark) :global(i) { top: 0 }</style>', 'page'],
  ['A.astro', '<style>:global(.dark) body { top: 0 }</style>', 'page'],
  ['A.astro', '<style>b { top: 0 }</style><style is:global>i { top: 0 }</style>', 'page'],
  ['A.svelte', '<style>b :global(i) { top: 0 }</style>', 'children'],
  ['A.vue', '<style>b { top: 0 }</style>', 'page'],
  ['A.vue', '<style scoped>b :deep(i) { top: 0 }</style>', 'children'],
  ['A.vue', '<style scoped>:global(.dark) b { top: 0 }</style>', 'page'],
  ['a.css', 'b { top: 0 }', 'page'],
  ['a.module.css', '.b { top: 0 }', 'own'],
])('the styles of %s with %s reach: %s', async (name, text, reach) => {
  const { root, catalog } = openCatalog({ [name]: text }, {});
  const styles = await loadedStyles(catalog.graph, `${root}/${name}`);
  expect([...styles.values()]).toEqual(reach ? [reach] : []);
});
