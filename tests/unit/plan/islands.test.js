import { describe, expect, test } from 'vitest';
import { readCall } from '../../../src/config-schema/join-calls.ts';
import { verifyOptions } from '../../../src/plan/verify-options.ts';
import { openCatalog } from '../../support/catalog.js';
import { components } from '../../support/files.js';
import { FORMATS, openProcessor } from '../../support/processors.js';

const jsx = (names) =>
  Object.fromEntries(
    names
      .split(' ')
      .map((name) => [`src/components/${name}.tsx`, `export default (props) => <b {...props} />;`]),
  );
const files = {
  ...jsx('Counter Tabs Tab Button'),
  ...components('src/components', 'Note'),
  'src/components/Map.vue': '<template />',
};

describe.each(FORMATS)('`islands` in .%s, on %s', (format, processor) => {
  const render = async (text, islands, options) => {
    const site = { files, frameworks: ['react', 'vue'], options: { islands, ...options } };
    return (await openProcessor(processor, site)).render(text, `page.${format}`);
  };

  test.each([
    ['client:visible', '<Counter />', '<Counter client:visible></Counter>'],
    ['client:visible', '<Counter client:load />', '<Counter client:load></Counter>'],
    ['client:only', '<Counter />', '<Counter client:only="react"></Counter>'],
    ['client:load', '<Counter client:only />', '<Counter client:only="react"></Counter>'],
    ['client:media="(width < 9em)"', '<Counter />', '<Counter client:media="(width < 9em)"></Counter>'],
    [{ 'client:idle': { timeout: 5 } }, '<Counter />', '<Counter client:idle={{"timeout":5}}></Counter>'],
    ['client:load', '::count{a=b}', '<Counter a="b" client:load></Counter>'],
    ['client:load', '> [!NOTE]', '<Counter type="note" client:load></Counter>'],
    ['client:load', '```count\n1\n```', '<Counter code="1" lang="count" meta="" client:load></Counter>'],
  ])('%j makes an island of %j', async (directive, text, html) => {
    const syntax = { directives: { count: 'Counter' }, alerts: 'Counter', fences: { count: 'Counter' } };
    expect(await render(text, { Counter: directive }, syntax)).toMatchObject({ html, errors: [] });
  });

  test('a set has its own, and can switch one off', async () => {
    const sets = [{ files: 'page.*', islands: { Counter: false, Map: 'client:only' } }];
    expect((await render('<Counter /><Map />', { Counter: 'client:load' }, { sets })).html).toBe(
      '<Counter></Counter><Map client:only="vue"></Map>',
    );
  });

  const treeOf = ({ raw }) => JSON.parse(/ tree=\{(.*?\})\}[ >]/s.exec(raw)[1]);
  const part = (type, props, ...children) => ({
    type,
    props,
    nodes: children.length > 0 ? { children } : {},
  });

  test('tags of its framework join an island, and the rest arrives as slots', async () => {
    const text = `<Tabs open={1}>\n<Tab value="a">A &amp; b</Tab>\n<Tab>\n\n**Bold**\n\n<Note><Button /></Note>\n\n<Map />\n\n<Counter client:idle />\n\n</Tab>\n\nSee <Button>this</Button>.\n\n</Tabs>`;
    const result = await render(text, { Tabs: 'client:load' });
    expect(treeOf(result)).toEqual(
      part(
        'Tabs',
        { open: 1 },
        part('Tab', { value: 'a' }, 'A & b'),
        part('Tab', {}, { slot: 'slot0' }),
        part('p', {}, 'See ', part('Button', {}, 'this'), '.'),
      ),
    );
    expect(result.html).toContain(
      '<Fragment slot="slot0"><p><strong>Bold</strong></p><Note><Button></Button></Note><Map></Map><Counter client:idle></Counter></Fragment>',
    );
  });

  test('an element under `asChild` joins, and a named slot is a prop', async () => {
    const text = `<Tabs>\n<Tab asChild>\n<a href="/a">A</a>\n</Tab>\n<Button slot="icon" />\n<Button slot="default" />\n</Tabs>`;
    expect(treeOf(await render(text, { Tabs: 'client:load' })).nodes).toEqual({
      children: [part('Tab', { asChild: true }, part('a', { href: '/a' }, 'A')), part('Button', {})],
      icon: [part('Button', {})],
    });
  });

  test('pages with the same parts have the same module', async () => {
    const site = await openProcessor(processor, { files, options: { islands: { Tabs: 'client:load' } } });
    const moduleOf = async (inner) =>
      (await site.render(`<Tabs>${inner}</Tabs>`, `page.${format}`)).plan.imports.at(-1).entry;
    const [one, other, less] = [
      await moduleOf('<Tab /><Button />'),
      await moduleOf('<Button a="b" /><Tab />'),
      await moduleOf('<Tab />'),
    ];
    expect([other.id, less.code]).toEqual([one.id, expect.not.stringContaining('Button')]);
  });

  test('a tag that is not listed is as it is by hand', async () => {
    expect((await render('<Tabs client:load><Tab /></Tabs>', { Counter: 'client:load' })).html).toBe(
      '<Tabs client:load><Tab></Tab></Tabs>',
    );
  });

  test.each([
    [
      '<Note />',
      { Note: 'client:load' },
      {},
      /islands\.Note +<Note> is an Astro component.*\nHint: Take it out/,
    ],
    ['[a](/b)', { Button: 'client:load' }, { elements: { a: 'Button' } }, /Astro cannot hydrate it there/],
  ])('%j is an error', async (text, islands, options, error) => {
    expect((await render(text, islands, options)).errors).toEqual([expect.stringMatching(error)]);
  });

  describe.runIf(format === 'mdx')('with code', () => {
    test('tags in a prop and in an expression join', async () => {
      const text = `<Tabs>\n{['a', 'b'].map((name) => <Tab value={name}>{name}!</Tab>)}\n<Tab render={<Button size="sm" />} />\n</Tabs>`;
      expect(treeOf(await render(text, { Tabs: 'client:load' })).nodes.children).toEqual([
        ['a', 'b'].map((value) => part('Tab', { value }, value, '!')),
        {
          type: 'Tab',
          props: {},
          nodes: { render: [{ type: 'Button', props: { size: 'sm' }, nodes: { children: [] } }] },
        },
      ]);
    });

    test('a listed tag in an expression is an error, and one that is imported by hand is left alone', async () => {
      const islands = { Counter: 'client:load' };
      expect((await render('a {1 && <Counter />}', islands)).errors).toEqual([
        expect.stringMatching(/:1:9 .*hydrates no tag inside an expression/),
      ]);
      expect((await render(`import Counter from './Mine.tsx';\n\n<Counter />`, islands)).html).toBe(
        '<Mine></Mine>',
      );
    });
  });

  test.runIf(format === 'md')("a stranger gets the site's directive, and no other", async () => {
    const options = {
      markdown: { loaders: true },
      islands: { Counter: 'client:visible', Tabs: 'client:load' },
    };
    const site = await openProcessor(processor, { files, options });
    expect((await site.render('<Counter client:only />', null)).html).toBe(
      '<Counter client:visible></Counter>',
    );
    const compound = await site.render(
      '<Tabs><Tab dangerouslySetInnerHTML={{ __html: "x" }} /></Tabs>',
      null,
    );
    expect(treeOf(compound)).toEqual(part('Tabs', {}, part('Tab', {})));
  });
});

test.each([
  ['client:visibel', "Did you mean 'client:visible'"],
  ['load', "Did you mean 'client:load'"],
  ['client:media', '(max-width'],
  [true, "Counter: 'client:load'"],
])('the directive %j is refused with its cure', (directive, cure) => {
  expect(() => readCall({ islands: { Counter: directive } }, '/', [])).toThrow(
    expect.objectContaining({ place: 'islands.Counter', hint: expect.stringContaining(cure) }),
  );
});

test('the options are verified whether or not a document uses the name', async () => {
  const islands = { Countr: 'client:load', Note: 'client:load', Near: 'client:hover' };
  const near = {
    'src/a/_autoimports.ts': `export { default as Near } from '../components/Tab.tsx';`,
    'src/a/b.mdx': '',
  };
  const { catalog, root } = openCatalog({ ...files, ...near }, { islands });
  expect((await verifyOptions(catalog)).map((error) => error.describe(root))).toEqual([
    expect.stringMatching(/^islands\.Countr +Nothing supplies <Countr>.\nHint: Did you mean 'Counter'/),
    expect.stringMatching(/^islands\.Note +<Note> is an Astro component/),
  ]);
});
