import { expect, onTestFinished, test, vi } from 'vitest';
import { paceDocuments } from '../../src/vite/pace-documents.ts';

/** Sends three documents towards MDX. The clock is fake, as a real build may outlast the patience. */
async function sendThree() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const [hold, release] = paceDocuments();
  const admitted = [];
  for (const name of ['a', 'b', 'c']) {
    void Promise.resolve(hold.transform.handler()).then(() => admitted.push(name));
  }
  await vi.advanceTimersByTimeAsync(100);
  return { admitted, finishOne: release.transform.handler };
}

test('the rest wait until the first document has compiled', async () => {
  const { admitted, finishOne } = await sendThree();
  expect(admitted).toEqual(['a']);
  finishOne();
  await vi.advanceTimersByTimeAsync(0);
  expect([admitted, vi.getTimerCount()]).toEqual([['a', 'b', 'c'], 0]);
});

test('a first document that fails does not hold them for ever', async () => {
  const { admitted } = await sendThree();
  await vi.runAllTimersAsync();
  expect(admitted).toEqual(['a', 'b', 'c']);
});
