import remarkDirective from 'remark-directive';
import { describe, expect, test } from 'vitest';
import { components } from '../../support/files.js';
import { BOTH, FORMATS, openProcessor } from '../../support/processors.js';

const files = components('src/components', 'Callout Counter Figure Table');
const options = { directives: { tip: 'Callout', counter: 'Counter' }, alerts: { warning: 'Callout' } };

describe.each(BOTH)('in .md, on %s', (processor) => {
  const open = (more, plugins) =>
    openProcessor(processor, { files, options: { ...options, ...more }, plugins });

  test.each([
    ['a\n\n<PricingTable plan="pro" />', /^page.md:3:1 {2}Nothing supplies <PricingTable>/],
    ['<Gone>\n\nText\n\n</Gone>', /:1:1 {2}Nothing supplies <Gone>/],
    ['<Chart client:load />', /Nothing supplies <Chart>/],
    ['<Calout>a</Calout>', /Did you mean <Callout>/],
    ['<Button href="/x">Go</Button>', /Nothing supplies <Button>\.\nHint: .*write <button>/],
    ['<Video>a</Video>', /Nothing supplies <Video>/],
    ['<Param>a</Param>', /Nothing supplies <Param>/],
    ['<Counter client:laod />', /client:laod[^]*client:load/],
  ])('%j is an error', async (text, error) => {
    expect(await (await open()).render(text)).toMatchObject({
      errors: [expect.stringMatching(error)],
      warnings: [],
    });
  });

  test.each([
    [{ unknownTags: 'error' }, 'page.md', 1, 0],
    [{ unknownTags: 'warn' }, 'page.md', 0, 1],
    [{ unknownTags: 'ignore' }, 'page.md', 0, 0],
    [{ markdown: { ignore: ['Gone'] } }, 'page.md', 0, 0],
    [{ unknownTags: 'error', markdown: { loaders: true } }, null, 0, 1],
  ])('with %j, a missing component in %s gives %i errors and %i warnings', async (more, path, ...counts) => {
    const { errors, warnings } = await (await open(more)).render('<Gone a="b" />', path);
    expect([errors.length, warnings.length]).toEqual(counts);
  });

  test.each([
    ['a <Calout> b', /Did you mean <Callout>/],
    [':::tpi\na\n:::', /`:::tpi` is not listed.*\nHint: Did you mean :::tip\?/],
    [':::warning\na\n:::', /`:::warning` is not listed in `directives`/],
    ['> [!WARNIGN]\n> a', /Did you mean \[!WARNING\]\?/],
    ['<Counter client:loaded />', /client:loaded[^]*client:load/],
  ])('warns of %j', async (text, warning) => {
    const { render } = await open();
    expect(await render(text)).toMatchObject({ errors: [], warnings: [expect.stringMatching(warning)] });
  });

  test.each([
    'A List<String> holds text.',
    'Put <YOUR_KEY> here, or <Name> of the user.',
    '`<Gone />`\n\n```html\n<Gone />\n```\n\n<!-- <Gone /> -->',
    '<DIV class="a">b</DIV> <BR/>',
    'Give <Name> of the user.\n\n```xml\n<Name>a</Name>\n```',
    'At 12:30 we said ::nothing',
  ])('stays quiet about %j', async (text) => {
    expect(await (await open()).render(text)).toMatchObject({ errors: [], warnings: [] });
  });

  test('a name can be silenced, and `strict` makes an error of any other', async () => {
    const { render } = await open({ markdown: { ignore: ['Gone', 'tpi'], strict: true } });
    expect(await render('<Gone />\n\n:::tpi\n:::\n\n<Lost />')).toMatchObject({
      errors: [expect.stringContaining('<Lost>')],
      warnings: [],
    });
  });

  test("a loader's text is told which list lacks its component", async () => {
    const { render } = await open({ markdown: { loaders: { cms: ['Callout'], '*': ['Callout'] } } });
    expect((await render('<Callout /> <Figure a="b" />', null)).warnings).toEqual([
      expect.stringContaining("loaders: ['Figure']"),
    ]);
  });

  test('`markdown.files` leaves the other files as they are', async () => {
    const { render } = await open({ markdown: { files: 'in.md' } });
    expect((await render(':::tip\na\n:::', 'in.md')).html).toBe('<Callout><p>a</p></Callout>');
    expect(await render(':::tip\na\n:::', 'out.md')).toMatchObject({
      html: '<p>:::tip\na\n:::</p>',
      warnings: [],
    });
  });

  test('`files: []` leaves just the text with no file', async () => {
    const { render } = await open({ markdown: { files: [], loaders: true } });
    expect((await render(':::tip\na\n:::')).html).toBe('<p>:::tip\na\n:::</p>');
    expect((await render(':::tip\na\n:::', null)).html).toBe('<Callout><p>a</p></Callout>');
  });

  test.runIf(processor === 'unified')('stays quiet about a directive that another plugin takes', async () => {
    const takeNotes = () => (root) => {
      for (const node of root.children) if (node.name === 'note') node.data = { hName: 'aside' };
    };
    const { render } = await open({}, { remarkPlugins: [remarkDirective, takeNotes] });
    expect((await render(':::note\na\n:::\n\n:::nope\nb\n:::')).warnings).toEqual([
      expect.stringContaining(':::nope'),
    ]);
  });
});

