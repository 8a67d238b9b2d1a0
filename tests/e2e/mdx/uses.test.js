import { describe, expect } from 'vitest';
import { collection, component, components } from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { only, renders, says, sharedBuild } from '../../support/shared-build.js';
import { ourMessages } from '../../support/site.js';

// Each adds a tag to the documents whose frontmatter asks for it, at the Markdown or the HTML stage.
const PLUGINS = {
  head: `const tag = (name) => ({ type: 'mdxJsxFlowElement', name, attributes: [], children: [] });
    const forUnified = (key) => () => (root, file) => {
      const name = file.data.astro.frontmatter[key];
      if (name) root.children.push(tag(name));
    };
    const forSatteri = (key) => {
      const visit = (node, context) => {
        const name = context.data.astro.frontmatter[key];
        if (name) context[key === 'early' ? 'insertBefore' : 'insertAfter'](node, tag(name));
      };
      return key === 'early' ? { name: key, paragraph: visit } : { name: key, element: { filter: ['p'], visit } };
    };`,
  unified: `remarkPlugins: [forUnified('early')], rehypePlugins: [forUnified('late')]`,
  satteri: `mdastPlugins: [forSatteri('early')], hastPlugins: [forSatteri('late')]`,
};

describe.each(PROCESSORS)('what a document uses, on %s', (processor) => {
  const { page } = sharedBuild({
    processor,
    head: PLUGINS.head,
    plugins: PLUGINS[processor],
    options: `{ imports: ['./src/components/*', { './src/values': ['answer', 'attributes', 'escape'] }], provided: ['Given'] }`,
    files: {
      ...components('src/components', 'Card Note Date Symbol Given Content Übersicht'),
      ...collection({
        imports: `import Prop from '../../other/Prop.astro';`,
        props: 'components={{ Card: Prop, Given: Prop }}',
      }),
      'src/components/Show.astro': `---\nconst { as: Tag, ...rest } = Astro.props;\n---\n{Tag && <Tag />}{JSON.stringify(rest)}`,
      'src/components/Slot.astro':
        '---\nconst { one: { type: One }, two: { type: Two } } = Astro.props;\n---\n<One /><Two /><slot />',
      'src/other/Own.astro': component('Own'),
      'src/other/Prop.astro': component('Prop'),
      'src/values.ts': `export const answer = 42, attributes = { n: 1 }, escape = () => 'ours';`,
      'src/pages/all.mdx': '<Card /><Note /><Date />',
    },
  });

  page('a tag in a line of text', 'See <Card>this</Card>.', only('Card'));
  page('a tag with an accent', '<Übersicht />', renders('Übersicht'));
  page('a tag in an expression', '{[1, 2].map(() => <Card />)}', renders('Card', 'Card'));
  page('a value in an expression', '{`${answer}`}', says('42'));
  page('a value in an attribute or a spread', '<Show as={Card} {...attributes} />', ({ rendered, text }) =>
    expect([rendered, text]).toEqual([['Card'], '{&quot;n&quot;:1}']),
  );
  page(
    'a name in an export',
    'export const Wrapped = () => <Card>{answer}</Card>;\n\n<Wrapped />',
    only('Card'),
  );
  page(
    'a name in the `components` export',
    'export const components = { Card, em: Note };\n\n<Card /> *a*',
    only('Card', 'Note'),
  );
  page('tags that other plugins add', '---\nearly: Card\nlate: Note\n---\n\nText', only('Card', 'Note'));

  page('code and comments are no uses', '`<Card />` {/* <Card /> Note */}\n\n```jsx\n<Card />\n```', only());
  page('nor are property names and strings', '{({ Card: 1 }).Card} {"Note"} <b Card="Note" />', only());
  page(
    'nor are shadowed names',
    'export const Local = ({ Card }) => <Card />;\n\n{[1].map((Card) => Card)} {(function Note() { return Note.name })()}',
    only(),
  );
  page('a .md file is left alone', '<Card />', only(), 'src/pages/plain.md');

  page("a document's own import wins", `import Card from '../other/Own.astro';\n\n<Card />`, only('Own'));
  page(
    'so does its own declaration, even further down',
    '{answer}\n\nexport const { answer } = { answer: 1 };',
    says('1'),
  );
  page(
    'and a key of its own `components`',
    `import Own from '../other/Own.astro';\nexport const more = { Note: Own };\nexport const components = { Card: Own, ...more };\n\n<Card /><Note />`,
    renders('Own', 'Own'),
  );
  page(
    'a prop beats an auto-import',
    '<Card /><Given />',
    renders('Prop', 'Prop'),
    'src/content/posts/props.mdx',
  );

  page(
    "Astro's own names are never taken",
    '---\ntitle: Mine\n---\n\n{frontmatter.title} {Content.name}',
    says('Mine Content'),
  );
  page('a global in an expression imports nothing', '{new Date(0).getTime()}', (result) =>
    [says('0'), only()].map((check) => check(result)),
  );
  page('as a tag, the same name is the component', '<Date />', only('Date'));
  page(
    'a document can have both',
    'export const A = () => <Date />;\n\n<Date>{new Date(7).getTime()}</Date> {<Date></Date>} <A /> <Slot one={<Date />} {...{ two: <Date /> }}><Date /></Slot>',
    ({ rendered, text }) => expect([rendered.length, text]).toEqual([6, '7']),
  );
  page('a tag does not hide a global that MDX itself calls', '<Symbol />', only('Symbol'));
  page('a document may be empty', '---\ntitle: A\n---\n\n[a]: /b\n', only());
  page('listing a global overrides it', '{escape()}', says('ours'));
  page('none of this logs a warning', 'Text', (_, { log }) => expect(ourMessages(log)).toEqual([]));
});
