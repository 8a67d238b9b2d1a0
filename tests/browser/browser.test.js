import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { copyDemo } from '../support/demo.js';
import { component, components, exportAs } from '../support/files.js';
import { binOf, PROCESSORS } from '../support/host.js';
import { serve } from '../support/processes.js';
import { createSite } from '../support/site.js';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

async function open(server, path) {
  onTestFinished(server.stop);
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(server.url + path);
  return page;
}

function copyOfDemo(processor) {
  const site = createSite({ processor, integrations: 'preact(), mdx()', dependencies: ['@lucide/astro'] });
  copyDemo(site.root, processor);
  return site;
}

describe.each(PROCESSORS)('in Chromium, on %s', (processor) => {
  test("the demo's islands hydrate and count clicks", async () => {
    const site = copyOfDemo(processor);
    await site.build();
    const server = await serve(site.root, (port) => ({
      args: [binOf('astro'), 'preview', '--host', '127.0.0.1', '--port', port],
    }));
    const page = await open(server, '/islands/');
    await expect.poll(() => page.locator('astro-island:not([ssr])').count()).toBe(3);
    for (const label of ['Loaded', 'Client only']) {
      const button = page.getByRole('button', { name: label });
      await button.click();
      await expect.poll(() => button.textContent()).toBe(`${label}: 1`);
    }

    await page.goto(`${server.url}/plain/`);
    await expect.poll(() => page.locator('astro-island:not([ssr])').count()).toBe(1);
    await page.getByRole('button', { name: 'In Markdown' }).click();
    await expect
      .poll(() => page.getByRole('button', { name: 'In Markdown' }).textContent())
      .toBe('In Markdown: 1');
  });

  test('an open page follows the disk with no manual reload, through errors and back', async () => {
    const cardFrom = (name) => ({
      'src/components/index.ts': exportAs('Card', `../lib/${name}.astro`),
    });
    const site = createSite({
      processor,
      options: `{ imports: [{ './src/components': '*' }, './src/more/*'] }`,
      files: {
        ...components('src/lib', 'One Two'),
        ...components('src/more', 'Callout'),
        ...cardFrom('One'),
        'src/pages/index.mdx': '<Card />',
      },
    });
    const server = await site.dev();
    const page = await open(server, '/');
    const labels = () =>
      page.$$eval('[data-from]', (all) => all.map((element) => element.dataset.from)).catch(() => []);
    const overlay = () =>
      page
        .evaluate(
          () =>
            document.querySelector('vite-error-overlay')?.shadowRoot.querySelector('#backdrop').innerText ??
            '',
        )
        .catch(() => '');
    await expect.poll(labels).toEqual(['One']);
    await page.waitForLoadState('networkidle');

    site.write(cardFrom('Two'));
    await expect.poll(labels).toEqual(['Two']);
    await page.waitForLoadState('networkidle');

    site.write({ 'src/components/index.ts': '\nexport { default as Card ' });
    await expect
      .poll(overlay)
      .toMatch(/src\/components\/index\.ts:2:\d+\s+This file does not parse.*Mend the syntax/s);
    site.write(cardFrom('One'));
    await expect.poll(labels).toEqual(['One']);
    await page.waitForLoadState('networkidle');

    site.write({ 'src/pages/index.mdx': '<Card />\n\n<Calout />' });
    await expect.poll(overlay).toMatch(/index\.mdx:3:1\s+Nothing supplies <Calout>.*Did you mean <Callout>/s);
    site.write({ 'src/more/Calout.astro': component('Made') });
    await expect.poll(labels).toEqual(['One', 'Made']);
  });
});
