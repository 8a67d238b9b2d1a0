import { describe, expect, test } from 'vitest';
import { component, COUNTER, echo, STARLIGHT_CONTENT } from '../../support/files.js';
import { isInstalled, PROCESSORS } from '../../support/host.js';
import { gives, only, sharedBuild } from '../../support/shared-build.js';
import { createSite, ourMessages } from '../../support/site.js';

const FILES = {
  'src/components/Callout.astro': echo('Callout'),
  'src/components/Key.astro': echo('Key', 'kbd'),
  'src/components/Counter.tsx': COUNTER,
  'src/embeds/YouTube.astro': echo('YouTube', 'figure'),
  'src/embeds/Other.astro': component('Other'),
};
const OPTIONS = `markdown: true, alerts: 'Callout',
  directives: { callout: 'Callout', youtube: './src/embeds/YouTube.astro', kbd: 'Key', counter: 'Counter' }`;

describe.each(PROCESSORS)('directives and alerts on %s', (processor) => {
  const build = sharedBuild({
    processor,
    integrations: 'auto, preact(), mdx()',
    options: `{ ${OPTIONS}, sets: [{ files: 'src/pages/set', directives: { callout: './src/embeds/Other.astro', extra: 'Key' }, alerts: 'Key' }] }`,
    files: FILES,
  });

  describe.each(['mdx', 'md'])('in .%s', (extension) => {
    let count = 0;
    const page = (title, source, check, folder = '') =>
      build.page(title, source, check, `src/pages/${folder}${extension}-${++count}.${extension}`);

    page(
      'a container',
      ':::callout[Read *me*]{#intro .wide .dark tone=warm open}\nA **body**\n:::\nAfter',
      gives('<section><p>A<strong>body</strong></p></section><p>After</p>', {
        title: 'Read me',
        id: 'intro',
        class: 'wide dark',
        tone: 'warm',
        open: true,
      }),
    );
    page(
      'a leaf',
      'Before\n::youtube[A *caption*]{id=abc}',
      gives('<p>Before</p><figure>A<em>caption</em></figure>', { id: 'abc' }),
    );
    page('one in the text', 'Press :kbd[*Esc*], or [:kbd[https://a.example]{n=1}](/b).', ({ shape, props }) =>
      expect([shape, props]).toEqual([
        expect.stringMatching(
          /^<p>Press<kbd><em>Esc<\/em><\/kbd>, or<a><kbd>.*example.*<\/kbd><\/a>\.<\/p>$/,
        ),
        [{}, { n: '1' }],
      ]),
    );
    page(
      'containers nest, also in lists and with CRLF',
      '- a\n  ::::callout\n  :::callout\n  - b\n    :::\n  c\n  ::::\n'.replaceAll('\n', '\r\n'),
      ({ shape }) =>
        expect(shape.replace(/<\/?p>/g, '')).toBe(
          '<ul><li>a<section><section><ul><li>b</li></ul></section>c</section></li></ul>',
        ),
    );
    page(
      'an open container ends with its parent',
      '> :::callout\n> a\n\nb',
      gives('<blockquote><section><p>a</p></section></blockquote><p>b</p>', {}),
    );
    page(
      'values stay text',
      '::youtube{a="{1}`${x}`</script>\\" b=\'"&amp;\'}',
      gives('<figure></figure>', { a: '{1}`${x}`</script>\\', b: '"&' }),
    );
    page('an island', '::counter{client:visible}', ({ html }) =>
      expect(html).toMatch(/<astro-island [^>]*component-url="\/_astro\/Counter[^>]*client="visible"/),
    );
    page(
      'code keeps them',
      '`:kbd[a]{b=c}` ![:kbd[d]](/e.png)\n\n```text\n:::callout\n:::\n```\n\n::youtube',
      ({ text, html, rendered }) =>
        expect([text, html, rendered]).toEqual([
          ':kbd[a]{b=c} :::callout :::',
          expect.stringContaining('alt="d"'),
          ['YouTube'],
        ]),
    );
    page('a heading keeps a clean id', '## Press :kbd[Esc]', ({ html }) =>
      expect(html).toContain('id="press-esc"'),
    );
    page('a page has the CSS of its own', 'a :kbd[b]', only('Key'));
    page(
      'a set beats the top level',
      ':::callout\na :extra[b]\n:::\n\n> [!NOTE]\n> c',
      ({ rendered }) => expect(rendered).toEqual(['Other', 'Key', 'Key']),
      'set/',
    );
    page('and claims nothing elsewhere', 'a :extra[b]', gives('<p>a :extra[b]</p>'));

    page(
      'an alert',
      '> [!WARNING]\n> A **body**\n>\n> More',
      gives('<section><p>A<strong>body</strong></p><p>More</p></section>', { type: 'warning' }),
    );
    page(
      'with a title and CRLF',
      '> [!my-Type] A *title*\r\n> Body\r\n',
      gives('<section><p>Body</p></section>', { type: 'my-type', title: 'A title' }),
    );
    page(
      'with fold marks, nested',
      '> [!faq]- Why\n> > [!tip]+\n> > Because',
      gives(
        '<section><section><p>Because</p></section></section>',
        { type: 'faq', title: 'Why', collapsible: true },
        { type: 'tip', collapsible: true, open: true },
      ),
    );
    page('any other quote stays', '> \\[!NOTE]\n\n> a [!NOTE]\n\n> [!NOTE](/a)\n\n> [!]', only());
  });

  build.page(
    'strings in code keep them too',
    'export const a = `\n:::callout\n :kbd[b]\n:::`;\n\n<Key c=" :kbd[d]" e={a}>{/* :kbd[f] */}</Key>\n\n::youtube',
    ({ props }) => expect(props).toEqual([{ c: ' :kbd[d]', e: '\n:::callout\n :kbd[b]\n:::' }, {}]),
  );
});

test.runIf(isInstalled('@astrojs/starlight')).each(PROCESSORS)(
  "Starlight's own directives keep working, on %s",
  async (processor) => {
    const text =
      '---\ntitle: A\n---\n\n::::callout{n=1}\n:::tip\nPress :kbd[Esc] at 10:30\n:::\n::::\n\n<Key />\n';
    const site = createSite({
      processor,
      options: `{ ${OPTIONS} }`,
      integrations: `auto, starlight({ title: 'Docs', pagefind: false, disable404Route: true })`,
      files: {
        ...FILES,
        ...STARLIGHT_CONTENT,
        'src/content/docs/mdx.mdx': text,
        'src/content/docs/md.md': text,
      },
    });
    expect(ourMessages(await site.build())).toEqual([]);
    for (const { html, rendered, styled } of ['mdx', 'md'].map(site.page)) {
      expect(html).toMatch(/data-from="Callout".*starlight-aside--tip.*data-from="Key".* at 10:30/s);
      expect([rendered, styled]).toEqual([
        ['Callout', 'Key', 'Key'],
        ['Callout', 'Key'],
      ]);
    }
  },
);
