import { describe, expect, onTestFinished, test } from 'vitest';
import { collection, withLayout } from '../support/files.js';
import { PROCESSORS } from '../support/host.js';
import { createSite, ourMessages } from '../support/site.js';

const BODY = '## First\n\n<h2 id="typed">Typed</h2>\n\n<Install />\n\n## Middle\n\n<Usage />\n\n## Last';
const ALL = 'first,install,deep,after-deep,middle,usage,deeper,last';

const FILES = {
  ...collection(),
  'src/components/Install.md': '## Install\n\n<Deep />\n\n## After deep',
  'src/components/Deep.mdx': '### Deep',
  'src/components/Usage.mdx': `import Deeper from '../parts/deeper.md';\n\n## Usage\n\n<Deeper />`,
  'src/components/README.md': '# No partial',
  'src/parts/deeper.md': '### Deeper',
  'src/Main.astro': '<slot /><nav>{Astro.props.headings.map(({ slug }) => slug).join()}</nav>',
  'src/content/posts/a.md': BODY,
  'src/content/posts/b.mdx': BODY,
  'src/content/posts/twice.md': '## Deep\n\n<Deep />',
  'src/pages/c.md': withLayout('@/Main.astro', BODY),
  'src/pages/d.mdx': withLayout('@/Main.astro', BODY),
};
const ROUTES = ['posts/a', 'posts/b', 'c', 'd'];
const slugsOf = ({ html }) => /<nav>(.*?)<\/nav>/.exec(html)?.[1];

describe.each(PROCESSORS)('on %s', (processor) => {
  test("a partial's headings are the page's, in a build, a warm build and dev", async () => {
    const site = createSite({
      processor,
      files: FILES,
      options: '{ markdown: true, partialHeadings: true }',
    });
    expect(ourMessages(await site.build())).toEqual([
      expect.stringMatching(
        /id 'deep'.*"Deep" in src\/content\/posts\/twice.md, and "Deep" in src\/components\/Deep.mdx/,
      ),
    ]);
    for (const route of ROUTES) {
      const page = site.page(route);
      expect(slugsOf(page)).toBe(ALL);
      expect(page.html.match(/(?<=<h\d id=")(?!typed)[^"]+/g).join()).toBe(ALL);
    }

    site.write({ 'src/parts/deeper.md': '### Warm' });
    await site.build();
    expect(ROUTES.map((route) => slugsOf(site.page(route)))).toEqual(
      ROUTES.map(() => ALL.replace('deeper', 'warm')),
    );

    const server = await site.dev();
    onTestFinished(server.stop);
    const inDev = () => Promise.all(ROUTES.map(async (route) => slugsOf(await server.page(route))));
    await expect.poll(inDev).toEqual(ROUTES.map(() => ALL.replace('deeper', 'warm')));
    site.write({ 'src/parts/deeper.md': '### Live' });
    await expect.poll(inDev).toEqual(ROUTES.map(() => ALL.replace('deeper', 'live')));
  });
});

test('a circle of partials is an error that names it, and without the option no heading is added', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    options: '{ markdown: true, partialHeadings: true }',
    files: { ...FILES, 'src/components/Deep.mdx': '### Deep\n\n<Install />' },
  });
  const { code, log } = await site.astro('build');
  expect(code).toBe(1);
  expect(log).toMatch(
    /includes itself: src\/components\/(Deep.mdx|Install.md) → src\/components\/\S+ → src\/components\/\1/,
  );

  site.write(FILES);
  site.configure({ options: `{ markdown: true, imports: ['./src/components/*.{md,mdx}'] }` });
  await site.build();
  expect(ROUTES.map((route) => slugsOf(site.page(route)))).toEqual(ROUTES.map(() => 'first,middle,last'));
});
