import { createMarkdownProcessor } from '@astrojs/markdown-remark';
import { satteri } from '@astrojs/markdown-satteri';
import * as fc from 'fast-check';
import { parseFragment } from 'parse5';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { TableModules } from '../../src/md/bundle/emit-table.ts';
import { planAnyText } from '../../src/md/strings/plan-any-text.ts';
import { openMarker } from '../../src/runtime/page/markers.ts';
import { createComponents } from '../../src/runtime/strings/index.ts';
import { createRenderer as onUnified } from '../../src/remark/string-renderer.ts';
import { createRenderer as onSatteri } from '../../src/satteri/string-renderer.ts';
import { openCatalog } from '../support/catalog.js';
import { components } from '../support/files.js';
import { BOTH, openProcessor, tidy } from '../support/processors.js';
import { container, standInsFor } from '../support/stand-ins.js';

// `<Markdown>`, whose text may be a stranger's.

const STRING_RENDERERS = {
  satteri: (site) => onSatteri(satteri, site),
  unified: (site) => onUnified(createMarkdownProcessor, site),
};
const SITE = {
  files: components('src/components', 'Box Key Link Chart Secret'),
  options: {
    directives: { tip: 'Box', kbd: 'Key', secret: 'Secret', mark: 'mark' },
    alerts: 'Box',
    fences: { chart: 'Chart' },
    markdown: { loaders: ['Box', 'Key', 'Chart'], islands: { Key: 'client:load' } },
  },
};

