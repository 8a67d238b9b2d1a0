import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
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
import { examples, filesIn } from '../support/manual.js';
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

/** pnpm pins by a release's age. */
const ageInMinutes = () => Math.ceil((Date.now() - Date.parse(PUBLISHED_BEFORE)) / 60_000);

async function pnpmInstall(cwd) {
  const pnpm = join(await install('pnpm-10.20.0', { pnpm: '10.20.0' }), 'node_modules/.bin/pnpm');
  await succeed(pnpm, ['install', '--no-frozen-lockfile', `--config.minimum-release-age=${ageInMinutes()}`], {
    cwd,
    env: INSTALL_ENV,
  });
}

/** A repository that holds the working tree as it is now, committed or not. */
async function repository() {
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
  return pathToFileURL(folder).href;
}

describe('the guide for a new site', { timeout: 600_000 }, () => {
  const [packing, init] = examples('README.md', 'sh', 'Install').map((block) => block.trim().split('\n'));
  let url;
  beforeAll(async () => {
    url = await repository();
    emptyFolder('guide');
  });

  // Its first step fetches a template from GitHub, so the site starts as that step leaves it.
  test.each([
    ['npm', '12.2.3'],
    ['npm', '10.9.4'],
    ['pnpm', '10.20.0'],
  ])('works as written with %s %s', async (manager, version) => {
    const tools = await install(`${manager}-${version}`, { [manager]: version });
    const root = emptyFolder(`guide/${manager}-${version}`);
    const env = {
      ...INSTALL_ENV,
      PATH: [join(tools, 'node_modules/.bin'), process.env.PATH].join(delimiter),
      npm_config_before: PUBLISHED_BEFORE,
      npm_config_prefer_offline: 'true',
      npm_config_audit: 'false',
      npm_config_minimum_release_age: String(ageInMinutes()),
    };
    writeFiles(root, {
      'package.json': siteFiles()['package.json'],
      'astro.config.mjs': examples('docs/start.md', 'js')[0].replace(
        /^import autoImport.*\n|, autoImport\(\)/gm,
        '',
      ),
      'src/pages/index.astro': '',
    });
    // The three sites lie side by side, and so share the clone that the first has made and installed.
    const steps = existsSync(join(root, '../auto-import')) ? packing.slice(2) : packing;
    for (const step of [...steps, ...init]) {
      const line = step
        .replace(/https:\S+/, url)
        .replace(/^npm install \./, manager === 'pnpm' ? 'pnpm add .' : '$&');
      await succeed('sh', ['-c', line], { cwd: root, env });
    }
    expect(readFileSync(join(root, 'astro.config.mjs'), 'utf8')).toContain('[mdx(), autoImport()]');
    writeFiles(root, {
      ...filesIn('docs/start.md', '3.'),
      'src/pages/index.mdx': examples('docs/start.md', 'mdx')[0],
    });
    rmSync(join(root, 'src/pages/index.astro'));
    expect((await buildAndCheck(root)).text).toMatch(/It works ?This page imports nothing/);
  });

  test('an install from a git URL builds too', async () => {
    const root = emptyFolder('npm-site');
    writeFiles(root, {
      ...siteFiles({ 'astro-mdx-auto-import': `git+${url}` }),
      ...components('src/components', 'Card'),
    });
    const { log } = await npm(root, 'install', '--prefer-offline', `--before=${PUBLISHED_BEFORE}`);
    expect(log).not.toMatch(/warn.*astro-mdx-auto-import/);
    expect((await buildAndCheck(root)).rendered).toEqual(['Card']);
  });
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
