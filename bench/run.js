// Installs the packed package and its rivals into a site outside the checkout, then measures there.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { HOSTS } from '../tests/support/hosts.js';
import { addPacked, install } from '../tests/support/install.js';

const host = await install('bench', {
  ...HOSTS['astro-7.5'],
  'astro-auto-import': '0.6.0',
  'astro-remote': '0.3.4',
});
await addPacked(host);
const args = [fileURLToPath(new URL('report.js', import.meta.url)), ...process.argv.slice(2)];
// An empty compile cache setting turns off the one that speeds up the tests.
const env = { ...process.env, TEST_HOST: host, NODE_COMPILE_CACHE: '' };
process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit', env }).status ?? 1;
