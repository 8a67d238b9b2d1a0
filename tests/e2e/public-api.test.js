import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as api from '../../dist/integration.js';
import manifest from '../../package.json' with { type: 'json' };
import { succeed } from '../support/processes.js';

test('the package has these entry points, values and commands', async () => {
  expect(Object.keys(manifest.exports)).toEqual(['.', './components', './knip', './package.json']);
  expect(Object.keys(await import('../../dist/components.js'))).toEqual(['Markdown', 'renderMarkdown']);
  expect(Object.keys(await import('../../dist/knip.js'))).toEqual(['compilers']);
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

test('what is bundled into a site uses nothing of Node', () => {
  const code = ['runtime', 'text-runtime', 'chunks/serve'].map((name) =>
    readFileSync(new URL(`../../dist/${name}.js`, import.meta.url), 'utf8'),
  );
  expect(code.join('')).not.toMatch(/["']node:|\bBuffer\.|\bprocess\.(?:env|cwd)/);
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
