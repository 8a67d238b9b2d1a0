import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { components } from '../support/files.js';
import { REPO } from '../support/host.js';
import { createSite } from '../support/site.js';

// Each `console` block of the manual is a command and what it prints. `UPDATE_DOCS=1` writes the output into the page.

const config = (call) => `import mdx from '@astrojs/mdx';
${call ? `import autoImport from 'astro-mdx-auto-import';\n` : ''}import { defineConfig } from 'astro/config';

export default defineConfig({
  integrations: [mdx()${call ? `, autoImport(${call})` : ''}],
});
`;
const IMPORT = `import Callout from '../components/Callout.astro';\n\n`;

const SITES = {
  'existing-site': {
    ...components('src/components', 'Callout'),
    'astro.config.mjs': config(),
    'src/pages/launch.mdx': `${IMPORT}<Callout>We are live.</Callout>\n`,
    'src/pages/prices.mdx': `${IMPORT}<Callout>It is free.</Callout>\n`,
  },
  cli: {
    ...components('src/components', 'Callout Chart Video'),
    'astro.config.mjs': config(`{ markdown: true, directives: { tip: 'Callout' } }`),
    'src/pages/launch.mdx': '# Launch\n\n<Callout>We are live.</Callout>\n\n<Chart />\n',
    'src/pages/prices.mdx': `${IMPORT}<Callout>It is free.</Callout>\n\n<Chrat />\n`,
    'src/pages/notes.md': ':::tip[Short cut]\nUse the toolbar.\n:::\n',
  },
};

test.each(Object.entries(SITES))('the commands in docs/%s.md print what it shows', async (name, files) => {
  const site = createSite({ processor: 'unified', files });
  const file = join(REPO, `docs/${name}.md`);
  const written = readFileSync(file, 'utf8');
  let actual = written;
  for (const [block, command, args] of written.matchAll(
    /```console\n(\$ npx astro-mdx-auto-import (.*))\n[^]*?```/g,
  )) {
    const { stdout, stderr } = await site.cli(...args.split(' '));
    // A slow machine also reports its progress.
    const told = stderr.split('\n').filter((line) => !/^(?:Loading the|.*: \d+ of \d+ files$)/.test(line));
    const output = (stdout + told.join('\n')).replace(/[ \t]+$/gm, '').trimEnd();
    actual = actual.replace(block, () => `\`\`\`console\n${command}\n${output}\n\`\`\``);
  }
  if (process.env.UPDATE_DOCS) writeFileSync(file, actual);
  expect(actual).toContain('```console');
  expect(actual).toBe(written);
});
