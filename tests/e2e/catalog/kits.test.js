import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { collection, component, components, writeFiles } from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { only, renders, sharedBuild } from '../../support/shared-build.js';
import { createSite, ourMessages } from '../../support/site.js';

const jsx = (label) =>
  `export default function Part({ children }) { return <b data-from="${label}">{children}</b>; }`;
const parts = (kit, ...names) =>
  `import Root from './${kit.toLowerCase()}.tsx';\n${names.map((name) => `import ${name} from './${kit.toLowerCase()}-${name}.tsx';`).join('\n')}
  export { Root, Root as ${kit}, ${names.map((name) => `${name}, ${name} as ${kit}${name}`).join(', ')} };`;

const KITS = {
  ...components('src/components/card', 'Card CardTitle'),
  'src/components/card/index.ts': `import Card from './Card.astro';\nimport CardTitle from './CardTitle.astro';
    export { Card, CardTitle };\nexport default { Root: Card, Title: CardTitle };`,
  'src/components/dialog/dialog.tsx': jsx('Dialog'),
  'src/components/dialog/dialog-Content.tsx': jsx('Content'),
  'src/components/dialog/dialog-Button.tsx': jsx('DialogButton'),
  'src/components/dialog/index.ts': parts('Dialog', 'Content', 'Button'),
  'src/components/menu/Menu.tsx': jsx('Menu'),
  'src/components/menu/Item.tsx': jsx('MenuItem'),
  'src/components/menu/index.ts': `import Item from './Item.tsx';\nexport default { Item };`,
  ...components('src/components', 'Button Slider'),
  'src/components/slider.ts': 'export default function start() {}',
  'src/components/Search.astro': `---\nimport Inner from './Search.tsx';\n---\n<i data-from="Wrapper"><Inner /></i>`,
  'src/components/Search.tsx': jsx('Search'),
  'src/components/Badge.tsx': jsx('Badge'),
  'src/components/Badge.mdx': 'Notes',
  'src/components/tabs/Tabs.tsx': `${jsx('Tabs')}\nPart.Item = () => <b data-from="Item" />;`,
  'src/components/tabs/index.ts': `export { default as Tabs, default as TabList } from './Tabs.tsx';`,
};
const islands = ({ html }) => html.match(/<astro-island/g)?.length;

describe.each(PROCESSORS)('component kits with no options, on %s', (processor) => {
  const build = sharedBuild({ processor, integrations: 'auto, preact(), mdx()', files: KITS });
  const { page } = build;

  page("a component beats its index's object", '<Card />', only('Card'));
  page('whose keys are its members', '<Card.Root><Card.Title /></Card.Root>', renders('Card', 'CardTitle'));
  page(
    'also side by side, and in an expression',
    '<Card><Card.Title />{<Card.Root />}</Card>',
    renders('Card', 'CardTitle', 'Card'),
  );
  page(
    "an index's exports are members too",
    '<Dialog.Root><Dialog.Content /></Dialog.Root>',
    renders('Dialog', 'Content'),
  );
  page(
    'and either form can be an island',
    '<Dialog client:load />\n\n<Dialog.Content client:load />',
    (built) => expect([built.rendered, islands(built)]).toEqual([['Dialog', 'Content'], 2]),
    'src/pages/both.mdx',
  );
  page("so can a key of an index's object", '<Menu.Item client:load />', ({ html }) =>
    expect(html).toMatch(/component-url="\/_astro\/Item\./),
  );
  page(
    "a kit's short name gives way to a component",
    '<Button /><Dialog.Button />',
    renders('Button', 'DialogButton'),
  );
  page('a wrapper beats what it wraps', '<Search />', renders('Wrapper', 'Search'));
  page('a component beats its script and its notes', '<Slider /><Badge />', renders('Slider', 'Badge'));
  page("a component's own property stays its own", '<Tabs.Item />', renders('Item'));

  test('there is no warning', () => expect(ourMessages(build.log)).toEqual([]));

  test('the editor types and list agree', async () => {
    await build.site.astro('sync');
    const types = build.site.read('.astro/integrations/astro-mdx-auto-import/types.d.ts');
    expect(types).toMatch(/^ {2}Card: Tag<.*Card\.astro.*> & Members<.*card\/index\.ts"\)\["default"\]>/m);
    expect(types).toMatch(/^ {2}Search: Tag<.*Search\.astro/m);
    const { stdout } = await build.site.cli('list', 'src/pages/both.mdx');
    expect(stdout).toMatch(/^Dialog +src\/components\/dialog\/dialog\.tsx .*used/m);
    expect(stdout).toMatch(/^Dialog\.\* +src\/components\/dialog\/index\.ts .*used/m);
  });
});

test('true rivals, missing members and well-known components each get their message', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    files: {
      ...KITS,
      'src/components/Twin.astro': component('Twin'),
      'src/components/Twin.tsx': jsx('Twin'),
      'src/pages/a.mdx': '<Twin />\n\n<Dialog.Root />\n<Dialog.Nope />\n\n<Card.Titel />\n\n<Image />',
    },
  });
  const { faults } = JSON.parse((await site.cli('check', '--json')).stdout);
  expect(faults).toMatchObject([
    { line: 1, message: expect.stringContaining('ambiguous') },
    {
      line: 4,
      message: expect.stringContaining('<Dialog.Nope>'),
      hint: expect.stringContaining('Root, Dialog, Content'),
    },
    { line: 6, hint: 'Did you mean <Card.Title>? Its members are Root, Title.' },
    {
      line: 8,
      hint: expect.stringContaining(
        `add { 'astro:assets': ['Image'] } to \`imports\`, beside './src/components/**'`,
      ),
    },
  ]);
});

test.each(PROCESSORS)(
  'sets and directory files serve a linked folder by its path in the site, on %s',
  async (processor) => {
    const site = createSite({
      processor,
      options: `{ sets: [{ files: 'src/content/posts', imports: ['./src/set/*'] }, { when: ({ path }) => path.startsWith('src/content'), imports: ['./src/when/*'] }] }`,
      files: {
        ...collection(),
        ...components('src/set', 'FromSet'),
        ...components('src/when', 'FromWhen'),
        ...components('src/lib', 'Above'),
        'src/content/_autoimports.ts': `export { default as Above } from '../lib/Above.astro';`,
      },
    });
    const notes = `${site.root}-notes`;
    mkdirSync(notes);
    writeFiles(notes, { 'a.mdx': '<FromSet /><FromWhen /><Above />' });
    symlinkSync(notes, join(site.root, 'src/content/posts'));
    await site.build();
    expect(site.page('posts/a').rendered).toEqual(['FromSet', 'FromWhen', 'Above']);
    expect(await site.cli('check')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('1 file checked'),
    });
  },
);
