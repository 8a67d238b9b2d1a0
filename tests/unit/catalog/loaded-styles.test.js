import { expect, test } from 'vitest';
import { loadedStyles, mayCompete } from '../../../src/modules/loaded-styles.ts';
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
  expect([...styles.values()].map((found) => found.reach)).toEqual(reach ? [reach] : []);
});

const RULE = 'b :global(i) { top: 0 }';
const LAYERED = `/* A comment. */ @layer a, b; @layer a { ${RULE} @media print { ${RULE} } }`;

test.each([
  ['b { top: 0 }', 'b { top: 1px }', false],
  ['b { top: 0 }', RULE, true],
  [LAYERED, RULE, false],
  [LAYERED, LAYERED, true],
  [`${LAYERED} ${RULE}`, RULE, true],
  [`${RULE} ${LAYERED}`, LAYERED, true],
  [`@import './a.css';`, LAYERED, true],
])('the order of %s and %s matters: %s', async (one, other, matters) => {
  const files = { 'A.astro': `<style>${one}</style>`, 'B.astro': `<style>${other}</style>` };
  const { root, catalog } = openCatalog(files, {});
  const read = async (name) => (await loadedStyles(catalog.graph, `${root}/${name}`)).get(`${root}/${name}`);
  const [a, b] = [await read('A.astro'), await read('B.astro')];
  expect([mayCompete(a, b), mayCompete(b, a)]).toEqual([matters, matters]);
});
