import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COUNTER } from '../support/files.js';
import { REPO } from '../support/host.js';
import { install } from '../support/install.js';
import { run } from '../support/processes.js';
import { createSite } from '../support/site.js';

test("with the manual's line, TypeScript 7 and mdx-content-mapper know the top-level names", async () => {
  const tools = await install('editor-mapper', {
    typescript: '7.1.2',
    'mdx-content-mapper': '0.0.2',
    'remark-frontmatter': '5.0.0',
  });
  const manual = readFileSync(join(REPO, 'docs/editors.md'), 'utf8');
  const mapper = JSON.parse(/### TypeScript 7.*?```json(.*?)```/s.exec(manual)[1]);
  const site = createSite({
    processor: 'satteri',
    options: `{ imports: ['./src/components/*'], sets: [{ files: 'src/pages/set.mdx', imports: ['./src/other/*'] }] }`,
    files: {
      'src/components/counter.tsx': COUNTER,
      'src/components/Note.astro': '---\ninterface Props { count: number }\n---',
      'src/other/Other.tsx': 'export default () => null;',
      'src/pages/good.mdx': '---\ntitle: A <b {\n---\n\n<Counter start={1} />\n\n<Note count="unchecked" />',
      'src/pages/bad.mdx': '<Counter start="1" />\n\n<Nobody />',
      'src/pages/set.mdx': '<Other />',
    },
  });
  site.write({ 'tsconfig.json': JSON.stringify({ ...JSON.parse(site.read('tsconfig.json')), ...mapper }) });
  mkdirSync(join(site.root, 'node_modules'));
  for (const name of ['mdx-content-mapper', 'remark-frontmatter']) {
    symlinkSync(join(tools, 'node_modules', name), join(site.root, 'node_modules', name), 'junction');
  }
  await site.astro('sync');
  const tsc = join(tools, 'node_modules/typescript/bin/tsc');
  const { log } = await run(process.execPath, [tsc, '--noEmit', '--runExternalCode'], { cwd: site.root });
  expect(log.match(/^\S.*/gm)).toEqual([
    expect.stringMatching(/^src\/pages\/bad\.mdx\(1,.*'number/),
    expect.stringMatching(/^src\/pages\/bad\.mdx\(3,.*Nobody/),
    // The mapper has one set of names for all documents.
    expect.stringMatching(/^src\/pages\/set\.mdx\(1,.*Other/),
  ]);
});
