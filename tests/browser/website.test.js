import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { binOf, NODE, REPO } from '../support/host.js';
import { serve, succeed } from '../support/processes.js';

const ROOT = join(REPO, 'website');
const REPOSITORY = 'https://example.com/team/repository';
const pages = () =>
  globSync('**/index.html', { cwd: join(ROOT, 'dist') }).map((file) => `/${file.replace('index.html', '')}`);

let browser, server;
beforeAll(async () => {
  [browser] = await Promise.all([
    launchBrowser(),
    succeed(NODE, [binOf('astro'), 'build'], { cwd: ROOT, env: { WEBSITE_REPOSITORY: REPOSITORY } }),
  ]);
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
  ['a tag', '/start/', 'aside', 'It works'],
  ['a directive', '/elements/', 'aside.tip kbd', 'Esc'],
  ['an alert', '/elements/', 'aside.warning', 'The train'],
  ['a fence', '/elements/', 'figure', 'Write → Build'],
  ['a picture', '/pictures/', 'figure:has(img[src$=".webp"])', 'The dev toolbar'],
  ['a partial', '/partials/', 'h2', 'Help with billing'],
  ['a string', '/strings/', 'aside kbd', 'Esc'],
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
  const top = async () => (await page.locator('#help-with-billing').boundingBox()).y;
  expect(await top()).toBeGreaterThan(400);
  await page.locator('starlight-toc').getByText('Help with billing').click();
  await expect.poll(top).toBeLessThan(200);
});

test('the tabs switch', async () => {
  const result = (await open('/islands/')).locator('[aria-label=Result]').last();
  await result.scrollIntoViewIfNeeded();
  await result.locator('astro-island:not([ssr])').getByRole('button', { name: 'pnpm' }).click();
  await expect.poll(() => result.innerText()).toContain('Run pnpm install');
});

test.each([
  ['sanitiser', 'Components in .md'],
  ['island', 'Islands'],
  ['install', 'astro-mdx-auto-import'],
])('the first hit for "%s" is "%s"', async (word, title) => {
  const page = await open('/');
  await page.locator('site-search button[data-open-modal]:enabled').click();
  await page.locator('.pagefind-ui__search-input').fill(word);
  expect(await page.locator('.pagefind-ui__result-link').first().textContent()).toBe(title);
});

test('the site names its repository, and has a page for a wrong address', async () => {
  const page = await open('/');
  expect(await page.locator(`header a[href="${REPOSITORY}"]`).count()).toBe(1);
  expect(await page.locator('main').textContent()).toContain(`git clone ${REPOSITORY} `);
  expect(await (await open('/nowhere/')).locator('h1').textContent()).toBe('Not found');
});

test('a command is copied alone, and its output does not wrap', async () => {
  const page = await open('/cli/', { viewport: { width: 390, height: 740 } });
  const copied = await page
    .locator('.copy:visible button')
    .evaluateAll((all) => all.map(({ dataset }) => dataset.code));
  expect(copied).toContain('npx astro-mdx-auto-import list');
  expect(copied.filter((code) => !/^npx [^\u007F]*$/.test(code))).toEqual([]);
  const heights = await page
    .locator('pre[data-language=text] .ec-line')
    .evaluateAll((all) => all.map((line) => line.offsetHeight));
  expect(Math.max(...heights)).toBeLessThan(30);
});

test("no page and no table is wider than a phone's screen", async () => {
  const page = await open('/', { viewport: { width: 360, height: 740 } });
  for (const path of pages()) {
    await page.goto(server.url + path);
    const cutOff = await page
      .locator('table')
      .evaluateAll((all) => all.filter((table) => table.scrollWidth > table.clientWidth).length);
    expect([path, cutOff, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([
      path,
      0,
      360,
    ]);
  }
});
