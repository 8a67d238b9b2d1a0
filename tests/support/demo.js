import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from './files.js';
import { REPO } from './host.js';

/** Copies the demo site into a folder, set to one of the processors. */
export function copyDemo(root, processor) {
  cpSync(join(REPO, 'fixtures/astro-site'), root, {
    recursive: true,
    filter: (path) => !/[\\/](?:dist|node_modules|\.astro)$/.test(path),
  });
  if (processor !== 'unified') return;
  const config = readFileSync(join(root, 'astro.config.mjs'), 'utf8');
  writeFiles(root, {
    'astro.config.mjs': `import { unified } from '@astrojs/markdown-remark';
${config.replace('defineConfig({', '$& markdown: { processor: unified() },')}`,
  });
}
