import { expect, test } from 'vitest';
import { collection, components, exportAs } from '../../support/files.js';
import { incrementalSite } from '../../support/incremental.js';
import { binOf, hasAstro, NODE } from '../../support/host.js';
import { run } from '../../support/processes.js';
import { createSite } from '../../support/site.js';

// A release that changes an internal must give a message, and never a wrong page. Each case builds a site with a copy
// of Astro, MDX or Vite in which that one thing is changed: Node edits the file as it loads it.

const CHANGES = {
  'Markdown module': [
    'astro/dist/vite-plugin-markdown/index.js',
    'unescapeHTML(html())',
    'unescapeHTML(html.call())',
  ],
  getHeadings: [
    'astro/dist/vite-plugin-markdown/index.js',
    'function getHeadings(',
    'const getHeadings = function (',
  ],
  'content module': [
    'astro/dist/content/consts.js',
    '"\\0" + VIRTUAL_MODULE_ID',
    '"\\0moved:" + VIRTUAL_MODULE_ID',
  ],
  'propagated assets': ['astro/dist/content/vite-plugin-content-assets.js', 'collectedStyles', 'sheets'],
};

const editOnLoad = ([file, before, after]) => `import { registerHooks } from 'node:module';
registerHooks({ load(url, context, next) {
  const loaded = next(url, context);
  if (!url.endsWith(${JSON.stringify(file)})) return loaded;
  return { ...loaded, source: String(loaded.source).replaceAll(${JSON.stringify(before)}, ${JSON.stringify(after)}) };
} });`;

test.runIf(hasAstro('7.5')).each(Object.entries(CHANGES))(
  'with another "%s" the build stops, and the message names it',
  async (internal, change) => {
    const site = createSite({
      processor: 'satteri',
      options: '{ markdown: true, partialHeadings: true }',
      files: {
        ...collection(),
        ...components('src/components', 'Item'),
        'edit-on-load.js': editOnLoad(change),
        'src/components/Part.md': '# Part',
        'src/content/posts/a.md': '<Item />',
        'src/pages/page.md': '<Part />',
      },
    });
    const args = ['--import', './edit-on-load.js', binOf('astro'), 'build'];
    expect(await run(NODE, args, { cwd: site.root })).toMatchObject({
      code: 1,
      log: expect.stringContaining(`(internal: ${internal})`),
    });
  },
);

test.runIf(hasAstro('7.5.3'))(
  'with another "incremental graph" a build that would be stale stops',
  async () => {
    const change = [
      'astro/dist/core/build/incremental-content-prune.js',
      'incremental-content-graph.v8',
      'moved.v8',
    ];
    const site = incrementalSite({ 'edit-on-load.js': editOnLoad(change) });
    const build = () =>
      run(NODE, ['--import', './edit-on-load.js', binOf('astro'), 'build'], { cwd: site.root });
    expect(await build()).toMatchObject({ code: 0 });
    site.write({ 'src/ui/index.ts': exportAs('Note', './Other.astro') });
    expect(await build()).toMatchObject({
      code: 1,
      log: expect.stringContaining('(internal: incremental graph)'),
    });
  },
);
