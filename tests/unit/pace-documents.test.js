import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { paceDocuments } from '../../src/vite/pace-documents.ts';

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