describe.each(BOTH)('on %s', (name) => {
  let api;
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const raw = (content, props) => container.renderToString(api.Markdown, { props: { content, ...props } });
  const show = async (content, props) => tidy(await raw(content, props));

  beforeEach(async () => {
    const { root, session } = openCatalog(SITE.files, SITE.options);
    const modules = new TableModules(`${root}/index.js`);
    const planned = await planAnyText(session, modules);
    const lazy = standInsFor(modules).map((value) => ({ load: async () => ({ default: value }) }));
    api = createComponents({
      components: { ...planned.components, modules: lazy },
      createRenderer: () =>
        STRING_RENDERERS[name]({ plugins: {}, settings: { syntaxHighlight: false, smartypants: false } }),
    });
  });

  test.each([
    ':::tip[A *b*]{n={1}}\n- :kbd[Esc]\n:::',
    '> [!NOTE] Title\n> <Key a={[1, { b: "c" }]} client:load>x</Key>',
    '<Box>\n  <Fragment slot="a">**b**</Fragment>\n\n  | a |\n  | - |\n</Box>',
    '```chart wide\njavascript:1\n```\n\n:mark[a]{class=b} ![c](/d.png "e")',
    '<Box title="JavaScript: The Good Parts" />',
  ])('%j is as in an entry', async (text) => {
    expect(await show(text)).toBe((await (await openProcessor(name, SITE)).render(text, null)).html);
  });

  test.each([
    ['<b onclick="a()">b</b>', {}, '<p>‹b onclick="a()">b‹/b></p>'],
    [
      '<b onclick="a()">b</b> [c](javascript:d)',
      { html: true },
      '<p><b onclick="a()">b</b> <a href="javascript:d">c</a></p>',
    ],
    [
      '[a](JaVa&#x53;cript:b) ![c](data:text/html,d) <vbscript:e>',
      {},
      '<p><a>a</a> <img alt="c"> <a>vbscript:e</a></p>',
    ],
    ['![a](./b.png)', {}, /^<p><img (?:alt="a" src="\.\/b\.png"|src="\.\/b\.png" alt="a")><\/p>$/],
    [
      '<Box set:html="<i>" onClick="a" client:component-path="/x" __proto__={{ a: 1 }} as="script" />',
      {},
      '<Box>‹i></Box>',
    ],
    [
      '<Box href=" java\tscript:a" to={[{ href: "javascript:a", ok: 1 }]} />',
      {},
      '<Box to={[{"ok":1}]}></Box>',
    ],
    [
      '# javascript:a\n<Box href={getHeadings()[0].text} n={getHeadings()[0].depth} />',
      {},
      /<Box n=\{1\}><\/Box>$/,
    ],
    ['<Box as={{ toString: 1 }} />', {}, '<Box></Box>'],
    [':mark[a]{onmouseover=b}', {}, '<p><mark>a</mark></p>'],
    ['<Key client:load server:defer client:other />', {}, '<Key client:load></Key>'],
    [
      'a <Box /> <Key /> <Secret /> :kbd[b]',
      { allow: ['Box', 'Secret'] },
      '<p>a <Box></Box> ‹Key> ‹Secret> :kbd[b]</p>',
    ],
    [
      `${openMarker({ name: 'Key', props: {} })}a<!--/auto-import-->`,
      { html: true, allow: [] },
      /^(?!.*<Key)/,
    ],
    ['1. *Title*\n\n# b', { inline: true }, '1. <em>Title</em> # b'],
    ['---\na\n\n---\nb', {}, '<hr><p>a</p><hr><p>b</p>'],
    ['<Box>Open', {}, '‹Box><p>Open</p>'],
    ['![a](%E0%A4%A)', {}, /a/],
    [undefined, {}, ''],
    [' \n', {}, ''],
  ])('%j with %j', async (text, props, html) => {
    expect(await show(text, props)).toEqual(typeof html === 'string' ? html : expect.stringMatching(html));
  });

  test.each([
    [3, 'the number 3'],
    [{ body: 'a' }, 'an object with the keys body'],
    [Promise.resolve('a'), 'a promise'],
  ])('%o is an error that says what came', async (value, words) => {
    await expect(api.renderMarkdown(value)).rejects.toThrow(words);
  });

  test.each([
    ['characters', 'a '.repeat(130_000)],
    ['nested', `${'> '.repeat(200)}a`],
    ['lines', '> a\r\r'.repeat(3000)],
    ['table cells', `${'|a'.repeat(300)}\n${'|-'.repeat(300)}\n${'a\n'.repeat(300)}`],
    ['no blank line', '[a'.repeat(5000)],
  ])('past the limit for %s comes an error, and the page shows the text', async (words, text) => {
    await expect(api.renderMarkdown(text)).rejects.toThrow(words);
    expect(await show(text)).toBe(tidy(`<p>${text}</p>`));
  });

  test('a long article with a large table and many links is within the limits', async () => {
    const table = `${'|a'.repeat(8)}\n${'|-'.repeat(8)}\n${`${'|b'.repeat(8)}\n`.repeat(200)}`;
    const html = await raw(`${table}\n${'See [c].\n\n'.repeat(500)}[c]: /${'d'.repeat(100)}`);
    expect([html.match(/<td>/g).length, html.match(/<a href/g).length]).toEqual([1600, 500]);
  });

  test.each([
    ['links to one definition', `[a]: /${'b'.repeat(20_000)}\n\n${'[a] ![a]\n\n'.repeat(500)}`],
    ['look-ups of the headings', `# ${'a'.repeat(10_000)}\n\n${'<Key a={getHeadings()} />\n\n'.repeat(500)}`],
  ])('many %s do not multiply the text', async (_, text) => {
    const { length } = await raw(text);
    expect(length).toBeGreaterThan(text.length);
    expect(length).toBeLessThan(500_000);
  });

  test('no text gives script, fails a render, or reaches a component that it was not given', async () => {
    const pieces = [
      ...`<Box> </Box> <Key <Secret/> </Secret> /> > < " ' \` \`\`\` ~~~ :::tip ::: :secret[ :kbd[ :mark{ { } [ ] ]( ) ![ | * # - = \\ & %
        <script> </script> <img <svg <!-- --> <? <![CDATA[ slot="a" <b <Fragment </Fragment> set:html="<script>" set:text=a onerror=a
        href=javascript:a javascript:a data:text/html,a &#106;avascript:a client:load [^a] [^a]: [!NOTE] ⸢ \0 a`.split(
        /\s+/,
      ),
      openMarker({ name: 'Secret', props: {} }),
      '<!--/auto-import-->',
      ...' | | | |\n|\n|\n\n|\n\n|\n    |\t'.split('|'),
    ];
    const elementsIn = (node) => [
      ...(node.attrs ? [node] : []),
      ...(node.childNodes ?? []).flatMap(elementsIn),
    ];
    const isUnsafe = ({ tagName, attrs }) =>
      /^(?:script|svg|secret|b)$/.test(tagName) ||
      attrs.some(
        ({ name: key, value }) =>
          key.startsWith('on') || (/^(?:href|src)$/.test(key) && /^\s*(?:javascript|data):/i.test(value)),
      );
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }),
        async (parts) => {
          const html = await raw(parts.join(''));
          // A stand-in prints its props as they are, where a real component would escape them.
          const page = html.replace(/<(Box|Key|Chart|Fragment)\b(?:"[^]*?"(?=[ >])|[^>])*>/g, '<$1>');
          expect(elementsIn(parseFragment(page)).filter(isUnsafe)).toEqual([]);
        },
      ),
      { seed: 30, numRuns: Number(process.env.ROUNDS ?? 600) },
    );
  });

  test.runIf(name === BOTH.at(-1))('the log ends', async () => {
    warn.mockClear();
    for (let index = 0; index < 500; index++) await raw(`<Tag${index} a="b" />`);
    expect(warn.mock.calls.length).toBeLessThanOrEqual(201);
    expect(warn.mock.lastCall[0]).toContain('No more are logged');
  });
});
