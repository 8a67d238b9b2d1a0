import { expect, test } from 'vitest';
import { collection, components } from '../support/files.js';
import { hasAstro } from '../support/host.js';
import { createSite } from '../support/site.js';

// A release of Astro that drops a habit must give a message, and never a wrong page. Each of these is the body of an
// integration's set-up hook that makes today's Astro such a release.

const withPlugin = (hooks) => `updateConfig({ vite: { plugins: [{ name: 'other', ${hooks} }] } });`;

const BREAKS = {
  // Astro's own plugin gets the store, and we find no file.
  'content store': withPlugin(`buildStart() {
    if (this.environment.mode !== 'build') return;
    const { statSync } = fs;
    fs.statSync = (path, ...rest) => (String(path).endsWith('data-store.json') ? undefined : statSync(path, ...rest));
    syncBuiltinESMExports();
  }`),
  'content module': withPlugin(`
    resolveId: { order: 'pre', handler: (id) => (id === 'astro:content' ? '\\0moved' : null) },
    load: (id) => (id === '\\0moved' ? 'export const defineCollection = Object' : null)`),
  'propagated assets': withPlugin(`transform: { order: 'post', handler: (code, id) =>
    id.endsWith('?astroPropagatedAssets') ? code.replaceAll('collectedStyles', 'sheets') : null }`),
  // Each hook is put back as it was before `configResolved`.
  'late hooks': withPlugin(`configResolved: { order: 'pre', handler({ plugins }) {
    const before = plugins.map((plugin) => [plugin, { buildStart: plugin.buildStart }]);
    return Promise.resolve().then(() => before.forEach(([plugin, hooks]) => Object.assign(plugin, hooks)));
  } }`),
  'frontmatter bag': `const { processor } = config.markdown;
    const create = processor.createRenderer.bind(processor);
    processor.createRenderer = async (shared) => {
      const { render } = await create(shared);
      return { render: (text, options) => render(text, { ...options, frontmatter: { ...options.frontmatter } }) };
    };`,
};

test.runIf(hasAstro('7.5')).each(Object.entries(BREAKS))(
  'without the habit "%s" the build stops, and the message names it',
  async (habit, setUp) => {
    const site = createSite({
      processor: 'satteri',
      head: `import fs from 'node:fs';\nimport { syncBuiltinESMExports } from 'node:module';`,
      integrations: `auto, { name: 'other-astro', hooks: { 'astro:config:setup'({ config, updateConfig }) { ${setUp} } } }`,
      options: '{ markdown: true }',
      files: {
        ...collection(),
        ...components('src/components', 'Item'),
        'src/content/posts/a.md': '<Item />',
      },
    });
    expect(await site.astro('build')).toMatchObject({
      code: 1,
      log: expect.stringContaining(`(habit: ${habit})`),
    });
  },
);
