import { createComponent, render, renderComponent } from 'astro/runtime/server/index.js';
import * as fc from 'fast-check';
import { parseFragment } from 'parse5';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { TableModules } from '../../../src/md/bundle/table-modules.ts';
import { planAnyText } from '../../../src/md/strings/plan-any-text.ts';
import { openMarker } from '../../../src/runtime/page/markers.ts';
import { openCatalog } from '../../support/catalog.js';
import { components } from '../../support/files.js';
import { BOTH, openProcessor, tidy } from '../../support/processors.js';
import { container, standInsFor } from '../../support/stand-ins.js';
import { createStrings } from '../../support/strings.js';

// `<Markdown>`, whose text may be a stranger's.

const SITE = {
  files: {
    ...components('src/components', 'Link Secret'),
    'src/components/Box.astro': `---\nconst { title, type, n, href, as: Tag } = Astro.props;\n---\n<Tag {href} />`,
    'src/components/Key.astro': `---\ninterface Props { a: (number | { b: string } | { depth: number; slug: string; text: string })[] }\n---`,
    'src/components/Chart.astro': `---\nconst { code, lang, meta } = Astro.props;\n---`,
  },
  options: {
    directives: { tip: 'Box', kbd: 'Key', secret: 'Secret', mark: 'mark' },
    alerts: 'Box',
    fences: { chart: 'Chart' },
    markdown: {
      loaders: ['Box', 'Key', 'Chart'],
      islands: { Key: 'client:load' },
      props: { Chart: { values: 'number[]' } },
    },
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
    api = createStrings(name, { ...planned.components, modules: lazy });
  });

  test.each([
    ':::tip[A *b*]{n={1}}\n- :kbd[Esc]\n:::',
    '> [!NOTE] Title\n> <Key a={[1, { b: "c" }]} client:load>x</Key>',
    '<Box>\n  <Fragment slot="a">**b**</Fragment>\n\n  | a |\n  | - |\n</Box>',
    '```chart wide\njavascript:1\n```\n\n:mark[a]{title=b} ![c](/d.png "e")',
    '<Box title="JavaScript: The Good Parts" />',
  ])('%j is as in an entry', async (text) => {
    expect(await show(text)).toBe((await (await openProcessor(name, SITE)).render(text, null)).html);
  });

  test.each([
    ['<b onclick="a()">b</b>', {}, '<p><b>b</b></p>'],
    ['a<br>b<sup title="c">d</sup> <!-- note --><u>e', {}, '<p>a<br>b<sup title="c">d</sup> <u>e</u></p>'],
    [
      '<details open>\n<summary>a</summary>\n\nb\n\n</details>',
      {},
      /^<details open(?:="")?><summary>a<\/summary><p>b<\/p><\/details>$/,
    ],
    ['<ul><li>a<li>b</ul></div>', {}, '<ul><li>a</li><li>b</li></ul>'],
    ['a <iframe src="/b"></iframe>', {}, '<p>a ‹iframe src="/b">‹/iframe></p>'],
    ['---\ntitle: a\n---\nb', {}, '<p>b</p>'],
    ['<Chart values={[1]} />\n<Chart values={["a"]} />', {}, '<Chart values={[1]}></Chart><Chart></Chart>'],
    ['<Box n={{ "auto-import:lookup": ["getHeadings()"] }} />', { html: true }, /n="\{\{/],
    ['<Box style="a" onclick="b" />', { html: true }, '<Box style="a" onclick="b"></Box>'],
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
    ['<Box href=" java\tscript:a" to={[{ href: "javascript:a", ok: 1 }]} />', {}, '<Box></Box>'],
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
    ['characters', 'a '.repeat(500_001)],
    ['nested', `${'> '.repeat(200)}a`],
    ['lines', '> a\r\r'.repeat(40_000)],
    ['cells', `${'|a'.repeat(600)}\n${'|-'.repeat(600)}\n${'a\n'.repeat(600)}`],
    ['one paragraph', '[a'.repeat(5000)],
    ['one paragraph', `https://a.example/${'.'.repeat(9000)}a`],
    ['one paragraph', `${'!['.repeat(1000)}a${'](b)'.repeat(1000)}`],
  ])('past the limit for %s comes an error, and the page shows the text', async (words, text) => {
    await expect(api.renderMarkdown(text)).rejects.toThrow(words);
    expect(await show(text)).toBe(tidy(`<p>${text}</p>`));
  });

  test('a long article with a large table and many links is within the limits', async () => {
    const table = `${'|a'.repeat(8)}\n${'|-'.repeat(8)}\n${`${'|b'.repeat(8)}\n`.repeat(200)}`;
    const html = await raw(`${table}\n${'See [c].\n\n'.repeat(500)}[c]: /${'d'.repeat(100)}`);
    expect([html.match(/<td>/g).length, html.match(/<a href/g).length]).toEqual([1600, 500]);
  });

  const ITEM = '- Fix `a_b` in [the parser](https://example.com/pull/1) by **someone**\n';
  test.each([
    ['a tight list of 600 items', ITEM.repeat(600), {}, /<li>/g, 600],
    [
      'a table of 1,000 rows',
      `| a | b |\n| - | - |\n${'| `c_d` | [e](/f) *g* |\n'.repeat(1000)}`,
      {},
      /<td>/g,
      2000,
    ],
    [
      'a fence of 3,000 lines',
      `\`\`\`json\n${'{ "a_b": [[1], [2]] },\n'.repeat(3000)}\`\`\``,
      {},
      /<pre>/g,
      1,
    ],
    ['a changelog of 6,000 lines', '## 1.0\n\n- Fix a thing\n\n'.repeat(1500), {}, /<h2/g, 1500],
    ['any text that is trusted', `a ${'*'.repeat(4000)}\n\nb`, { html: true }, /<p>/g, 2],
  ])('%s is rendered', async (_, text, props, pattern, amount) => {
    expect((await raw(text, props)).match(pattern)).toHaveLength(amount);
  });

  test('children are an error that gives the cure', async () => {
    await expect(container.renderToString(api.Markdown, { slots: { default: 'a' } })).rejects.toThrow(
      'as a prop',
    );
  });

  test('each of two texts on a page links to its own footnote', async () => {
    const text = (page, note) =>
      renderComponent(page, 'Markdown', api.Markdown, { content: `a[^1]\n\n[^1]: ${note}` });
    const html = await container.renderToString(
      createComponent((page) => render`${text(page, 'One')}${text(page, 'Two')}`),
    );
    const ids = html.match(/(?<= id=")[^"]+/g);
    expect(new Set(ids).size).toBe(6);
    const notes = html
      .match(/(?<=href="#)[^"]*fn-[^"]+/g)
      .map((id) => new RegExp(`id="${id}">\\s*<p>(\\w+)`).exec(html)[1]);
    expect(notes).toEqual(['One', 'Two']);
  });

  test.runIf(name === BOTH[0])('the log names the page, and what was meant', async () => {
    await container.renderToString(api.Markdown, {
      props: { content: 'a <Kye>' },
      request: new Request('https://example.com/post'),
    });
    expect(warn.mock.lastCall[0]).toMatch(/<Markdown> on \/post .*<Kye>.*\nHint: Did you mean <Key>\?/);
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
      /^(?:script|svg|secret)$/.test(tagName) ||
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