describe.each(FORMATS)('in .%s, on %s', (format, processor) => {
  const render = async (text, more) => {
    const site = { files, options: { ...options, ...more }, frontmatter: { price: 9, tags: ['a', 'b'] } };
    return (await openProcessor(processor, site)).render(text, `page.${format}`);
  };

  test.each([
    ['<Counter a={frontmatter.price} b={frontmatter.tags[1]} />', '<Counter a={9} b="b"></Counter>'],
    ['::counter{start={3} step=3}', '<Counter start={3} step="3"></Counter>'],
    ['::counter{start={frontmatter.price}}', '<Counter start={9}></Counter>'],
    ['::counter{a={frontmatter.missing.deeper}}', '<Counter a={undefined}></Counter>'],
  ])('a prop is data: %s', async (text, html) => {
    expect(await render(text)).toMatchObject({ html, errors: [], warnings: [] });
  });

  test('a misspelt directive of an island is an error, and an unlisted directive gets a warning', async () => {
    expect(await render('a <Counter client:laod />\n\n:::tpi\nb\n:::')).toMatchObject({
      errors: [expect.stringMatching(/:1:\d+ .*client:laod.*\nHint: Did you mean client:load/)],
    });
    expect((await render('a\n\n:::tpi\nb\n:::')).warnings).toEqual([
      expect.stringMatching(/:3:1 .*:::tpi.*\nHint: Did you mean :::tip/),
    ]);
  });

  test.runIf(format === 'md')('a look-up cannot leave the document', async () => {
    const { html } = await render('<Counter a={frontmatter.constructor.name} b={frontmatter.__proto__} />');
    expect(html).toBe('<Counter a={undefined} b={undefined}></Counter>');
  });

  test('a picture alone in its paragraph can lose the paragraph', async () => {
    const { html } = await render('![a](/a.png)\n\nb ![c](/c.png)', {
      unwrapImages: true,
      elements: { img: 'Figure' },
    });
    expect(html).toMatch(/^<Figure [^>]*><\/Figure><p>b <Figure/);
  });

  test('a set switches off what it inherits', async () => {
    const text = '| a |\n| - |\n\n> [!WARNING]\n> b\n\n:::tip\nc\n:::';
    const elements = { table: 'Table' };
    expect((await render(text, { elements })).html.match(/<[A-Z]\w+/g)).toEqual([
      '<Table',
      '<Callout',
      '<Callout',
    ]);
    const sets = [
      { files: `page.${format}`, elements: { table: false }, alerts: false, directives: { tip: false } },
    ];
    expect(await render(text, { elements, sets })).toMatchObject({
      html: expect.not.stringMatching(/<[A-Z]/),
      warnings: [],
    });
  });
});
