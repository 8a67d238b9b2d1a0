import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { component, components, exportAs } from '../../support/files.js';
import { ASTRO_MAJOR, PROCESSORS } from '../../support/host.js';
import { createSite } from '../../support/site.js';

/** Vite plugins that change the disk at the worst moment, each of them once. */
const MEDDLERS = `
import { rmSync, writeFileSync } from 'node:fs';
const once = (enforce, word, act) => ({
  name: word,
  enforce,
  async transform(code, id) {
    if (!id.endsWith('.mdx') || !code.includes(word) || !act) return;
    const acting = act(this.environment.moduleGraph.getModuleById(id));
    act = undefined;
    await acting;
    console.log('meddled:', word);
  },
});
const editWhileCompiling = once('post', 'Meanwhile', async (module) => {
  const before = module.lastInvalidationTimestamp;
  writeFileSync('src/ui/slow.ts', ${JSON.stringify(exportAs('Slow', '../lib/Two.astro'))});
  while (module.lastInvalidationTimestamp === before) await new Promise((wake) => setTimeout(wake, 10));
});
const replaceWhileCompiling = (enforce, name) => once(enforce, name, () => {
  const file = 'src/components/' + name + '.astro';
  rmSync(file);
  setTimeout(() => writeFileSync(file, ${JSON.stringify(component('Back'))}), 50);
});
const noteOrder = { name: 'order', transform: (_, id) => void (id.endsWith('parts/lazy.mdx') && console.log('order: compiled')) };
const plugins = [noteOrder, editWhileCompiling, replaceWhileCompiling('pre', 'Early'), replaceWhileCompiling('post', 'Late')];`;

describe.each(PROCESSORS)('a change at an awkward moment, on %s', (processor) => {
  let site;
  let server;
  const shows = (route, ...labels) =>
    expect.poll(async () => (await server.page(route)).rendered).toEqual(labels);

  beforeAll(async () => {
    site = createSite({
      processor,
      options: `{ imports: ['./src/components/**', { '@/ui/lazy': '*', '@/ui/slow': '*' }] }`,
      head: MEDDLERS,
      extra: 'vite: { plugins }',
      files: {
        ...components('src/lib', 'One Two'),
        ...components('src/components', 'Early Late'),
        'src/ui/lazy.ts': exportAs('Lazy', '../lib/One.astro'),
        'src/ui/slow.ts': exportAs('Slow', '../lib/One.astro'),
        'src/parts/lazy.mdx': '<Lazy />',
        'src/pages/lazy.astro': `---\nconsole.log('order: importing');\nconst { Content } = await import('../parts/lazy.mdx');\n---\n<Content />`,
        'src/pages/slow.mdx': '<Slow />',
        'src/pages/early.mdx': '<Early />',
        'src/pages/late.mdx': '<Late />',
      },
    });
    server = await site.dev();
  });
  afterAll(() => server?.stop());

  // Astro 5 finds a page's CSS only in what has been compiled already.
  test.runIf(ASTRO_MAJOR > 5)(
    'reaches a document that Astro compiles for its CSS before the page imports it',
    async () => {
      await shows('lazy', 'One');
      const events = () => server.log().match(/(?<=order: )\w+/g) ?? [];
      let order;
      // Which comes first is a race, so the change is made again until the compilation has won.
      for (let round = 0; round < 10 && order !== 'compiled,importing'; round++) {
        const [seen, name] = [events().length, round % 2 ? 'One' : 'Two'];
        site.write({ 'src/ui/lazy.ts': exportAs('Lazy', `../lib/${name}.astro`) });
        await shows('lazy', name);
        // The log lags behind the answer.
        await sleep(300);
        order = events()
          .slice(seen, seen + 2)
          .join();
      }
      expect(order).toBe('compiled,importing');
    },
  );

  test('reaches a document that is being compiled', async () => {
    await shows('slow', 'One');
    site.write({ 'src/pages/slow.mdx': 'Meanwhile <Slow />' });
    await shows('slow', 'Two');
    await expect.poll(server.log).toContain('meddled: Meanwhile');
  });

  test.each([
    ['we look', 'early'],
    ['Vite looks', 'late'],
  ])('is seen when a save takes a component away just as %s for it', async (_, route) => {
    await shows(route, 'Back');
    await expect.poll(server.log).toMatch(new RegExp(`meddled: ${route}`, 'i'));
  });
});
