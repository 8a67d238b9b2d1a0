import { describe, expect, test } from 'vitest';
import { components, PNG } from '../../support/files.js';
import { FORMATS, openProcessor } from '../../support/processors.js';

const files = {
  ...components('src/components', 'Figure Code'),
  ...Object.fromEntries(
    ['demo.mp4', 'chart.png', 'a b & c.png', '图.png', '404.png', 'public/logo.png'].map((name) => [
      name,
      PNG,
    ]),
  ),
};

describe.each(FORMATS)('pictures in .%s, on %s', (format, processor) => {
  const render = async (text, images = true) => {
    const options = { images, directives: { figure: 'Figure', aside: 'aside' }, fences: { path: 'Code' } };
    return (await openProcessor(processor, { files, options })).render(text, `page.${format}`);
  };

  test.each([
    ['<Figure src="./chart.png" />', 'chart.png'],
    ['<Figure src="chart.png" />', 'chart.png'],
    ['<Figure src={"./chart.png"} />', 'chart.png'],
    ['<Figure src={`./chart.png`} />', 'chart.png'],
    ['::figure{src=./chart.png}', 'chart.png'],
    ['<Figure src="./a b & c.png" />', 'a b & c.png'],
    ['<Figure src="./a%20b%20&%20c.png" />', 'a b & c.png'],
    ['<Figure src="./图.png" />', '图.png'],
    ['<Figure src="./404.png" />', '404.png'],
  ])('%s is imported', async (text, image) => {
    expect((await render(text)).html).toBe(`<Figure src={${JSON.stringify({ image })}}></Figure>`);
  });

  test.each([
    '<Figure src="https://a.example/chart.png" />',
    '<Figure src="/logo.png" />',
    '<Figure src="./notes.txt" />',
    '<Figure name="unheard.png" alt="./chart.png" />',
    '<img src="./chart.png" />',
    '::aside{src=./chart.png}',
    '```path\n./chart.png\n```',
  ])('%j stays as it is', async (text) => {
    expect(await render(text)).toMatchObject({
      errors: [],
      plan: { pictures: new Map() },
      html: expect.not.stringContaining('"image"'),
    });
  });

  test('a list limits it to those props, and it is off by default', async () => {
    const text = '<Figure src="./chart.png" poster="./chart.png" />';
    expect((await render(text, ['poster'])).html).toBe(
      '<Figure src="./chart.png" poster={{"image":"chart.png"}}></Figure>',
    );
    expect((await render(text, false)).html).toBe('<Figure src="./chart.png" poster="./chart.png"></Figure>');
  });

  test.each([[true], [['src']], [['items']]])(
    'one in an array or an object is imported, with %j',
    async (images) => {
      const { html } = await render(
        `<Figure items={[{ src: './chart.png', alt: './chart.png' }]} />`,
        images,
      );
      expect(html).toBe('<Figure items={[{"src":{"image":"chart.png"},"alt":"./chart.png"}]}></Figure>');
    },
  );

  test('a video that exists is imported, and one that does not stays text', async () => {
    const { plan, errors } = await render('<Figure src="./demo.mp4" more="./other.mp4" />');
    expect([errors, JSON.stringify(plan).match(/\w+\.mp4/g)]).toEqual([
      [],
      expect.arrayContaining(['demo.mp4']),
    ]);
    expect(JSON.stringify(plan)).not.toContain('other.mp4');
  });

  test('a missing one there is an error too', async () => {
    expect((await render(`<Figure items={['./chrat.png']} />`)).errors).toEqual([
      expect.stringMatching(/:1:18 +Cannot find the picture/),
    ]);
  });

  test('a missing one is an error with its place and the nearest name', async () => {
    expect((await render('`./chrat.png`\n\n<Figure src="./chrat.png" />')).errors).toEqual([
      `page.${format}:3:14  Cannot find the picture './chrat.png'.\nHint: Did you mean './chart.png'?`,
    ]);
  });

  test.runIf(format === 'mdx')('a tag in an expression has them too, under a name that is free', async () => {
    const { html } = await render(
      'export const chartImage = 1;\n\n{[1].map(() => <Figure src="./chart.png" n={chartImage} />)}',
    );
    expect(html).toBe('<Figure src={{"image":"chart.png"}} n={1}></Figure>');
  });

  test.runIf(format === 'md')('text with no file imports nothing', async () => {
    const { render: renderText } = await openProcessor(processor, {
      files,
      options: { images: true, markdown: { loaders: true, trusted: true } },
    });
    expect((await renderText('<Figure src="./chart.png" />', null)).html).toBe(
      '<Figure src="./chart.png"></Figure>',
    );
  });
});
