import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { barrel, collection, component, components } from '../support/files.js';
import { PROCESSORS } from '../support/host.js';
import { createSite } from '../support/site.js';

const ODD = 'src/parts/<img src=x onerror=alert(1)>.mdx';

describe.each(PROCESSORS)('the toolbar app, on %s', (processor) => {
  let browser;
  let site;
  let server;
  let page;
  const canvas = () => page.locator('astro-dev-toolbar-app-canvas[data-app-id="astro-mdx-auto-import"]');
  const opener = () => page.locator('button[data-app-id="astro-mdx-auto-import"]').first();
  const text = () =>
    canvas()
      .locator('main')
      .innerText({ timeout: 1000 })
      .catch(() => '');

  beforeAll(async () => {
    site = createSite({
      processor,
      toolbar: true,
      dependencies: ['@lucide/astro'],
      options: `{ markdown: { loaders: ['Note'] }, imports: ['./src/components/**', { './src/ui': '*', '@lucide/astro': { prefix: 'Icon' } }, { './src/charts': 'Chart' }, { './src/km.ts': ['km'] }],
        elements: { hr: 'Note' }, fences: { chart: 'Note' }, directives: { note: 'Note' }, alerts: 'Note' }`,
      files: {
        ...collection(),
        ...components('src/components', 'Note Card Figure'),
        ...components('src/ui', 'Tab'),
        'src/ui/index.ts': `${barrel('Tab')}export const own = 1;`,
        'src/content/posts/_autoimports.ts': `export { default as Card } from '@/ui/Tab.astro';`,
        'src/content/posts/shown.mdx':
          '<Card /> <Tab /> <Figure /> <Given />\n\n---\n\n```chart\n```\n\n::note\n\n> [!TIP]',
        'src/components/KeyCap.astro': `---\ninterface Props {\n/** What it shows. */\nlabel: string }\n---\n{Astro.props.label}`,
        'src/charts.ts': `export { default as Bar } from './ui/Tab.astro';`,
        'src/km.ts': 'export const km = (miles) => miles * 1.6;',
        'src/pages/string.astro': `---\nimport { Markdown } from 'astro-mdx-auto-import/components';\n---\n<html><head></head><body><Markdown content="a" /></body></html>`,
        'src/content/posts/hidden.mdx': '<Note />',
        'src/content/posts/plain.md': 'Text',
        'src/parts/part.md': '<Note />',
        [ODD]: 'Text',
        'src/pages/index.astro': `---
import { getEntry, render } from 'astro:content';
import Part from '../parts/part.md';
import Mine from '../ui/Tab.astro';
const [Odd] = Object.values(import.meta.glob('../parts/*.mdx', { eager: true, import: 'default' }));
const { Content } = await render(await getEntry('posts', 'shown'));
const Plain = (await render(await getEntry('posts', 'plain'))).Content;
---
<html><head></head><body><Content components={{ Figure: Mine, Given: Mine }} /><Plain /><Part /><Odd /></body></html>`,
        'src/pages/posts/[...id].astro': '---\nexport const getStaticPaths = () => [];\n---',
      },
    });
    [browser, server] = await Promise.all([launchBrowser(), site.dev()]);
    page = await (await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] })).newPage();
    await page.goto(server.url, { waitUntil: 'networkidle', timeout: 120_000 });
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  test('problems show as a notification, and the keyboard opens it', async () => {
    await expect.poll(() => opener().locator('.notification[data-active]').count()).toBe(1);
    await opener().focus();
    await page.keyboard.press('Enter');
    await expect.poll(text).toMatch(/Nothing supplies <Given>.*`provided`/s);
  });

  test('it lists the documents that were rendered, as text, and what each uses', async () => {
    expect((await canvas().locator('h2').allInnerTexts()).toSorted()).toEqual([
      'src/content/posts/plain.md',
      'src/content/posts/shown.mdx',
      ODD,
      'src/parts/part.md',
    ]);
    expect(await canvas().locator('img').count()).toBe(0);
    const shown = await text();
    expect(shown).toMatch(
      /Card\s+src\/ui\/Tab\.astro\s+src\/content\/posts\/_autoimports\.ts\s+Shadows src\/components\/Card\.astro/,
    );
    expect(shown).toContain('src/ui/index.ts has code of its own');
    expect(shown).toMatch(
      /<hr> element.*chart fence.*:note directive\s+src\/components\/Note\.astro.*alerts/s,
    );
  });

  test('a click asks for the file in the editor', async () => {
    const asked = new Promise((resolve) => {
      void page.route('**/__open-in-editor*', (route) =>
        resolve(route.fulfill().then(() => route.request().url())),
      );
    });
    await canvas().getByRole('button', { name: 'src/components/Figure.astro', exact: true }).click();
    expect(new URL(await asked).searchParams.get('file')).toBe(`${site.root}/src/components/Figure.astro:1`);
  });

  test('a search covers an icon pack, and copies a tag', async () => {
    await canvas().getByRole('searchbox').fill('icon');
    await expect.poll(text).toMatch(/^50 of \d{4} names/);
    await page.keyboard.type('camera');
    await expect.poll(text).toMatch(/^\d+ names\s+<IconCamera \/>/);
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe('<IconCamera />');
  });

  test.each([
    ['key-cap', '<KeyCap label="label" />'],
    ['<KeyCap', '<KeyCap label="label" />'],
    ['Chart.Bar', '<Chart.Bar />'],
    ['km', '{km()}'],
  ])('a search for %j copies %j', async (query, example) => {
    await canvas().getByRole('searchbox').fill(query);
    await canvas().getByTitle(`Copy ${example}`).first().click();
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(example);
    await expect.poll(text).not.toContain('copied');
  });

  test("it shows a component's props, also on a phone", async () => {
    await page.setViewportSize({ width: 390, height: 800 });
    await canvas().getByRole('searchbox').fill('keycap');
    await expect.poll(text).toMatch(/^1 name/);
    await canvas().getByText('Props and example').click();
    expect(await text()).toContain('label: string What it shows.');
    const path = await canvas().getByRole('button', { name: 'src/components/KeyCap.astro' }).boundingBox();
    expect(path.height).toBeLessThan(50);
  });

  test('it follows edits, and stays open', async () => {
    await canvas().getByRole('searchbox').fill('');
    site.write({ 'src/components/Given.astro': component('Given') });
    await expect.poll(text).toMatch(/Given\s+src\/components\/Given\.astro/);
  });

  test('on a page with <Markdown> it offers what a string may use, and Escape closes it after the load', async () => {
    await page.goto(`${server.url}/string`);
    await expect.poll(text).toMatch(/What a string in <Markdown> may use\s+<Note \/>/);
    expect(await text()).not.toContain('Card');
    await page.keyboard.press('Escape');
    await expect.poll(() => canvas().locator('main').isVisible()).toBe(false);
  });

  test('it adds nothing to a build', async () => {
    await server.stop();
    await site.build();
    const built = globSync('dist/**', { cwd: site.root }).map((path) =>
      readFileSync(join(site.root, path), 'utf8'),
    );
    expect(built.join()).toContain('data-from');
    expect(built.join()).not.toContain('auto-import');
  });
});
