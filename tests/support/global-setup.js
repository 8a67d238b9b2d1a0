import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { HOST, REPO } from './host.js';

/** Puts the built package where the test sites find it. A host already has the packed one installed. */
export function setup() {
  rmSync(join(HOST, 'sites'), { recursive: true, force: true });
  if (process.env.TEST_HOST) return;
  const target = join(HOST, 'node_modules/astro-mdx-auto-import');
  rmSync(target, { recursive: true, force: true });
  for (const name of ['package.json', 'dist']) {
    cpSync(join(REPO, name), join(target, name), { recursive: true });
  }
}
