import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { MOST_AT_ONCE, Pace, PATIENCE_MS } from '../../../src/mdx/pace-documents.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function queue(amount) {
  const state = { pace: new Pace(), started: 0 };
  for (let count = 0; count < amount; count++) void state.pace.enter().then(() => state.started++);
  return state;
}

test('the rest wait until the first document is out, and from then on for a free place', async () => {
  const state = queue(MOST_AT_ONCE + 3);
  for (const started of [1, MOST_AT_ONCE + 1, MOST_AT_ONCE + 2, MOST_AT_ONCE + 3]) {
    await vi.advanceTimersByTimeAsync(0);
    expect(state.started).toBe(started);
    state.pace.leave();
  }
  expect(vi.getTimerCount()).toBe(0);
});

test('documents that fail, and so never come out, do not hold the others for ever', async () => {
  const state = queue(MOST_AT_ONCE + 3);
  await vi.advanceTimersByTimeAsync(PATIENCE_MS);
  expect(state.started).toBe(MOST_AT_ONCE + 1);
  await vi.advanceTimersByTimeAsync(PATIENCE_MS);
  expect(state.started).toBe(MOST_AT_ONCE + 3);
});
