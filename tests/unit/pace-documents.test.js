import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { MOST_AT_ONCE, paceDocuments } from '../../src/mdx/pace-documents.ts';

test.each(['resolve', 'reject'])('the rest wait until the first document is out, by %s', async (way) => {
  const pace = paceDocuments();
  const first = Promise.withResolvers();
  let started = 0;
  const all = Promise.allSettled([
    pace(() => first.promise),
    ...Array.from({ length: 99 }, () => pace(async () => started++)),
  ]);
  await turn();
  expect(started).toBe(0);
  first[way]();
  await all;
  expect(started).toBe(99);
});

test.each(['resolve', 'reject'])('past the limit, a document waits for a place, freed by %s', async (way) => {
  const pace = paceDocuments();
  await pace(async () => {});
  const documents = Array.from({ length: MOST_AT_ONCE + 2 }, () => Promise.withResolvers());
  let started = 0;
  const start = ({ promise }) =>
    pace(() => {
      started++;
      return promise;
    });
  const all = Promise.allSettled(documents.map(start));
  await turn();
  expect(started).toBe(MOST_AT_ONCE);
  documents[7][way]();
  await turn();
  expect(started).toBe(MOST_AT_ONCE + 1);
  for (const { resolve } of documents) resolve();
  await all;
  expect(started).toBe(MOST_AT_ONCE + 2);
});
