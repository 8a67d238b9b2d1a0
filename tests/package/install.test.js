import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { barrel, component, components, writeFiles } from '../support/files.js';
import { REPO } from '../support/host.js';
import { HOSTS } from '../support/hosts.js';
import {
  addPacked,
  emptyFolder,
  install,
  INSTALL_ENV,
  npm,
  pack,
  PUBLISHED_BEFORE,
} from '../support/install.js';
import { run, succeed } from '../support/processes.js';
import { readPage } from '../support/site.js';

const { astro, '@astrojs/mdx': mdx } = HOSTS['astro-7.5'];
let tarball;
beforeAll(async () => {
  tarball = await pack(emptyFolder('packed'));
});

/** With no options, the config is the one that `astro add` would write. */
function siteFiles(dependencies, options = '') {
  return {
    'package.json': JSON.stringify({
      name: 'site',
      type: 'module',
      dependencies: { astro, '@astrojs/mdx': mdx, ...dependencies },
    }),
    'astro.config.mjs': `import { defineConfig } from 'astro/config';
      import mdx from '@astrojs/mdx';
      import mdxAutoImport from 'astro-mdx-auto-import';
      export default defineConfig({ integrations: [mdx(), mdxAutoImport(${options})] });`,
    'src/pages/index.mdx': '<Card />',
  };
}

async function buildAndCheck(root) {
  const bin = (name, ...args) => succeed(join(root, 'node_modules/.bin', name), args, { cwd: root });
  await bin('astro', 'build');
  expect((await bin('astro-mdx-auto-import', 'check')).stdout).toContain('0 faults, 0 warnings');
  return readPage(readFileSync(join(root, 'dist/index.html'), 'utf8'));
}

async function pnpmInstall(cwd) {
  const pnpm = join(await install('pnpm', { pnpm: '10.20.0' }), 'node_modules/.bin/pnpm');
  // pnpm pins by a release's age, in minutes.
  const age = Math.ceil((Date.now() - Date.parse(PUBLISHED_BEFORE)) / 60_000);
  await succeed(pnpm, ['install', '--no-frozen-lockfile', `--config.minimum-release-age=${age}`], {
    cwd,
    env: INSTALL_ENV,
  });
}

/** A repository that holds the working tree as it is now, committed or not. */
async function gitUrl() {
  const folder = emptyFolder('repository');
  const { stdout } = await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: REPO,
  });
  for (const file of stdout.split('\0').filter(Boolean)) cpSync(join(REPO, file), join(folder, file));
  const git = (...args) =>
    succeed('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd: folder });
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '-m', 'Snapshot');
  return `git+${pathToFileURL(folder).href}`;
}

test.each([
  ['npm pack', async () => `file:${tarball}`],
  ['a git URL', gitUrl],
])('installed from %s, it builds and its command runs', { timeout: 600_000 }, async (_, source) => {
  const root = emptyFolder('npm-site');
  writeFiles(root, {
    ...siteFiles({ 'astro-mdx-auto-import': await source() }),
    ...components('src/components', 'Card'),
  });
  const { log } = await npm(root, 'install', '--prefer-offline', `--before=${PUBLISHED_BEFORE}`);
  expect(log).not.toMatch(/warn.*astro-mdx-auto-import/);
  expect((await buildAndCheck(root)).rendered).toEqual(['Card']);
});

test(
  "under pnpm, a linked package's barrel is traced and its own dependency stays behind it",
  { timeout: 600_000 },
  async () => {
    const root = emptyFolder('pnpm-workspace');
    const manifest = (name, dependencies) =>
      JSON.stringify({ name, type: 'module', exports: './index.ts', dependencies });
    writeFiles(root, {
      'pnpm-workspace.yaml': 'packages: [site, ui]\nhoist: false',
      'ui/package.json': manifest('ui', { '@lucide/astro': HOSTS['astro-7.5']['@lucide/astro'] }),
      'ui/index.ts': `${barrel('Card Other')}export * from './icons.ts';`,
      'ui/icons.ts': `export { default as Camera } from '@lucide/astro/icons/camera';`,
      'ui/Card.astro': component('Card'),
      'ui/Other.astro': component('Other'),
    });
    writeFiles(join(root, 'site'), {
      ...siteFiles(
        { ui: 'workspace:*', 'astro-mdx-auto-import': `file:${tarball}` },
        `{ imports: [{ ui: '*' }] }`,
      ),
      'src/pages/index.mdx': '<Card /> <Camera />',
      'src/pages/other.mdx': '<Other />',
    });
    await pnpmInstall(root);
    expect(await buildAndCheck(join(root, 'site'))).toMatchObject({
      rendered: ['Card'],
      styled: ['Card'],
      html: expect.stringContaining('lucide-camera'),
    });
  },
);

test(
  'under pnpm, a packed theme supplies its own components and those of its dependencies',
  { timeout: 600_000 },
  async () => {
    const folder = emptyFolder('theme');
    writeFiles(folder, {
      ...components('blocks', 'Hero Card', 'theme-'),
      'package.json': JSON.stringify({
        name: 'theme',
        version: '1.0.0',
        type: 'module',
        exports: './index.js',
        keywords: ['astro-integration'],
        dependencies: {
          '@lucide/astro': HOSTS['astro-7.5']['@lucide/astro'],
          'astro-mdx-auto-import': `file:${tarball}`,
        },
      }),
      'index.js': `import autoImport from 'astro-mdx-auto-import';
      const names = () => autoImport({ base: import.meta.url, imports: ['./blocks/*.astro', { '@lucide/astro': ['Camera'] }] });
      export default { name: 'theme', hooks: { 'astro:config:setup': ({ updateConfig }) => void updateConfig({ integrations: [names()] }) } };`,
    });
    await npm(folder, 'pack');
    const root = emptyFolder('theme-site');
    const files = siteFiles({
      theme: `file:${folder}/theme-1.0.0.tgz`,
      'astro-mdx-auto-import': `file:${tarball}`,
    });
    writeFiles(root, {
      ...files,
      ...components('src/components', 'Card'),
      'pnpm-workspace.yaml': 'hoist: false',
      'astro.config.mjs': `import theme from 'theme';\n${files['astro.config.mjs'].replace('[mdx()', '[theme, mdx()')}`,
      'src/pages/index.mdx': '<Hero /> <Card /> <Camera />',
    });
    await pnpmInstall(root);
    expect(await buildAndCheck(root)).toMatchObject({
      rendered: ['theme-Hero', 'Card'],
      html: expect.stringContaining('lucide-camera'),
    });
  },
);

test('Sätteri on Astro 6 stops at start-up with the cure', { timeout: 600_000 }, async () => {
  const root = await install('astro-6-satteri', {
    astro: '6.4.8',
    '@astrojs/mdx': '6.0.3',
    '@astrojs/markdown-satteri': '0.3.0',
  });
  await addPacked(root);
  writeFiles(root, {
    ...components('src/components', 'Card'),
    'src/pages/index.mdx': '<Card />',
    'astro.config.mjs': `import { satteri } from '@astrojs/markdown-satteri';\n${siteFiles()['astro.config.mjs'].replace('({ integ', '({ markdown: { processor: satteri() }, integ')}`,
  });
  const { code, log } = await run(join(root, 'node_modules/.bin/astro'), ['build'], { cwd: root });
  expect([code, log]).toEqual([
    1,
    expect.stringMatching(/markdown\.processor +This release of Sätteri.*Update to Astro 7/s),
  ]);
  expect(log).not.toContain('Building');
});
