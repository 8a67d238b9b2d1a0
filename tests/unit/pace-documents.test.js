import { beforeEach, expect, test, vi } from 'vitest';
import { paceDocuments } from '../../src/vite/pace-documents.ts';

let admitted;
let send;
let finishOne;

// The clock is fake, as a real build may or may not outlast the patience.
beforeEach(() => {
  vi.useFakeTimers();
  const [hold, release] = paceDocuments();
  admitted = 0;
  finishOne = release.transform.handler;
  send = (count) => {
    for (let sent = 0; sent < count; sent++) {
      void Promise.resolve(hold.transform.handler()).then(() => admitted++);
    }
    return vi.advanceTimersByTimeAsync(0);
  };
  return () => vi.useRealTimers();
});

test('the rest wait until the first document has compiled', async () => {
  await send(100);
  expect(admitted).toBe(1);
  finishOne();
  await send(10);
  expect([admitted, vi.getTimerCount()]).toEqual([110, 0]);
});

test('a slow first document lets in only a few more', async () => {
  await send(100);
  await vi.advanceTimersToNextTimerAsync();
  expect(admitted).toBe(5);
});

test('documents that fail hold up neither those that wait nor those that come later', async () => {
  await send(100);
  await vi.runAllTimersAsync();
  await send(1);
  expect(admitted).toBe(101);
});
