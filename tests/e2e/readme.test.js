import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { components, layout, withLayout } from '../support/files.js';
import { PROCESSORS, REPO } from '../support/host.js';
import { createSite, ourMessages } from '../support/site.js';

function examples(page, lang) {
  const text = readFileSync(join(REPO, page), 'utf8');
  return [...text.matchAll(new RegExp(`^(\`{3,})${lang}\\n([^]*?)^\\1$`, 'gm'))].map((match) => match[2]);
}

test("the README's config builds the examples of the docs", async () => {
  const [before, after] = examples('README.md', 'mdx');
  const site = createSite({
    processor: PROCESSORS[0],
    dependencies: ['@lucide/astro'],
    files: {
      ...components('src/components', 'Callout Link Button'),
      ...components('src/blog', 'Byline'),
      ...components('src/kitchen', 'Ingredient'),
      'astro.config.mjs': examples('README.md', 'js')[0],
      'src/components/Tabs/index.astro': '<i data-from="Tabs" />',
      'src/components/Diagram.astro': examples('docs/elements.md', 'astro')[0],
      'src/layouts/Blog.astro': layout(),
      'src/layouts/Own.astro': examples('docs/names.md', 'astro')[0],
      'src/pages/a/_autoimports.ts': examples('docs/names.md', 'ts')[0],
      'src/pages/a/before.mdx': before,
      'src/pages/a/after.mdx': after,
      'src/pages/a/own.mdx': withLayout('@/layouts/Own.astro', '<Ingredient>{servings}</Ingredient>'),
      'src/pages/all.mdx': withLayout(
        '@/layouts/Blog.astro',
        `<Byline /> <IconCamera /> [a](/b)\n\n${examples('docs/elements.md', 'mdx')[0]}`,
      ),
    },
  });
  expect(ourMessages(await site.build())).toEqual([]);
  expect(['a/before', 'a/after'].map((route) => site.page(route).rendered.join())).toEqual([
    'Callout,Tabs',
    'Callout,Tabs',
  ]);
  expect(site.page('a/own')).toMatchObject({ rendered: ['Ingredient'], text: '4' });
  expect(site.page('all')).toMatchObject({
    rendered: ['Byline', 'Link'],
    html: expect.stringMatching(/lucide-camera.*<pre class="mermaid">graph LR/s),
  });
});
