import remarkMath from 'remark-math';
import { describe, expect, test } from 'vitest';
import { components } from '../../support/files.js';
import { BOTH, FORMATS, openProcessor } from '../../support/processors.js';

// Single cases of what twins.test.js tries at random, with the right value, and the places where the formats must differ.

const SITE = {
  files: components('src/components', 'Box Key Chart'),
  options: { directives: { tip: 'Box', kbd: 'Key' }, alerts: 'Box', fences: { chart: 'Chart' } },
};

describe.each(FORMATS)('in .%s, on %s', (format, processor) => {
  const render = async (text, plugins) =>
    (await openProcessor(processor, { ...SITE, plugins })).render(text, `page.${format}`);

  test.each([
    ['<Box>\n  Save this:\n\n```yaml\na:\n  b: 1\n```\n\n</Box>', '>a:\n  b: 1\n</code>'],
    ['<Box>\n  Save this:\n\n```chart\na:\n  b: 1\n```\n\n</Box>', 'code="a:\n  b: 1"'],
    ['<Box>\n\t```yaml\n\ta:\n\t\tb: 1\n\t```\n</Box>', '>a:\n\tb: 1\n</code>'],
    ['<Box>\n    <Key\n      a={`x\n      y\n\t\tz`} />\n</Box>', 'a="x\n    y\n\tz"'],
    ['- a\n\n  <Key a={`x\n  y\n      z`} />', 'a="x\ny\n  z"'],
    ['> <Key a={`x\n>     y`} />', 'a="x\n  y"'],
    ['a <Key a={`x\n     y`} />', 'a="x\n   y"'],
  ])('keeps the white space in %j', async (text, part) => {
    expect(await render(text)).toMatchObject({
      raw: expect.stringContaining(part),
      errors: [],
      warnings: [],
    });
  });

  test.each([
    ['<Box>\n  a\n\n- b\n  - c\n\n</Box>', '<Box><p>a</p><ul><li>b<ul><li>c</li></ul></li></ul></Box>'],
    [
      '<div>\n  <Box>\n\n    One **b**\n\n  </Box>\n</div>',
      '<div><Box><p>One <strong>b</strong></p></Box></div>',
    ],
    ['<Box>\n1. a\n\n        b\n</Box>', '<Box><ol><li><p>a</p><p>b</p></li></ol></Box>'],
    ['<div>\n    <Key />\n\n    <Key />\n</div>', '<div><Key></Key><Key></Key></div>'],
    [':::tip\n<Key />\n\n  <div>a</div>\n:::', '<Box><Key></Key><div>a</div></Box>'],
    ['> [!NOTE]\n>   <div>a</div>', '<Box type="note"><div>a</div></Box>'],
    ['a <code><Key>b</Key></code>', '<p>a <code><Key>b</Key></code></p>'],
    ['<Fragment>\n\n*a*\n\n</Fragment>', '<p><em>a</em></p>'],
    ['<Fragment set:html={"<b>\\"x\\"</b>"} />', '<b>"x"</b>'],
    ['<Box set:text="<b>" />', '<Box>‹b></Box>'],
    [
      '`<auto-import-component data-n="0">` <Key />',
      '<p><code>‹auto-import-component data-n="0"></code> <Key></Key></p>',
    ],
    [':kbd[One]\n\n:kbd[Two]', '<p><Key>One</Key></p><p><Key>Two</Key></p>'],
    [
      '저장은:kbd[S]를 กดปุ่ม:kbd[T] キー:kbd[U]',
      '<p>저장은<Key>S</Key>를 กดปุ่ม<Key>T</Key> キー<Key>U</Key></p>',
    ],
    ['e\u0301:kbd[a]', '<p>e\u0301:kbd[a]</p>'],
    [':::tip\u3000A\nb\n:::\u3000', '<Box title="A"><p>b</p></Box>'],
    [':::\u00A0tip\u00A0A\nb\n:::', '<Box title="A"><p>b</p></Box>'],
    ['<iframe src="/a" />\n\nb', '<iframe src="/a"></iframe><p>b</p>'],
    ['<script src="/a" />\n\n*b*', '<script src="/a"></script><p><em>b</em></p>'],
    ['<style>{`a > b {}`}</style>\n\n*c*', '<style>a > b {}</style><p><em>c</em></p>'],
    ['> <script>\n>   {`a\n> "\\\\n"`}\n> </script>', '<blockquote><script>a\n"\\n"</script></blockquote>'],
    ['<video\n  src="/a"\n></video>', '<video src="/a"></video>'],
    ['a\n\n{/* note */}\n\nb{/* note */}c', '<p>a</p><p>bc</p>'],
    [
      ':::tip\n<b slot="label">L</b>\n\nBody\n:::',
      /^<Box><Fragment slot="label"><b>L<\/b><\/Fragment><p>Body/,
    ],
    [
      '> [!note]\n> <b slot="label">L</b>\n>\n> Body',
      /^<Box type="note"><Fragment slot="label"><b>L<\/b><\/Fragment><p>Body/,
    ],
    ['<Key slot="a" />', '<Key slot="a"></Key>'],
    ['a <Box><div>b</div></Box> c', '<p>a <Box><div>b</div></Box> c</p>'],
  ])('%j', async (text, html) => {
    const expected = typeof html === 'string' ? html : expect.stringMatching(html);
    expect(await render(text)).toMatchObject({ html: expected, errors: [], warnings: [] });
  });

  test.each(['Basic is $5 <Key /> and Pro is $9.', '$S = \\{x :kbd\\}$', '$$\n::tip\n$$'])(
    'math keeps its text: %j',
    async (text) => {
      const { html } = await render(
        text,
        processor === 'satteri' ? { features: { math: true } } : { remarkPlugins: [remarkMath] },
      );
      expect(html).toContain(
        text
          .split('$')
          .at(text.startsWith('$$') ? 2 : 1)
          .trim()
          .replace('<', '‹')
          .replace(' />', '>'),
      );
    },
  );

  test('directives nest up to the limit, and past it the error has a place', async () => {
    expect((await render(`${':::tip\n'.repeat(127)}a\n${':::\n'.repeat(127)}`)).errors).toEqual([]);
    for (const count of [130, 3000]) {
      const { errors, warnings } = await render(':::tip\n'.repeat(count));
      expect(errors).toEqual([expect.stringMatching(/:128:1 +This is nested more than 127 levels deep/)]);
      expect(warnings).toHaveLength(10);
      expect(warnings.at(-1)).toMatch(/never closed.*The same goes for \d+ more/);
    }
  });
});

