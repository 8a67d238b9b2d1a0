import { defineConfig } from 'vitest/config';

const project = (name, extra) => ({
  test: {
    name,
    include: [`tests/${name}/**/*.test.js`],
    testTimeout: 160_000,
    hookTimeout: 300_000,
    ...extra,
  },
});
const withSites = {
  globalSetup: 'tests/support/global-setup.js',
  expect: { requireAssertions: true, poll: { timeout: Number(process.env.POLL_TIMEOUT ?? 60_000) } },
};

export default defineConfig({
  test: {
    // The work is done in child processes, so every core can take a worker.
    maxWorkers: '100%',
    projects: [
      project('unit'),
      project('e2e', withSites),
      project('browser', withSites),
      // Under Wine, each start of Astro takes up to a minute.
      project('windows', { expect: withSites.expect, testTimeout: 480_000 }),
      // The files of each of these share their installs.
      project('editor', { ...withSites, fileParallelism: false }),
      project('package', { ...withSites, fileParallelism: false }),
    ],
  },
});
