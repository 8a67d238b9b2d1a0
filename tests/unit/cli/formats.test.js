import { describe, expect, test } from 'vitest';
import { runsOf, slotsBesideText } from '../../../src/cli/eject/read-blocks.ts';
import { spellAsMdx } from '../../../src/cli/eject/spell-as-mdx.ts';
import { syntaxToTags } from '../../../src/cli/eject/syntax-to-tags.ts';
import { claimsIn } from '../../../src/plan/find-claims.ts';
import { NO_CLAIMS } from '../../../src/syntax/claims.ts';
import { scan } from '../../../src/syntax/scan/scan.ts';
import { components } from '../../support/files.js';
import { BOTH, openProcessor } from '../../support/processors.js';

const SITE = {
  files: components('src/components', 'Box Key Chart'),
  options: {
    directives: { tip: { component: 'Box', props: { type: 'tip' } }, kbd: 'Key' },
    alerts: 'Box',
    fences: { chart: 'Chart' },
  },
};

const TEXTS = [
  ':::tip[A **bold** title]{#a .b start={3}}\nText\n:::',
  '::::tip Outer\n- a\n\n  :::tip\n  b\n  :::\n::::',
  'Press :kbd[Esc]{a="b"} or :kbd.\n\n::kbd[Alone]\n\n:kbd[Line]',
  '> [!NOTE] Title\n> a\nlazy\n>\n> > [!TIP]-\n> > b\n>\n> c\n\nAfter',
  '1. a\n\n   > [!WARNING] `code`\n   > b\n2. c',
  '- a\n\n  ```chart wide\n  x: "1"\n    y\n  ```\n\n```js\n{ a < b }\n```',
  'A {brace}, a < b, `{code}` and <https://example.com>.\n\n# A {b}\n\nimport this',
  'A line<br>break <img src=a.png alt="b">',
  'Text\n\n    {indented}\n\n      more\n\n<Key />',
  '<Box>\n  Text\n\n      a:\n        b: 1\n</Box>',
  '<Box>\n\tText\n\n\t\ta:\n\t\t  b: 1\n</Box>',
  '- a\n\n  <Box>\n    Text\n\n        a:\n          b: 1\n  </Box>',
  '> Text\n>\n>     a:\n>       b: 1',
  '-     a:\n        b: 1',
  '<div class=a>\n*not* Markdown &amp; {text}\n</div>\n\n<style>\na { color: red }\n</style>',
  '<style>{`a { color: red }`}</style>\n\n<Key />',
  '<details>\n<summary>Title</summary>\n\n*a*\n\n</details>\n\n<a href="/">Alone</a>',
  '<Box>\n<b slot="a">{T}</b>\nText {x}\n</Box>',
  '<Box>\n  One\n  <b slot="a">T</b>\n  two <Key slot="b" />\n  <i slot="c">U</i>\n</Box>',
  '- a\n\n  :::tip\n  <b slot="label">L</b>\n  Body\n  :::\n\n> [!NOTE]\n> <b slot="label">L</b>\n> Body',
  'Text\n<h1>Title</h1>\n\n> a\n> <div>b</div>',
  '| a |\n| - |\n| <pre>\\`b\\` *c*</pre> |',
  '> [!NOTE] 閉じる_前に_ログ\n\n> [!TIP] _One_ of snake_case_words',
  '> [!TIP] _A `b` **c**_ and [*d*](/e)',
  ':::tip[a * b and 2*3 &amp;]\nText\n:::\n\n:::tip[Press :kbd[Esc] or ~~not~~]\n:::',
  '| a | b |\n| - | - |\n| {c} | :kbd[d] |',
];

describe.each(BOTH)('a .md text keeps its page as MDX, on %s', (processor) => {
  test.each(TEXTS.flatMap((text) => [text, text.replaceAll('\n', '\r\n')]))('%j', async (text) => {
    const { render, session, root } = await openProcessor(processor, SITE);
    const before = await render(text, 'page.md');
    const scope = await session.catalog.scopeOf({ file: `${root}/page.md`, frontmatter: {} });
    const claims = await claimsIn(session.catalog, scope, text);
    const lineEnd = text.includes('\r') ? '\r\n' : '\n';
    const names = new Map(
      Object.entries({
        'directive:tip': 'Box',
        'directive:kbd': 'Key',
        'alert:*': 'Box',
        'fence:chart': 'Chart',
      }),
    );
    const converted = syntaxToTags(spellAsMdx(text, { claims, lineEnd, keepsMaths: false }), {
      claims,
      format: 'md',
      lineEnd,
      names,
    });

    const plain = await openProcessor(processor, { files: SITE.files });
    const after = await plain.render(converted, 'page.mdx');
    // Only HTML that was typed as text keeps its spelling: its quotes, and its spaces around a line break.
    const page = ({ html }) =>
      html.replace(/=([\w/.]+)(?=[ >])/g, '="$1"').replace(/<div class="a"> ?(.*?) ?<\/div>/, '$1');
    expect(page(after)).toBe(page(before));
    const code = ({ raw }) =>
      raw
        .replaceAll('\r', '')
        .replaceAll('&#x3C;', '&lt;')
        .match(/(?<=<pre><code[^>]*>)[^<]*/g);
    expect(code(after)).toEqual(code(before));
    expect(converted).not.toMatch(lineEnd === '\n' ? /\r/ : /(?<!\r)\n/);
  });
});

describe.each(BOTH)('a slot must move just where the pages differ, on %s', (processor) => {
  test.each([
    ['<Box>\n<b slot="a">T</b>\nText\n</Box>', true],
    ['<Box>\nPress `a` <Key slot="a" />\n</Box>', true],
    ['<Box>\n<b slot="a">T</b>\n\nText\n</Box>', false],
    ['<Box>Text <b slot="a">T</b></Box>', false],
    ['Text <Box>a <Key slot="a">T</Key></Box>', false],
  ])('%j', async (text, differs) => {
    const { render, session, root } = await openProcessor(processor, SITE);
    const scope = await session.catalog.scopeOf({ file: `${root}/page.md`, frontmatter: {} });
    const findings = scan(text, 0, 'md', await claimsIn(session.catalog, scope, text));
    const [md, mdx] = [await render(text, 'page.md'), await render(text, 'page.mdx')];
    expect({
      moves: findings.blocks.some(
        (block) => slotsBesideText(runsOf(text, block, findings), findings).length > 0,
      ),
      differs: md.html !== mdx.html,
    }).toEqual({ moves: differs, differs });
  });
});

test('a tag that is never closed stays the HTML that it was', () => {
  expect(spellAsMdx('A List<String>', { claims: NO_CLAIMS, lineEnd: '\n', keepsMaths: false })).toBe(
    'A List<Fragment set:html={"<String>"} />',
  );
});

test('only a word that MDX would take for code is escaped', () => {
  const text = 'import a\n\nImport b, `c`import d\n\n- import e';
  expect(spellAsMdx(text, { claims: NO_CLAIMS, lineEnd: '\n', keepsMaths: false })).toBe(
    text.replace('i', '&#105;'),
  );
});
