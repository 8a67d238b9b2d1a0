import { describe, expect, test } from 'vitest';
import { collection, component, components, layout, PNG, withLayout } from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { only, renders, sharedBuild } from '../../support/shared-build.js';
import { createSite } from '../../support/site.js';

const ELEMENTS = { a: 'Link', h2: 'Heading', img: 'Figure', hr: 'Rule', table: 'Table', pre: 'Pre' };
const MATRIX = PROCESSORS.flatMap((processor) => [false, true].map((optimize) => ({ processor, optimize })));

/** Shows every prop it gets, so that any difference from a hand-written export is in the HTML. */
const showsProps = (label) => `<i data-from="${label}" data-props={JSON.stringify(Astro.props)}><slot /></i>
<style>i { --from-${label}: 1; }</style>`;

const SHOWS_FENCE = `<i data-from="Diagram">{Buffer.from(JSON.stringify(Astro.props)).toString('hex')}</i>`;
const fenceProps = ({ html }) => JSON.parse(Buffer.from(/"Diagram">(\w+)</.exec(html)[1], 'hex').toString());

const EVERYTHING = `## A *fine* heading & more

A [link with \`code\` & "quotes"](/to "Title"), and ![A dot](../../dot.png).

---

| a | b |
|---|---|
| 1 | [2](/two) |

\`\`\`js
const a = '<b>';
\`\`\`

- A typed <a href="/typed">tag</a>.
`;

const BY_HAND = `${Object.values(ELEMENTS)
  .map((name) => `import ${name} from '@/components/${name}.astro';`)
  .join('\n')}

export const components = { ${Object.entries(ELEMENTS)
  .map((entry) => entry.join(': '))
  .join(', ')} };

`;

