import { expect, test } from 'vitest';
import { verifyPlatform } from '../../../src/md/strings/verify-platform.ts';

test.each([
  ['@astrojs/vercel', 'darwin-arm64', /Vercel's function would get the Sätteri binary for darwin-arm64/],
  ['@astrojs/netlify', 'win32-x64', /Netlify's function/],
  ['@astrojs/netlify', 'linux-x64-musl', /linux-x64-musl/],
])('%s stops a build on %s', (adapter, platform, message) => {
  expect(() => verifyPlatform(adapter, platform)).toThrow(message);
});

test.each([
  ['@astrojs/vercel', 'linux-x64'],
  ['@astrojs/node', 'darwin-arm64'],
])('%s builds on %s', (adapter, platform) => {
  expect(() => verifyPlatform(adapter, platform)).not.toThrow();
});
