import { describe, expect, onTestFinished, test } from 'vitest';
import { collection, withLayout } from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { createSite, ourMessages } from '../../support/site.js';
import { pageParts } from '../../support/twins.js';

const BODY = '## First\n\n<h2 id="typed">Typed</h2>\n\n<Install />\n\n## Middle\n\n<Usage />\n\n## Last';
const ALL = 'first,install,deep,after-deep,middle,usage,deeper,last';

/** Pages in both formats that use partials in both formats, and `whole`, which has their text in it. */
const PARTIALS = {
  Setup: '## Setup\n\nSee [above](#setup), and a note[^1].\n\n[^1]: Of the partial',
  FAQ: '## Get {props.pkg}\n\n<a href={props.url}>Here</a> is `{props.pkg}`.\n\n<slot />\n\n## After',
  Outer: '<FAQ pkg={props.name}>\n\n## Inner\n\n</FAQ>',
};
const USES = `One[^1]\n\n<Setup />\n\n<Setup />\n\n## Setup\n\n<FAQ pkg="a b" url="/u">\n\n## Child\n\nTwo[^2]\n\n</FAQ>\n\n<Outer name="c" />\n\n[^1]: First\n\n[^2]: Second`;
const setup = (id, note) =>
  `## Setup\n\nSee [above](#${id}), and a note[^${note}].\n\n[^${note}]: Of the partial\n\n`;
const faq = (pkg, href, inner) =>
  `## Get ${pkg}\n\n<a${href}>Here</a> is \`{props.pkg}\`.\n\n${inner}\n\n## After\n\n`;
const WHOLE = `One[^1]\n\n${setup('setup', 'a')}${setup('setup-1', 'b')}## Setup\n\n${faq('a b', ' href="/u"', '## Child\n\nTwo[^2]')}${faq('c', '', '## Inner')}[^1]: First\n\n[^2]: Second`;
const FORMATS = ['md', 'mdx'];
const inFormat = (text, format) => text.replace(/(?<=<\/?)(?:Setup|FAQ|Outer)/g, `$&${format.toUpperCase()}`);
const AS_IF = Object.fromEntries([
  ['src/content/posts/whole.md', WHOLE],
  ['src/content/posts/code.mdx', '<FAQMDX pkg={String(1)} />'],
  [
    'src/pages/string.astro',
    `---\nimport { renderMarkdown } from 'astro-mdx-auto-import/components';\nconst { Content, headings } = await renderMarkdown('## Get a\\n\\n<FAQMD pkg="a" />');\n---\n<Content /><nav>{headings.map(({ slug }) => slug).join()}</nav>`,
  ],
  ...FORMATS.flatMap((inner) => [
    ...Object.entries(PARTIALS).map(([name, text]) => [
      `src/components/${name}${inner.toUpperCase()}.${inner}`,
      inFormat(inner === 'mdx' ? text.replace('<slot />', '{props.children}') : text, inner),
    ]),
    ...FORMATS.map((outer) => [`src/content/posts/${inner}-in-${outer}.${outer}`, inFormat(USES, inner)]),
  ]),
]);

/** A page's parts, with each footnote's id replaced by its place among the ids. */
function asRead({ html }) {
  const body = /<body>[^]*<\/body>/.exec(html)[0];
  const ids = body.match(/(?<= id=")user-content[^"]+/g);
  expect(new Set(ids).size).toBe(ids.length);
  return pageParts(
    body
      // Sätteri ends a .md document with a line break, and an .mdx one with none.
      .replace('\n<nav>', '<nav>')
      .replace(/user-content[^"]+/g, (id) => `note-${ids.indexOf(id)}`)
      .replace(/ data-footnote(s|-ref|-backref)(?:="(?:true)?")?/g, ' data-footnote$1'),
  );
}

const FILES = {
  ...collection(),
  'src/components/Install.md': '## Install\n\n<Deep />\n\n## After deep',
  'src/components/Deep.mdx': '### Deep',
  'src/components/Usage.mdx': `import Deeper from '../parts/deeper.md';\n\n## Usage\n\n<Deeper />`,
  'src/components/README.md': '# No partial',
  'src/parts/deeper.md': '### Deeper',
  'src/Main.astro': '<slot /><nav>{Astro.props.headings.map(({ slug }) => slug).join()}</nav>',
  'src/content/posts/a.md': BODY,
  'src/content/posts/b.mdx': BODY,
  ...AS_IF,
  'src/pages/c.md': withLayout('@/Main.astro', BODY),
  'src/pages/d.mdx': withLayout('@/Main.astro', BODY),
};
const ROUTES = ['posts/a', 'posts/b', 'c', 'd'];
const slugsOf = ({ html }) => /<nav>(.*?)<\/nav>/.exec(html)?.[1];

describe.each(PROCESSORS)('on %s', (processor) => {
  test("a partial's headings are the page's, in a build, a warm build and dev", async () => {
    const site = createSite({
      processor,
      files: FILES,
      options: `{ markdown: { loaders: ['FAQMD'] }, partialHeadings: true }`,
    });
    expect(ourMessages(await site.build())).toEqual([]);
    expect(slugsOf(site.page('posts/whole'))).toBe(
      'setup,setup-1,setup-2,get-a-b,child,after,get-c,inner,after-1,footnote-label',
    );
    for (const route of ['md-in-md', 'mdx-in-md', 'md-in-mdx', 'mdx-in-mdx']) {
      expect(asRead(site.page(`posts/${route}`)), route).toEqual(asRead(site.page('posts/whole')));
    }
    expect([slugsOf(site.page('posts/code')), slugsOf(site.page('string'))]).toEqual([
      'after',
      'get-a,get-a-1,after',
    ]);
    for (const route of ROUTES) {
      const page = site.page(route);
      expect(slugsOf(page)).toBe(ALL);
      expect(page.html.match(/(?<=<h\d id=")(?!typed)[^"]+/g).join()).toBe(ALL);
    }

    site.write({ 'src/parts/deeper.md': '### Warm' });
    await site.build();
    expect(ROUTES.map((route) => slugsOf(site.page(route)))).toEqual(
      ROUTES.map(() => ALL.replace('deeper', 'warm')),
    );

    const server = await site.dev();
    onTestFinished(server.stop);
    const inDev = () => Promise.all(ROUTES.map(async (route) => slugsOf(await server.page(route))));
    await expect.poll(inDev).toEqual(ROUTES.map(() => ALL.replace('deeper', 'warm')));
    site.write({ 'src/parts/deeper.md': '### Live' });
    await expect.poll(inDev).toEqual(ROUTES.map(() => ALL.replace('deeper', 'live')));
  });
});

test('a circle of partials is an error that names it, and without the option no heading is added', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    options: '{ markdown: true, partialHeadings: true }',
    files: { ...FILES, 'src/components/Deep.mdx': '### Deep\n\n<Install />' },
  });
  const { code, log } = await site.astro('build');
  expect(code).toBe(1);
  expect(log).toMatch(
    /includes itself: src\/components\/(Deep.mdx|Install.md) → src\/components\/\S+ → src\/components\/\1/,
  );

  site.write(FILES);
  site.configure({ options: '{ markdown: true }' });
  await site.build();
  expect(ROUTES.map((route) => slugsOf(site.page(route)))).toEqual(ROUTES.map(() => 'first,middle,last'));
  const page = site.page('posts/md-in-mdx');
  expect([page.html.match(/(?<=id=")setup[^"]*/g), slugsOf(page)]).toEqual([
    ['setup', 'setup-1', 'setup-2'],
    'setup-2,child,footnote-label',
  ]);
});