describe.each(MATRIX)('elements and fences on $processor, optimize: $optimize', ({ processor, optimize }) => {
  const inLayout = (body) => withLayout('@/layouts/Plain.astro', body);
  const { page } = sharedBuild({
    processor,
    shikiLimit: '0',
    // On Astro 6.4, MDX 5 has no tables unless it is asked.
    integrations: `auto, mdx({ optimize: ${optimize}, gfm: true })`,
    options: `{
      sets: [
        { files: ['**/auto/**', '!**/hand/**'], elements: ${JSON.stringify({ ...ELEMENTS, img: './src/components/Figure.astro' })} },
        { files: '**/auto/late.mdx', elements: { a: 'Own' }, fences: { js: './src/components/Diagram.astro' } },
      ],
      fences: { mermaid: 'Diagram' },
    }`,
    files: {
      ...collection({
        imports: `import Prop from '@/components/Prop.astro';`,
        props: `components={Astro.params.id === 'auto/prop' ? { a: Prop } : {}}`,
      }),
      ...Object.fromEntries(
        Object.values(ELEMENTS).map((name) => [`src/components/${name}.astro`, showsProps(name)]),
      ),
      ...components('src/components', 'Own Prop'),
      'src/components/Diagram.astro': SHOWS_FENCE,
      'src/dot.png': PNG,
      'src/content/dot.png': PNG,
      'src/map.ts': `import Own from './components/Own.astro';\nexport const components = { a: Own };\nexport const make = () => components;`,
      'src/layouts/Plain.astro': layout(),
      'src/layouts/Rules.astro': layout(
        `import Own from '@/components/Own.astro';\nexport const components = { hr: Own };`,
      ),
      'src/pages/dir/_autoimports.ts': `import Own from '@/components/Own.astro';\nexport default { em: Own };`,
      'src/pages/hand/all.mdx': inLayout(BY_HAND + EVERYTHING),
      'src/content/posts/hand/all.mdx': BY_HAND + EVERYTHING,
    },
  });
  const auto = (title, name, source, check) => page(title, source, check, `src/pages/auto/${name}.mdx`);
  // Each import block leaves a blank line at the top of an optimised page.
  const body = ({ html }) => /<body>(.*)/s.exec(html)[1].trimStart();
  const equals =
    (route) =>
    (result, { site }) => {
      // The first MDX for Sätteri makes raw HTML of highlighted code, which no `pre` component can reach.
      const pre = site.page(route).rendered.includes('Pre') ? ['Pre'] : [];
      expect(result.rendered).toEqual(['Heading', 'Link', 'Figure', 'Rule', 'Table', 'Link', ...pre]);
      expect(body(result)).toBe(body(site.page(route)));
      expect(result.styled).toEqual(site.page(route).styled.filter((label) => label !== 'Pre' || pre[0]));
    };

  auto('a page equals one with a hand-written export', 'all', inLayout(EVERYTHING), equals('hand/all'));
  page('so does a collection entry', EVERYTHING, equals('posts/hand/all'), 'src/content/posts/auto/all.mdx');
  page(
    'a heading keeps its id and its place in getHeadings()',
    '## One\n\n### Two',
    ({ html }) => expect(html).toMatch(/data-props="[^"]*id[^"]*one.*<nav>one,two</s),
    'src/content/posts/auto/headings.mdx',
  );
  auto('only the elements that occur are imported', 'link', '[a](/b)', only('Link'));
  auto('a later set wins', 'late', '[a](/b)\n\n```js\n1\n```', renders('Own', 'Diagram'));
  page(
    "a layout's lower-case keys are overrides",
    withLayout('@/layouts/Rules.astro', 'a\n\n---'),
    renders('Own'),
  );
  page("so are a directory file's", '*a*', only('Own'), 'src/pages/dir/a.mdx');
  page('a prop wins over all', '[a](/b)\n\n---', renders('Prop', 'Rule'), 'src/content/posts/auto/prop.mdx');

  const own = `import Own from '@/components/Own.astro';`;
  const forms = {
    literal: `${own}\nexport const components = { a: Own };`,
    spread: `import { components as map } from '@/map';\nexport const components = { ...map };`,
    'local-spread': `${own}\nexport const map = { a: Own };\nexport const components = { ...map };`,
    call: `import { make } from '@/map';\n\nexport const components = make()`,
    reexport: `export { components } from '@/map';`,
    'renamed-export': `import { components as map } from '@/map';\nexport { map as components };`,
    'import-then-export': `import { components } from '@/map';\n\nexport { components };`,
    'second-declarator': `${own}\nexport const first = 1, components = { a: Own }, last = { components };`,
  };
  for (const [form, code] of Object.entries(forms)) {
    auto(
      `the document's own export wins key by key: ${form}`,
      form,
      `${code}\n\n[a](/b)\n\n---`,
      renders('Own', 'Rule'),
    );
  }
  auto(
    'a variable that is only called `components` is left to it',
    'local',
    `import { components } from '@/map';\n\n{<components.a>{Object.keys({ components })}</components.a>}\n\n[a](/b)`,
    renders('Own', 'Link'),
  );
  auto(
    'a name means what the document declares',
    'declared',
    '[a](/b)\n\nexport const Link = () => <i data-from="Mine" />;',
    renders('Mine'),
  );

  const code = 'a `b` {c} ${d} \\n \\\\ "e" &amp; </script>\n\n\t  <F />  \n```';
  page(
    "a fence's text arrives exactly as written",
    `\`\`\`\`mermaid title="x" {1}\n${code}\n\`\`\`\``,
    (result) => expect(fenceProps(result)).toEqual({ code, lang: 'mermaid', meta: 'title="x" {1}' }),
  );
  page('also from inside a list and a tag', '<Own>\n- ```mermaid\n  a\n  ```\n</Own>', (result) =>
    expect(fenceProps(result)).toEqual({ code: 'a', lang: 'mermaid', meta: '' }),
  );
  page('other fences are still highlighted', '```js\nconst a = 1;\n```', ({ html }) =>
    expect(html).toMatch(/astro-code.*<span style="color/s),
  );
});

test.each(MATRIX)(
  '`explicitTags` reaches typed tags on $processor, optimize: $optimize',
  async ({ processor, optimize }) => {
    const site = createSite({
      processor,
      integrations: `auto, mdx({ optimize: ${optimize} })`,
      options: `{ elements: { a: 'Link', hr: 'Rule', 'my-box': 'Rule' }, explicitTags: true }`,
      files: {
        ...collection({
          imports: `import Prop from '@/components/Prop.astro';`,
          props: 'components={{ a: Prop }}',
        }),
        ...components('src/components', 'Rule Prop'),
        'src/components/Link.astro': component('Link').replace('<slot />', '{Astro.props.href}<slot />'),
        'src/pages/index.mdx':
          '<a href="/one">1</a> <a>2</a> {[3].map((n) => <a href={n}>!</a>)} <b>4</b>\n\n<hr />\n\n<my-box />',
        'src/content/posts/prop.mdx': '<a href="/one">1</a>',
      },
    });
    await site.build();
    expect(site.page('')).toMatchObject({
      rendered: ['Link', 'Link', 'Link', 'Rule', 'Rule'],
      text: expect.stringMatching(/\/one1\s+2\s+3!\s+4/),
    });
    expect(site.page('posts/prop').rendered).toEqual(['Prop']);
  },
);
