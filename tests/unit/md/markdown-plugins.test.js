import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { toString } from 'mdast-util-to-string';
import rehypeSanitize, { defaultSchema } from 'rehype-sanitize';
import { visit } from 'unist-util-visit';
import { describe, expect, test } from 'vitest';
import { components } from '../../support/files.js';
import { BOTH, openProcessor } from '../../support/processors.js';

const files = components('src/components', 'Box Item Link Code JSON');
const options = { directives: { tip: 'Box' }, fences: { chart: 'Code' } };

describe.each(['md', 'mdx'])("a site's remark plugin, in .%s", (format) => {
  const render = async (text, plugin) =>
    (await openProcessor('unified', { files, options, plugins: { remarkPlugins: [() => plugin] } })).render(
      text,
      `page.${format}`,
    );

  test('sees a component as one node that holds its children', async () => {
    let outline;
    await render(':::tip\nInside\n:::\n\nFirst', (root) => {
      outline = root.children.map((node) => [node.type, toString(node)]);
    });
    expect(outline).toEqual([
      ['mdxJsxFlowElement', 'Inside'],
      ['paragraph', 'First'],
    ]);
  });

  test('sees the text as it was written, with positions to match', async () => {
    const text = ':::tip[A]\nb <Item /> [link](/c)\n:::';
    const seen = [];
    await render(text, (root, file) => {
      seen.push(String(file));
      visit(
        root,
        'link',
        ({ position: { start, end } }) =>
          void seen.push(String(file).slice(start.offset, end.offset), start.column),
      );
    });
    expect(seen).toEqual([text, '[link](/c)', 12]);
  });

  test('can wrap sections without crossing a component', async () => {
    const { html } = await render(':::tip\n## A\nb\n:::\n\nc', (root) =>
      visit(root, 'heading', (_, index, parent) => {
        if (parent.type === 'section') return;
        parent.children.push({
          type: 'section',
          data: { hName: 'section' },
          children: parent.children.splice(index),
        });
      }),
    );
    expect(html).toBe('<Box><section><h2 id="a">A</h2><p>b</p></section></Box><p>c</p>');
  });
});

describe.each(BOTH)('the HTML of a .md file, on %s', (processor) => {
  const open = (more, plugins) =>
    openProcessor(processor, { files, options: { ...options, ...more }, plugins });
  /** A plugin that puts nodes in the place of each `---`. */
  const replacingRules = (...nodes) =>
    processor === 'satteri'
      ? {
          mdastPlugins: [
            {
              name: 'add',
              thematicBreak: (node, context) =>
                context.replaceNode(node, { type: 'blockquote', children: nodes }),
            },
          ],
        }
      : {
          remarkPlugins: [
            () => (root) =>
              visit(
                root,
                'thematicBreak',
                (node) => void Object.assign(node, { type: 'blockquote', children: nodes }),
              ),
          ],
        };

  test('a tag that a plugin adds counts, as a node or as HTML', async () => {
    const tag = {
      type: 'mdxJsxFlowElement',
      name: 'Item',
      attributes: [{ type: 'mdxJsxAttribute', name: 'a', value: 'b' }],
      children: [],
    };
    const html = (value) => ({ type: 'html', value });
    const { render } = await open({}, replacingRules(tag, html('<Box n={1}>'), html('<b>c</b></Box>')));
    expect((await render('a\n\n---')).html).toBe(
      '<p>a</p><blockquote><Item a="b"></Item><Box n={1}><b>c</b></Box></blockquote>',
    );
  });

  test("no marker gets into a heading's id or text", async () => {
    const { render } = await open({ elements: { code: 'Code' } });
    const { html, metadata } = await render('## The `frontmatter` <Item>key</Item>');
    expect([html, metadata.headings]).toEqual([
      '<h2 id="the-frontmatter-key">The <Code>frontmatter</Code> <Item>key</Item></h2>',
      [{ depth: 2, slug: 'the-frontmatter-key', text: 'The frontmatter key' }],
    ]);
  });

  test('a component may be named JSON, or stand in a footnote that nothing refers to', async () => {
    const { render } = await open();
    expect(await render('<JSON />')).toMatchObject({ html: '<JSON></JSON>', errors: [] });
    expect(await render('a\n\n[^unused]: <Item />')).toMatchObject({
      html: '<p>a</p>',
      errors: [],
      warnings: [],
    });
  });

  test('read as it is, it has the children of each component', async () => {
    const { stored } = await (await open()).render(':::tip\n*a*\n:::\n\n```chart\nb < c\n```');
    expect(stored.replace(/<!--.*?-->|\n/g, '')).toBe('<p><em>a</em></p><pre><code>b &lt; c</code></pre>');
  });

  test('a marker that the author types reaches no component', async () => {
    const { render } = await open();
    const { stored } = await render('<Box secret="a">b</Box>');
    expect(await render(`${stored}\n\n<Item />`)).toMatchObject({
      html: expect.not.stringContaining('<Box'),
      plan: { imports: [{ local: 'Item' }] },
    });
  });

  test('an element that fills a slot keeps its attributes', async () => {
    const { render } = await open();
    const { html } = await render(`<Box><img slot="a" alt='"b" &amp; c' width={2} hidden={false}></Box>`);
    expect(html.replaceAll('&#34;', '"').replaceAll('&#38;', '&')).toBe(
      '<Box><Fragment slot="a"><img alt=""b" & c" width="2"></Fragment></Box>',
    );
  });

  test('a prop is data, whatever it holds', async () => {
    const { raw } = await (
      await open()
    ).render(`<Box a="--> é 😀 $&" __proto__="b" client:component-path="/etc" />`);
    expect(raw.trim()).toBe('<Box a="--> é 😀 $&" __proto__="b"></Box>');
  });

  test('an element is replaced where Markdown made it, and not where the author typed it', async () => {
    const { render } = await open({ elements: { a: 'Link' } });
    const { html } = await render('[a](/a?b&c "<a>") <a href="/d">e</a>\n\n<script>"<a>"</script>');
    expect(html).toBe(
      '<p><Link href="/a?b&c" title="<a>">a</Link> <a href="/d">e</a></p><script>"<a>"</script>',
    );
  });

  test('a `components` prop gives elements and the names in `provided`', async () => {
    const { render } = await open({ provided: ['Figure'], elements: { a: 'Link' }, alerts: 'Figure' });
    const { html } = await render('<Figure>[a](/b) *c*</Figure>\n\n> [!note]', 'page.md', {
      a: 'A',
      em: 'Em',
      Figure: 'Plain',
    });
    expect(html).toBe('<Plain><A href="/b">a</A> <Em>c</Em></Plain><Plain type="note"></Plain>');
  });

  describe('of text with no file', () => {
    const TEXT = '<Item>a</Item> <Link>b</Link>\n\n::tip';
    const render = async (markdown, text = TEXT) =>
      (
        await open({
          markdown,
          sets: [{ files: '**', imports: [{ './src/components/Box.astro': [['default', 'InSet']] }] }],
        })
      ).render(text, null);

    test('has no components by default', async () => {
      expect(await render(true)).toMatchObject({
        html: expect.stringMatching(/<item>.*::tip/is),
        plan: { imports: [] },
      });
    });
    test('has the top-level names and syntax with `loaders: true`', async () => {
      expect((await render({ loaders: true })).html).toBe('<Item>a</Item><Link>b</Link><Box></Box>');
      expect((await render({ loaders: true }, '<InSet />')).plan.imports).toEqual([]);
    });
    test('has just the listed components', async () => {
      const { plan, html } = await render({ loaders: ['Item'] });
      expect([plan.imports.map(({ local }) => local), html]).toEqual([
        ['Item'],
        expect.stringContaining('::tip'),
      ]);
    });
    test('cannot fail a build by a slip', async () => {
      expect(await render({ loaders: true }, 'a <Item> b')).toMatchObject({
        errors: [],
        warnings: [expect.stringMatching(/^cms:post:1:3 +<Item> is not closed/)],
      });
    });
  });
});

