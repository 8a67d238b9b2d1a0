import { describe, expect, test } from 'vitest';
import { barrel, components } from '../../support/files.js';
import { FORMATS, openProcessor } from '../../support/processors.js';

const SITE = {
  files: {
    ...components('src/components', 'Note Link'),
    ...components('src/ui', 'Card'),
    'src/ui/index.ts': barrel('Card'),
  },
  options: {
    imports: ['./src/components/*', { './src/ui': 'UI' }],
    directives: { tip: 'Note' },
    elements: { a: 'Link' },
  },
};

describe.each(FORMATS)('in .%s on %s', (format, processor) => {
  const render = async (text, passed) =>
    (await (await openProcessor(processor, SITE)).render(text, `page.${format}`, passed)).html;

  test.each([
    ['a tag', '<Note a="b" />', '<Plain a="b"></Plain>'],
    ['a directive', '::tip{a=b}', '<Plain a="b"></Plain>'],
    [
      'a tag, but not an island',
      '<Note client:load />\n\n<Note />',
      '<Note client:load></Note><Plain></Plain>',
    ],
  ])('a passed component wins for %s', async (_, text, html) => {
    expect(await render(text, { Note: 'Plain' })).toBe(html);
    expect(await render(text)).toBe(html.replaceAll('Plain', 'Note'));
  });

  test('it wins for a member too', async () => {
    expect(await render('<UI.Card />', { UI: { Card: 'Plain' } })).toBe('<Plain></Plain>');
    expect(await render('<UI.Card />')).toBe('<Card></Card>');
  });

  test('an element is replaced by its own key only', async () => {
    expect(await render('[a](/b) <Link />', { Link: 'Plain' })).toBe(
      '<p><Link href="/b">a</Link> <Plain></Plain></p>',
    );
  });

  test
    .runIf(format === 'mdx')
    .each([
      '{true && <Note />}',
      'export const components = { h1: "h2" };\n\n<Note />',
      'Text {Note ? "" : "none"}\n\n<Note />',
    ])('it wins in %j', async (text) => {
    expect(await render(text, { Note: 'Plain' })).toMatch(/<Plain><\/Plain>$/);
    expect(await render(text)).toMatch(/<Note><\/Note>$/);
  });
});
