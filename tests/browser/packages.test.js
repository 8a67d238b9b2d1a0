import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { compoundSite } from '../support/compound-kits.js';
import { collection, PNG } from '../support/files.js';
import { serve, succeed } from '../support/processes.js';
import { islandCode } from '../support/site.js';
import { PROCESSOR_CONFIG, thirdPartySite } from '../support/third-party.js';

// Headless UI depends on use-sync-external-store, which is CommonJS.
const ISLANDS =
  '<Switch client:load>Toggle</Switch>\n\n<FaBeer client:load />\n\n<Add client:load /> <Total client:load />';
const FILES = {
  ...collection(),
  'src/ui/index.ts': `export { Switch } from '@headlessui/react';\nexport { Add, Total } from './cart.jsx';`,
  'src/ui/cart.jsx': `import { useEffect, useState } from 'react';
    const listeners = new Set();
    export const Add = () => <button onClick={() => listeners.forEach((listener) => listener(1))}>Add</button>;
    export function Total() {
      const [total, setTotal] = useState(0);
      useEffect(() => void listeners.add(setTotal), []);
      return <output>{total}</output>;
    }`,
  'src/pages/index.mdx': ISLANDS,
  'src/pages/beer.mdx': '<FaBeer client:load />',
  'src/pages/switch.mdx': '<Switch client:load />',
  'src/content/posts/a.md': ISLANDS,
};

let browser;
let site;
beforeAll(async () => {
  [browser, site] = await Promise.all([launchBrowser(), thirdPartySite()]);
}, 900_000);
afterAll(() => browser?.close());

async function expectHydration(command) {
  const server = await serve(site.root, (port) => ({
    args: [site.astro, command, '--host', '127.0.0.1', '--port', port],
  }));
  onTestFinished(server.stop);
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  for (const path of ['/', '/posts/a/']) {
    // The dev server reloads the page once it has pre-bundled the packages.
    await expect
      .poll(async () => {
        await page.goto(server.url + path, { waitUntil: 'networkidle' });
        await page.getByRole('switch').click({ timeout: 2000 });
        await page.getByRole('button', { name: 'Add' }).click({ timeout: 2000 });
        return [
          await page.locator('astro-island:not([ssr])').count(),
          await page.getByRole('switch').getAttribute('aria-checked'),
          await page.locator('astro-island output').textContent(),
        ];
      })
      .toEqual([4, 'true', '1']);
  }
}

describe.each(Object.keys(PROCESSOR_CONFIG))('islands from real packages, on %s', (processor) => {
  beforeAll(() =>
    site.write(
      `import react from '@astrojs/react';
      export default { ${PROCESSOR_CONFIG[processor]} devToolbar: { enabled: false },
        integrations: [react(), mdx(), autoImport({ markdown: true, imports: [{ './src/ui': '*', 'react-icons/fa': '*' }] })] };`,
      FILES,
    ),
  );

  test('hydrate and share state in the dev server', () => expectHydration('dev'));

  test('and when built, with little of their packages', async () => {
    await succeed(site.astro, ['build'], { cwd: site.root });
    const kilobytes = (route) =>
      islandCode(site.root, readFileSync(join(site.root, 'dist', route, 'index.html'), 'utf8')).length / 1000;
    // The whole packages are 1,300 and 230 KB. These figures include React's own 10.
    expect(kilobytes('beer')).toBeLessThan(20);
    expect(kilobytes('switch')).toBeLessThan(50);
    await expectHydration('preview');
  });
});

/** Goes through a page of `compoundSite` as a reader would. */
async function useCompounds(page, url) {
  const errors = [];
  const onError = (error) => errors.push(error.message);
  const onMessage = (message) =>
    message.type() === 'error' && !/favicon/.test(message.location().url) && errors.push(message.text());
  page.on('pageerror', onError).on('console', onMessage);
  const press = (role, name) => page.getByRole(role, { name, exact: true }).click();
  const see = (text) => page.getByText(text, { exact: true }).first().waitFor();
  try {
    await page.goto(url, { waitUntil: 'networkidle' });
    await see('bold');
    const startsHidden = await page.getByText('Hidden heading').isHidden();
    await press('tab', 'pnpm');
    await press('button', 'Idle');
    await press('button', 'Count 0');
    // What a tab holds keeps its state while another is shown.
    await press('tab', 'npm');
    await press('tab', 'pnpm');
    await press('button', 'Count 1');
    const colour = await page
      .getByRole('button', { name: 'Clicked' })
      .evaluate((node) => getComputedStyle(node).color);
    await page.waitForFunction(() => document.querySelector('[role=tabpanel] img').naturalWidth === 1);
    await press('button', 'Question');
    await see('answer');
    await press('button', 'More');
    await see('Folded');
    await page.getByRole('button', { name: 'here' }).hover();
    await see('tip');
    await press('button', 'Open');
    await page.getByRole('dialog').getByText('Script ran').waitFor();
    return { errors, startsHidden, colour, headings: await page.locator('nav').textContent() };
  } finally {
    page.off('pageerror', onError).off('console', onMessage);
  }
}

describe.each(Object.keys(PROCESSOR_CONFIG))(
  'compound components on Radix and Base UI, on %s',
  (processor) => {
    const { files, options } = compoundSite(PNG);
    beforeAll(() =>
      site.write(
        `import react from '@astrojs/react';
      export default { ${PROCESSOR_CONFIG[processor]} devToolbar: { enabled: false },
        integrations: [react(), mdx(), autoImport(${JSON.stringify(options)})] };`,
        files,
      ),
    );

    test.each(['preview', 'dev'])('work with `astro %s`', async (command) => {
      if (command === 'preview') await succeed(site.astro, ['build'], { cwd: site.root });
      const server = await serve(site.root, (port) => ({
        args: [site.astro, command, '--host', '127.0.0.1', '--port', port],
      }));
      onTestFinished(server.stop);
      const page = await browser.newPage();
      onTestFinished(() => page.close());
      page.setDefaultTimeout(5000);
      page.setDefaultNavigationTimeout(60_000);
      for (const post of ['radix-mdx', 'radix-md', 'base-mdx', 'base-md']) {
        // The dev server reloads the page once it has pre-bundled the packages.
        await expect
          .poll(() => useCompounds(page, `${server.url}/posts/${post}/`), { message: post })
          .toEqual({ errors: [], startsHidden: true, colour: 'rgb(1, 2, 3)', headings: 'hidden-heading' });
      }
    });
  },
);
