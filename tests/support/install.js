import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { REPO } from './host.js';
import { succeed } from './processes.js';

/** Outside the checkout, so that nothing can resolve to its `node_modules` by accident. */
export const INSTALLS = join(realpathSync(tmpdir()), 'astro-mdx-auto-import-tests');

/** Pins the dependencies of the pinned packages too. Move it on when you raise a version. */
export const PUBLISHED_BEFORE = '2026-12-29T00:00:00Z';

/** Package managers need the user's own registry settings, but none of the npm script that started us. */
export const INSTALL_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(?:npm_(?!config_(?:registry|cache|userconfig))|NODE_ENV|VITEST|TEST$|PATH$)/.test(name),
  ),
);

export function npm(cwd, ...args) {
  // On Windows `npm` is a batch file, which only a shell can start. `npm run` tells where its script is.
  const [command, ...script] =
    process.platform === 'win32' ? [process.execPath, process.env.npm_execpath] : ['npm'];
  return succeed(command, [...script, ...args, '--no-audit', '--no-fund'], { cwd, env: INSTALL_ENV });
}

/** Installs exact versions into a folder of their own, unless they are there already. */
export async function install(name, dependencies, ...flags) {
  const folder = join(INSTALLS, name);
  const manifest = JSON.stringify({
    private: true,
    type: 'module',
    dependencies,
    allowScripts: { esbuild: true, ...('node' in dependencies && { node: true }) },
  });
  const stamp = join(folder, 'installed.txt');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === manifest + PUBLISHED_BEFORE) return folder;
  emptyFolder(name);
  writeFileSync(join(folder, 'package.json'), manifest);
  await npm(folder, 'install', '--prefer-offline', `--before=${PUBLISHED_BEFORE}`, ...flags);
  writeFileSync(stamp, manifest + PUBLISHED_BEFORE);
  return folder;
}

/** Installs the newest release of each package afresh, whatever their peers ask for, and the packed package. */
export async function installLatest(packages) {
  const folder = emptyFolder('latest');
  const manifest = { private: true, type: 'module', allowScripts: { esbuild: true } };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  await npm(folder, 'install', '--force', ...packages.map((name) => `${name}@latest`), await pack(folder));
  return folder;
}

export function emptyFolder(name) {
  const folder = join(INSTALLS, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Packs what is in `dist` now into a folder, and gives the path of the tarball. */
export async function pack(folder) {
  const { stdout } = await npm(REPO, 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder);
  return join(folder, stdout.trim().split('\n').at(-1));
}

export async function addPacked(folder, ...flags) {
  rmSync(join(folder, 'node_modules/astro-mdx-auto-import'), { recursive: true, force: true });
  await npm(
    folder,
    'install',
    '--no-save',
    '--prefer-offline',
    `--before=${PUBLISHED_BEFORE}`,
    ...flags,
    await pack(folder),
  );
}