describe.each(BOTH)('in .md alone, on %s', (processor) => {
  const render = async (text, options) =>
    (await openProcessor(processor, { ...SITE, options: { ...SITE.options, ...options } })).render(text);

  test.each(['<!--', '<code>'])('%s in prose hides nothing, whatever a later fence has', async (opening) => {
    const { plan } = await render(`a ${opening} b\n\n<Key />\n\n\`\`\`\n--> </code>\n\`\`\``);
    expect(plan.imports).toMatchObject([{ local: 'Key' }]);
  });

  test.each([{}, { elements: { p: 'Key' } }])(
    'a slot is filled from within a paragraph, with %j',
    async (options) => {
      const { html } = await render('<Box client:load>\n<div slot="a">F</div>\nBody\n</Box>', options);
      expect(html.replaceAll('Key', 'p')).toBe(
        '<Box client:load><Fragment slot="a"><div>F</div></Fragment><p>Body</p></Box>',
      );
    },
  );

  test('an island keeps a slot that stands in an element', async () => {
    const { html } = await render('<Box client:load>\n- a <b slot="s">T</b>\n</Box>', {
      elements: { li: 'Key' },
    });
    expect(html).toBe('<Box client:load><Fragment slot="s"><b>T</b></Fragment><ul><Key>a</Key></ul></Box>');
  });

  test('a component in `<pre>` keeps the lines around it', async () => {
    expect((await render('<pre>a\n<Key />\n\n<Key>b</Key><Key />\n c</pre>')).raw).toContain(
      '<pre>a\n<Key></Key>\n\n<Key>b</Key><Key></Key>\n c</pre>',
    );
  });

  test('the same piece of HTML elsewhere keeps its line break', async () => {
    expect((await render('<div><Key />\n\n<div>\n\n<Key />')).raw).toMatch(
      /^<div><Key><\/Key>\n<div>\n<Key>/,
    );
  });

  test('an attribute with no value is empty, unless it is a switch', async () => {
    const { html } = await render('- [x] a[^1]\n\n[^1]: b', { elements: { a: 'Key', input: 'Box' } });
    expect(html).toMatch(/<Box type="checkbox" checked disabled>.* data-footnote-ref="" /s);
  });

  test.each([
    ['a\n\n    <Key />', /:3:5 +This <Key> is shown as code.*\nHint: Indent it less/],
    ['- a\n\n        :::tip', /:3:9 +This `:::tip` is shown as code/],
    ['<Box>\na\n\n    b\n\n    c\n</Box>', /:4:5 +This is shown as code.*MDX would show text/],
    ['<Box>\n```\na\n    ```\n```\n</Box>', /:4:5 +This line does not end its code block/],
    ['<p>See <Key>**a**</Key></p>', /:1:13 +This Markdown stays text.*\nHint: Put a blank line/],
    ['<p>\n<Key>`a`</Key> <!-- b -->\n</p>', /:2:6 +This Markdown stays text/],
    ['# {frontmatter.title}', /:1:3 +This expression is shown with its braces/],
    ["<b>a</b>{' '}\nb", /:1:9 +This expression is shown with its braces/],
    ['<Key>{`a`}</Key>', /:1:6 +This expression is shown with its braces/],
    ['<style>\n  {`a { top: ${b} }`}\n</style>', /:2:3 +This expression is shown with its braces/],
    ['<Box>\n\na <code><Box></code>\n\n</Box>', /:3:9 +<Box> is not closed/],
  ])('warns of %j, and still builds', async (text, warning) => {
    expect(await render(text)).toMatchObject({ errors: [], warnings: [expect.stringMatching(warning)] });
  });

  test('a comment that a paragraph does not end hides no tag', async () => {
    const { errors } = await render('a <!--\n\n<Box>\n\n```\n-->\n```');
    expect(errors).toEqual([expect.stringMatching(/:3:1 +<Box> is not closed/)]);
  });

  test.each([
    '`{frontmatter.a}` \\{frontmatter.a} &#123;frontmatter.a} {{frontmatter.a}} {"a"}',
    '<script type="application/json">{"a": 1}</script>',
    '<script>{frontmatter.a}</script>',
  ])('the braces in %j are meant as they are', async (text) => {
    const { html, warnings } = await render(text);
    expect({ html, warnings }).toEqual({
      html: expect.stringMatching(/\{(?:"a"|frontmatter)/),
      warnings: [],
    });
  });

  test('tags nest up to the limit, and past it the error has a place', async () => {
    const nested = (count, gap) => `${`<Box>${gap}`.repeat(count)}a${gap}${`</Box>${gap}`.repeat(count)}`;
    expect((await render(nested(127, '\n'))).errors).toEqual([]);
    expect((await render(nested(1000, '\n'))).errors).toEqual([
      expect.stringMatching(/:128:1 +This is nested more than 127/),
    ]);
    expect((await render(`a ${nested(5000, '')}`)).errors).toEqual([
      expect.stringMatching(/:1:\d+ +This is nested more than 127/),
    ]);
    expect((await render('<Box>\n'.repeat(2000))).errors).toHaveLength(10);
  });
});

test.each(BOTH)('on %s, an unknown tag is reported where it is used', async (processor) => {
  const { render } = await openProcessor(processor, SITE);
  const text = '\\<Ntoe> <Key a="<Ntoe>" b={["<Ntoe>"]} /> [a](/b "<Ntoe>")\n\n"a" <Ntoe />';
  expect((await render(text, 'page.mdx')).errors).toEqual([expect.stringMatching(/^page.mdx:3:5 /)]);
});
