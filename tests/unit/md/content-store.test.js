import { stringify } from 'devalue';
import { expect, test } from 'vitest';
import { readStore } from '../../../src/md/loaders/legacy-store.ts';
import { scratch } from '../../support/catalog.js';

// The forms in which Astro writes its store, as its data-store-writer.js and mutable-data-store.js make them.

const entry = (id) => ({
  id,
  data: { date: new Date(0) },
  filePath: `${id}.md`,
  rendered: { html: `<p>${id}\n😀</p>` },
});
const ENTRIES = new Map(['a', 'b'].map((id) => [id, entry(id)]));

function chunked(text) {
  const manifest = JSON.stringify({ posts: ['1.txt', '2.txt'], empty: [] });
  return {
    'data-store/manifest.json': manifest,
    'data-store/1.txt': text.slice(0, 9),
    'data-store/2.txt': text.slice(9),
  };
}

test.each([
  ['one file, from 5.0 on', { 'data-store.json': stringify(new Map([['posts', ENTRIES]])) }],
  ['chunks of one Map, from 7.1.0 to 7.2.2', chunked(stringify(ENTRIES))],
  ['chunks of lines, from 7.2.3 on', chunked([...ENTRIES].map((pair) => `${stringify(pair)}\n`).join(''))],
])('a store is read as %s', (_, files) => {
  expect(readStore(scratch(files)).get('posts')).toMatchObject(
    ['a', 'b'].map((id) => ({ collection: 'posts', id, filePath: `${id}.md`, content: `<p>${id}\n😀</p>` })),
  );
});
