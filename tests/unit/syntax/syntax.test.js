import { describe, expect, test } from 'vitest';
import { components } from '../../support/files.js';
import { BOTH, FORMATS, openProcessor } from '../../support/processors.js';

const SITE = {
  files: components('src/components', 'Box Key Tabs TabItem Item Aside Code Chart Text'),
  options: {
    directives: { tip: 'Box', kbd: 'Key' },
    alerts: 'Box',
    fences: { chart: 'Chart' },
    markdown: { ignore: ['details', 'tabs'] },
  },
};
const TITLED = '<Box title="Pack light"><p>Body</p></Box>';

describe.each(FORMATS)('in .%s, on %s', (format, processor) => {
  const render = async (text, options) =>
    (await openProcessor(processor, { ...SITE, options: { ...SITE.options, ...options } })).render(
      text,
      `page.${format}`,
    );

  test.each([
    [':::tip[Pack light]\nBody\n:::', TITLED],
    [':::tip Pack light\nBody\n:::', TITLED],
    ['::: tip Pack light\nBody\n:::', TITLED],
    [':::tip [Pack light]\nBody\n:::', TITLED],
    ['\uFEFF:::tip Pack light\r\nBody\r\n:::\r\n', TITLED],
    [':::tip[A] {b=c, d="e",f}\n:::', '<Box title="A" b="c" d="e" f></Box>'],
    [':::tip Pack light {#a}\n:::', '<Box title="Pack light" id="a"></Box>'],
    ['a :kbd[b]{c=d\ne=f} g', '<p>a <Key c="d" e="f">b</Key> g</p>'],
    [':kbd[Ctrl]/:kbd[C] d', '<p><Key>Ctrl</Key>/<Key>C</Key> d</p>'],
    [':::tip\n<img src="/a.png" />\n:::\n\nAfter.', '<Box><img src="/a.png"></Box><p>After.</p>'],
    [':::tip\n<details>\n</details>\n:::\n\nAfter.', '<Box><details></details></Box><p>After.</p>'],
    ['```js\n * ```\n```\n\n::tip', '<pre><code class="language-js"> * ```</code></pre><Box></Box>'],
    ['```md\n> ```\n```\n\n<Item />', '<pre><code class="language-md">> ```</code></pre><Item></Item>'],
    ['- a ` b\n- c <Item /> `', '<ul><li>a ` b</li><li>c <Item></Item> `</li></ul>'],
    ['> <Item\n>   a="b"\n> />', '<blockquote><Item a="b"></Item></blockquote>'],
    [
      '<Tabs>\n\n  <TabItem>\n\n    **A**\n\n  </TabItem>\n\n</Tabs>',
      '<Tabs><TabItem><p><strong>A</strong></p></TabItem></Tabs>',
    ],
    ['1. a\n\t:::tip\n\tb\n\t:::\n2. c', '<ol><li>a<Box><p>b</p></Box></li><li>c</li></ol>'],
    ['1. a\n\t<Box>\n\tb\n\t</Box>\n2. c', '<ol><li>a<Box><p>b</p></Box></li><li>c</li></ol>'],
    ['<div><Box>\n\na\n\n</Box></div>', '<div><Box><p>a</p></Box></div>'],
    [
      'https://a.example<Item />, www.b.example<Key>c</Key>',
      '<p><a href="https://a.example">https://a.example</a><Item></Item>, <a href="http://www.b.example">www.b.example</a><Key>c</Key></p>',
    ],
    [
      '[https://a.example](https://b.example)，按:kbd[C]',
      '<p><a href="https://b.example">https://a.example</a>，按<Key>C</Key></p>',
    ],
    ['> [!note] T\n> ---', '<Box type="note" title="T"><hr></Box>'],
    ['> [!note|wide]\n> a', '<Box type="note" meta="wide"><p>a</p></Box>'],
    [
      '> [!faq]- Why\n> > [!TIP]+\n> > So',
      '<Box type="faq" title="Why" collapsible><Box type="tip" collapsible open><p>So</p></Box></Box>',
    ],
    [
      '- > [!note]\n  > a\n  >\n  > b\n- c',
      '<ul><li><Box type="note"><p>a</p><p>b</p></Box></li><li>c</li></ul>',
    ],
    [
      '> [!NOTE] See [the map](/map)\n> a',
      '<Box type="note" title="See the map"><Fragment slot="label">See <a href="/map">the map</a></Fragment><p>a</p></Box>',
    ],
    [
      ':::tip Use `npm`\n:::',
      '<Box title="Use npm"><Fragment slot="label">Use <code>npm</code></Fragment></Box>',
    ],
    [
      `<Item a={3 /* n */} b={false} c={null} d={'e'} f={['g', -1.5, { h: "}>" }]} />`,
      '<Item a={3} b={false} c={null} d="e" f={["g",-1.5,{"h":"}>"}]}></Item>',
    ],
  ])('%j', async (text, html) => {
    expect(await render(text)).toMatchObject({ html, errors: [], warnings: [] });
  });

  test.each([
    '<p>By <Item>me</Item>, 2020</p>',
    '<div>a<Item></Item><Key></Key>b <Key>c<Item></Item></Key> d</div>',
    '<h2>(<Key>a</Key>)</h2>',
  ])('a component inside HTML gains no space: %s', async (html) => {
    for (const lead of ['', '- ', '> ']) expect((await render(lead + html)).raw).toContain(html);
  });

  test('a fence that was saved on Windows has plain line ends', async () => {
    const { raw } = await render('```chart\r\na\r\nb\r\n```\r\n');
    expect(raw).toContain('<Chart code="a\nb" lang="chart" meta="">');
  });

  test('an element keeps text that is only a space', async () => {
    const { html } = await render('&nbsp;\n\n` `', { elements: { p: 'Text', code: 'Code' } });
    expect(html).toBe('<Text>\u00A0</Text><Text><Code> </Code></Text>');
  });

  test('one component serves several kinds', async () => {
    const options = {
      directives: { danger: { component: 'Aside', props: { type: 'danger', n: [1] } }, main: 'main' },
      alerts: { Warning: { component: 'Aside', props: { type: 'caution' } }, '*': 'Box' },
      fences: { '*': 'Code', chart: 'Chart' },
    };
    const text =
      '::danger\n::danger{type=own}\n\n:::main{.a}\nb\n:::\n\n> [!WARNING]\n\n> [!tip]\n\n```\nc\n```\n\n```js\nd\n```\n\n```chart\ne\n```';
    expect((await render(text, options)).html).toBe(
      '<Aside type="danger" n={[1]}></Aside><Aside type="own" n={[1]}></Aside><main class="a"><p>b</p></main>' +
        '<Aside type="caution"></Aside><Box type="tip"></Box>' +
        '<Code code="c" lang="" meta=""></Code><Code code="d" lang="js" meta=""></Code><Chart code="e" lang="chart" meta=""></Chart>',
    );
  });

  test('a directive that is not listed stays text inside one that is', async () => {
    const { html, warnings } = await render(':::tip\n::: details\na\n:::\nb\n:::\nc');
    expect(html).toBe('<Box><p>::: details\na\n:::\nb</p></Box><p>c</p>');
    const inMdx = [expect.stringContaining('`::: details` is not listed in `directives`')];
    expect(warnings).toEqual(format === 'mdx' ? inMdx : []);
  });

  test('a map of alerts leaves the other types as quotes', async () => {
    expect((await render('> [!tip] a', { alerts: { note: 'Box' } })).html).toBe(
      '<blockquote><p>[!tip] a</p></blockquote>',
    );
  });

  test.each([
    ['a\n\n::tip\nBody\n::', /:3:1 .*`::tip` has no body.*\nHint: Use three colons/],
    ['::tip\n\nBody\n\n::', /:1:1 .*`::tip` has no body/],
    ['a\n\n:::tip\nBody', /:3:1 .*`:::tip` is never closed/],
    ['a :::tip b', /:1:3 .*stays text.*\nHint: Give it a line of its own/],
    ['a :kbd[b', /:1:3 .*stays text/],
    [':::TIP\na\n:::', /:1:1 .*letter case.*\nHint: Write :::tip/],
  ])('warns of %j', async (text, warning) => {
    expect((await render(text)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('ordinary prose gets no warning', async () => {
    const text =
      'A tip: 10:30, std::tip, /users/:kbd, :tip: and `:::tip`.\n\nimportant: we import things.\n\n```\n:::tip\nimport a from "b"\n```';
    expect(await render(text)).toMatchObject({ warnings: [], plan: { imports: [] } });
  });
});

describe.each(BOTH)('in .md alone, on %s', (processor) => {
  const render = async (text) => (await openProcessor(processor, SITE)).render(text);

  test.each([
    [`import Box from './Box.astro';`, /:1:1 .*a \.md file has no imports/],
    ['a <Item b={c()} />', /:1:3 .*<Item b=\{…\}> is not run: it needs MDX/],
    ['<Item a={<Key b={1} />} />', /:1:1 .*<Item a=\{…\}> is not run: it needs MDX/],
    ['<Item {...a} />', /:1:1 .*needs MDX/],
    ['a <Item b="c />', /:1:3 .*does not parse/],
    ['<div>\n:::tip\na\n:::\n</div>', /:2:1 .*inside a block of HTML/],
  ])('warns of %j', async (text, warning) => {
    expect(await render(text)).toMatchObject({ errors: [], warnings: [expect.stringMatching(warning)] });
  });

  test('a component that nothing supplies is an error', async () => {
    expect((await render('`<Itme />`\n\n<Itme />')).errors).toEqual([
      expect.stringMatching(/:3:1 +Nothing supplies <Itme>.*\nHint: Did you mean <Item>/),
    ]);
  });

  test('an expression is never run', async () => {
    await render('<Item a={(globalThis.hasRun = true)} b={`${(globalThis.hasRun = true)}`} />');
    expect(globalThis.hasRun).toBeUndefined();
  });

  test('a closing tag in the midst of a list is an error, and no crash', async () => {
    expect((await render('- a </Box>\n- b')).errors).toEqual([
      expect.stringMatching(/:1:5 +<\/Box> closes nothing/),
    ]);
  });

  test('a tag that is not closed is an error with its place', async () => {
    expect((await render('a\n\n <Box>\n\nb')).errors).toEqual([
      expect.stringMatching(/:3:2 +<Box> is not closed/),
    ]);
  });
});
