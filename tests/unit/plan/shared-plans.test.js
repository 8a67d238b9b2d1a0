import { describe, expect, test } from 'vitest';
import { components } from '../../support/files.js';
import { FORMATS, openProcessor } from '../../support/processors.js';

describe.each(FORMATS)('.%s files that use the same names, on %s', (format, processor) => {
  const files = {
    ...components('src/components', 'Box Link'),
    'src/components/Card.astro': '---\nconst { title } = Astro.props;\n---\n{title}',
    'posts/.keep': '',
  };
  const open = async (options) => {
    const { render } = await openProcessor(processor, { files, options });
    return (name, text) => render(text, `${name}.${format}`);
  };

  test('are planned once', async () => {
    const render = await open();
    const [one, other] = [await render('a', '<Box>One</Box>'), await render('b', '<Box>Two</Box>')];
    expect(other.plan.imports).toBe(one.plan.imports);
    expect(other.html).toBe('<Box>Two</Box>');
  });

  test('each get their own errors and warnings', async () => {
    const render = await open({ directives: { tip: 'Missing' } });
    await render('a', ':::tip\nOne\n:::');
    expect((await render('b', ':::tip\nTwo\n:::')).errors).toEqual([
      expect.stringContaining(`to b.${format}`),
    ]);
    expect((await render('a', '<Card title="One" />')).warnings).toEqual([]);
    expect((await render('b', '<Card titel="Two" />')).warnings).toEqual([
      expect.stringMatching(/^b\.mdx?:1:1 .*titel/),
    ]);
  });

  test('each get the overrides of their own elements', async () => {
    const render = await open({ elements: { a: 'Link' } });
    expect((await render('a', '<Box />\n\nText')).plan.imports).toHaveLength(1);
    expect((await render('b', '<Box />\n\n[Text](/)')).html).toContain('<Link href="/">');
  });

  test.runIf(format === 'mdx')('import from where they lie', async () => {
    const render = await open();
    const plans = [await render('a', '<Box />'), await render('posts/a', '<Box />')];
    expect(plans.map(({ plan }) => plan.imports[0].specifier)).toEqual([
      './src/components/Box.astro',
      '../src/components/Box.astro',
    ]);
  });
});
