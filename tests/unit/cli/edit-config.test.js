import { expect, test } from 'vitest';
import { openConfig } from '../../../src/cli/init/edit-config.ts';

const IMPORT = `import autoImport from 'astro-mdx-auto-import';\n`;
const edit = (text, hasCall) =>
  openConfig(text, 'astro.config.ts', hasCall ? 'extend call' : 'add call')?.({ imports: ['./a'] });

test.each([
  [
    'export default { integrations: [mdx()] };',
    `export default { integrations: [mdx(), autoImport({ imports: ['./a'] })] };`,
  ],
  [
    'export default defineConfig({});',
    `export default defineConfig({\n  integrations: [autoImport({ imports: ['./a'] })],\n});`,
  ],
  [
    'const list = [\n\t(a) // one, two\n];\nexport default { integrations: list } satisfies Config;',
    `const list = [\n\t(a), // one, two\n\tautoImport({ imports: ['./a'] }),\n];\nexport default { integrations: list } satisfies Config;`,
  ],
])('a call is added to %j', (before, after) => expect(edit(before, false)).toBe(IMPORT + after));

test('quotes, semicolons, line ends and a byte-order mark are kept', () => {
  expect(
    edit('\uFEFFimport a from "a" // note\r\nexport default { integrations: [\r\n  a\r\n] }', false),
  ).toBe(
    '\uFEFFimport a from "a" // note\r\nimport autoImport from "astro-mdx-auto-import"\r\nexport default { integrations: [\r\n  a,\r\n  autoImport({ imports: ["./a"] }),\r\n] }',
  );
});

test.each([
  ['autoImport()', `autoImport({ imports: ['./a'] })`],
  [`autoImport({ imports: ['./b',] })`, `autoImport({ imports: ['./b', './a'] })`],
  ['autoImport({ imports })', `autoImport({ imports: [...imports, './a'] })`],
  ['autoImport({ fences })', `autoImport({ fences, imports: ['./a'] })`],
])('%s is extended', (before, after) => expect(edit(IMPORT + before, true)).toBe(IMPORT + after));

test.each([
  ['export default makeConfig({});', false],
  ['export default { ...more };', false],
  ['export default {', false],
  [`${IMPORT}autoImport(options)`, true],
  [`${IMPORT}autoImport({ ...shared })`, true],
  ['export { default } from "./other.js";', true],
])('%j is left alone', (text, hasCall) => expect(edit(text, hasCall)).toBeUndefined());

const CALL = `autoImport({ imports: ['./a'] })`;

test.each([
  ['[a && b].filter(Boolean)', `[a && b, ${CALL}].filter(Boolean)`],
  ['getThem()', `[...getThem(), ${CALL}]`],
  ['a ? b : c', `[...(a ? b : c), ${CALL}]`],
  [
    '[sitemap(), react(), tailwind(), mdx()]',
    `[\n  sitemap(),\n  react(),\n  tailwind(),\n  mdx(),\n  ${CALL},\n]`,
  ],
])('the list %s gets the call', (before, after) => {
  expect(edit(`config.integrations = ${before}`, false)).toBe(`${IMPORT}config.integrations = ${after}`);
});

test('a file with long lines gets long lines', () => {
  const wide = `const names = [${'first, '.repeat(14)}last];\n`;
  expect(edit(`${wide}config.integrations = [sitemap(), react(), tailwind(), mdx()]`, false)).toContain(
    `mdx(), ${CALL}]`,
  );
});

test.each([
  ['{ remarkPlugins: [a], rehypePlugins }', '{ remarkPlugins: [a, auto.remarkPlugin], rehypePlugins }'],
  ['{ remarkPlugins }', '{ remarkPlugins: [...remarkPlugins, auto.remarkPlugin] }'],
  ['{ processor: unified() }', '{ processor: unified({ remarkPlugins: [auto.remarkPlugin] }) }'],
  [
    '{ processor: satteri({\n  hastPlugins: [a],\n}) }',
    '{ processor: satteri({\n  hastPlugins: [a, auto.satteriPlugin],\n  mdastPlugins: [auto.satteriPlugin],\n}) }',
  ],
])('mdx(%j) gets our plugin', (before, after) => {
  const head = `import mdx from '@astrojs/mdx';\nimport { satteri } from '@astrojs/markdown-satteri';\n`;
  const text = (options, list) =>
    `const pages = mdx(${options});\nexport default { integrations: [${list}] };`;
  expect(openConfig(head + text(before, 'pages'), 'astro.config.ts', 'add call and plugin')({})).toBe(
    `${head}${IMPORT}\nconst auto = autoImport();\n${text(after, 'pages, auto')}`,
  );
});
