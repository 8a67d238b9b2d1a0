import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const REPO = fileURLToPath(new URL('../..', import.meta.url));

/** The folder whose `node_modules` the test sites use. `npm run test:hosts` points it at each host. */
export const HOST = process.env.TEST_HOST ?? join(REPO, '.tmp');

const require = createRequire(join(HOST, 'package.json'));

export function binOf(name, command = name) {
  const manifest = require.resolve(`${name}/package.json`);
  return join(dirname(manifest), require(manifest).bin[command]);
}

export function isInstalled(name) {
  return require.resolve.paths(name).some((folder) => existsSync(join(folder, name)));
}

export const ASTRO_VERSION = require('astro/package.json').version;
export const ASTRO_MAJOR = Number.parseInt(ASTRO_VERSION);
export const PROCESSORS = ASTRO_MAJOR >= 7 ? ['satteri', 'unified'] : ['unified'];

/** The Node that runs the sites. The test runner needs a newer one than the package does. */
export const NODE = process.env.TEST_NODE ?? process.execPath;

/** Nothing of the test runner's environment may reach Astro, which behaves differently under test. */
export const ENV = {
  PATH: `${dirname(NODE)}${process.platform === 'win32' ? ';' : ':'}${process.env.PATH}`,
  HOME: process.env.HOME,
  ASTRO_TELEMETRY_DISABLED: '1',
  ASTRO_DISABLE_UPDATE_CHECK: 'true',
  NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE ?? join(HOST, 'compile-cache'),
  NO_COLOR: '1',
};

/** Whether the host's Astro is this release, such as `'5.9'`, or a later one. */
export function hasAstro(release) {
  return ASTRO_VERSION.localeCompare(release, 'en', { numeric: true }) >= 0;
}
