import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { binOf, NODE, REPO } from '../support/host.js';
import { serve, succeed } from '../support/processes.js';

const ROOT = join(REPO, 'website');
const pages = () =>
  globSync('**/index.html', { cwd: join(ROOT, 'dist') }).map((file) => `/${file.replace('index.html', '')}`);

let browser, server;
beforeAll(async () => {
  [browser] = await Promise.all([launchBrowser(), succeed(NODE, [binOf('astro'), 'build'], { cwd: ROOT })]);
  server = await serve(ROOT, (port) => ({
    args: [binOf('astro'), 'preview', '--host', '127.0.0.1', '--port', port],
  }));
});
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

async function open(path, options) {
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  await page.goto(server.url + path);
  return page;
}

test('every link and picture leads somewhere', () => {
  const fileOf = (path) => join(ROOT, 'dist', path, path.endsWith('/') ? 'index.html' : '');
  const links = pages().flatMap((path) =>
    Array.from(
      readFileSync(fileOf(path), 'utf8').matchAll(/<(?:a|img)\b[^>]* (?:href|src)="([^"]+)"/g),
      ([, href]) => [path, new URL(href, `http://site${path}`)],
    ),
  );
  const isBroken = ({ host, pathname, hash }) =>
    host === 'site' &&
    (!existsSync(fileOf(pathname)) ||
      (hash &&
        !readFileSync(fileOf(pathname), 'utf8').includes(` id="${decodeURIComponent(hash.slice(1))}"`)));
  expect(links.length).toBeGreaterThan(500);
  expect(links.filter(([, url]) => isBroken(url)).map(([path, url]) => `${path} → ${url.href}`)).toEqual([]);
});

test.each([
  ['a tag', '/start/', '.callout', 'It works'],
  ['a directive', '/elements/', '.callout[data-type=tip] kbd', 'Esc'],
  ['an alert', '/elements/', '.callout[data-type=warning]', 'The train'],
  ['a fence', '/elements/', '.diagram', 'A → B'],
  ['a picture', '/pictures/', 'figure:has(img[src$=".webp"])', 'The dev toolbar'],
  ['a partial', '/partials/', 'h2', 'Install the tool'],
  ['a string', '/strings/', '.callout kbd', 'Esc'],
])('%s is live', async (_, path, selector, text) => {
  expect(await (await open(path)).locator(`[aria-label=Result] ${selector}`).textContent()).toContain(text);
});

test('the island counts', async () => {
  const page = await open('/markdown/');
  await page.locator('astro-island button').scrollIntoViewIfNeeded();
  await page.locator('astro-island:not([ssr]) button').click();
  await expect.poll(() => page.locator('astro-island').textContent()).toBe('Clicked 4 times');
});

test("the table of contents leads to a partial's heading", async () => {
  const page = await open('/partials/', { viewport: { width: 1400, height: 400 } });
  const top = async () => (await page.locator('#install-the-tool').boundingBox()).y;
  expect(await top()).toBeGreaterThan(400);
  await page.locator('starlight-toc').getByText('Install the tool').click();
  await expect.poll(top).toBeLessThan(200);
});

test('search finds a page', async () => {
  const page = await open('/');
  await page.locator('site-search button[data-open-modal]:enabled').click();
  await page.locator('.pagefind-ui__search-input').fill('sanitiser');
  await expect
    .poll(() => page.locator('.pagefind-ui__result-link').allTextContents())
    .toContain('Components in .md');
});

test("no page is wider than a phone's screen", async () => {
  const page = await open('/', { viewport: { width: 360, height: 740 } });
  for (const path of pages()) {
    await page.goto(server.url + path);
    expect([path, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([path, 360]);
  }
});