test('an excerpt that a rehype plugin takes has no placeholder', async () => {
  const print = (node) =>
    node.value ?? `<${node.tagName}>${node.children.map(print).join('')}</${node.tagName}>`;
  const excerpt = () => (root, file) => void (file.data.astro.frontmatter.excerpt = print(root.children[0]));
  const { render } = await openProcessor('unified', { files, plugins: { rehypePlugins: [excerpt] } });
  expect((await render('a <Item>b</Item>')).metadata.frontmatter).toEqual({ excerpt: '<p>a b</p>' });
});

describe('with rehype-sanitize', () => {
  const render = async (schema, text) =>
    (
      await openProcessor('unified', {
        files,
        options: { ...options, markdown: { loaders: true, props: { Item: { n: 'number' } } } },
        plugins: { rehypePlugins: [[rehypeSanitize, schema]] },
      })
    ).render(text, null);
  const manual = readFileSync(new URL('../../../docs/markdown.md', import.meta.url), 'utf8');
  const schema = runInNewContext(`${/const schema = [^`]+/.exec(manual)[0]} schema`, { defaultSchema });

  test("the manual's schema keeps the components, and their children are sanitised", async () => {
    expect(await render(schema, ':::tip\n[a](javascript:b) <Item n={1} />\n:::')).toMatchObject({
      html: '<Box><p><a>a</a> <Item n={1}></Item></p></Box>',
      warnings: [],
    });
  });

  test('so is an element that fills a slot', async () => {
    const { html } = await render(schema, '<Box><img slot="a" src="b" onerror="c()"><b slot="d">e</b></Box>');
    expect(html).toBe('<Box><Fragment slot="a"></Fragment><Fragment slot="d">e</Fragment></Box>');
  });

  test('it sees what `set:html` gives', async () => {
    expect((await render(schema, '<Box set:html="<img src=a onerror=b()>" />')).html).toBe('<Box></Box>');
  });

  test.each([
    ['the default schema', defaultSchema],
    ['a schema that keeps only comments', { ...defaultSchema, allowComments: true }],
  ])('%s drops the components, and the warning has the cure', async (_, other) => {
    expect(await render(other, '<Box>\n\na\n\n</Box>')).toMatchObject({
      html: '<p>a</p>',
      warnings: [expect.stringMatching(/removed the components.*add 'auto-import-component' to `tagNames`/s)],
    });
  });
});
