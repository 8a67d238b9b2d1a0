import { readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import * as api from '../../dist/integration.js';
import manifest from '../../package.json' with { type: 'json' };
import { REPO } from '../support/host.js';
import { succeed } from '../support/processes.js';

test('the package has these entry points, values and commands', async () => {
  expect(Object.keys(manifest.exports)).toEqual(['.', './components', './knip', './package.json']);
  expect(Object.keys(await import('../../dist/components.js'))).toEqual(['Markdown', 'renderMarkdown']);
  expect(Object.keys(await import('../../dist/knip.js'))).toEqual(['compilers', 'default']);
  expect(Object.keys(manifest.bin)).toEqual(['astro-mdx-auto-import']);
  expect(Object.keys(api)).toEqual(['default']);
  expect(Object.keys(api.default())).toEqual(['name', 'remarkPlugin', 'satteriPlugin', 'hooks']);
});

test('it exports these types', () => {
  const declarations = readFileSync(new URL('../../dist/integration.d.ts', import.meta.url), 'utf8');
  const names = [...declarations.matchAll(/^export (?:type \{ (.+) \}|interface (\w+))/gm)].map(
    ([, list, name]) => list ?? name,
  );
  expect(names.join(', ')).toBe('AutoImportOptions, ImportEntry, ImportSet, AutoImportIntegration');
});

test('no processor is a runtime dependency', () => {
  expect(
    Object.keys(manifest.dependencies).filter((name) =>
      /^(?:unified|satteri|remark|rehype|@astrojs|@mdx-js)/.test(name),
    ),
  ).toEqual([]);
});

test("what is bundled into a site imports only Astro, and so nothing of Node's or from the site's root", () => {
  const files = globSync(['dist/*runtime.js', 'dist/chunks/runtime-*.js'], { cwd: REPO, absolute: true });
  const code = files.map((file) => readFileSync(file, 'utf8')).join('');
  expect(new Set(code.match(/(?<=^import .*")[^.][^"]*(?=";$)/gm))).toEqual(
    new Set(['astro/errors', 'astro/runtime/server/index.js']),
  );
  expect(code).not.toMatch(/["']node:|\bBuffer\.|\bprocess\.(?:env|cwd)/);
  expect(readFileSync(`${REPO}/dist/LICENSES.md`, 'utf8')).toContain('## acorn ');
});

test('the runtime of a page does not bring the parser that <Markdown> needs', () => {
  const withImports = (url) => {
    const code = readFileSync(url, 'utf8');
    const paths = code.match(/(?<=^import .*")\.[^"]*(?=";$)/gm) ?? [];
    return code + paths.map((path) => withImports(new URL(path, url))).join('');
  };
  const hasAcorn = (name) =>
    withImports(new URL(`../../dist/${name}.js`, import.meta.url)).includes('node_modules/acorn/');
  expect(['runtime', 'text-runtime'].map(hasAcorn)).toEqual([false, true]);
});

test('loading it loads none of what only some sites or commands need', async () => {
  const script = `import { registerHooks } from 'node:module';
registerHooks({ load: (url, context, next) => (console.log(url), next(url, context)) });
await import(${JSON.stringify(new URL('../../dist/integration.js', import.meta.url))});`;
  const { stdout } = await succeed(process.execPath, ['--input-type=module', '--eval', script]);
  expect(stdout).toContain('/acorn/');
  expect(stdout).not.toMatch(
    /\/(?:eslint-scope|diff|entities|gen-mapping)\/|\/(?:markdown-host|markdown-component|toolbar|print-declarations|bin)\.js/,
  );
});
