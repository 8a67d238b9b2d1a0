import { expect, test } from 'vitest';
import { openConfig } from '../../src/cli/init/edit-config.ts';

const IMPORT = `import autoImport from 'astro-mdx-auto-import';\n`;
const edit = (text, hasCall) => openConfig(text, 'astro.config.ts', hasCall)?.({ imports: ['./a'] });

test.each([
  [
    'export default { integrations: [mdx()] };',
    `export default { integrations: [mdx(), autoImport({ imports: ['./a'] })] };`,
  ],
  [
    'export default defineConfig({});',
    `export default defineConfig({ integrations: [autoImport({ imports: ['./a'] })] });`,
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
  ['autoImport({ fences })', `autoImport({ fences, imports: ['./a'] })`],
])('%s is extended', (before, after) => expect(edit(IMPORT + before, true)).toBe(IMPORT + after));

test.each([
  ['export default makeConfig({ integrations: [] });', false],
  ['export default { integrations: [], ...more };', false],
  ['export default { integrations: getThem() };', false],
  ['export default {', false],
  [`${IMPORT}autoImport(options)`, true],
  [`${IMPORT}autoImport({ ...shared })`, true],
  [`${IMPORT}autoImport({ imports: names.map(String) })`, true],
  ['export { default } from "./other.js";', true],
])('%j is left alone', (text, hasCall) => expect(edit(text, hasCall)).toBeUndefined());
