import { beforeAll, describe, expect, test } from 'vitest';
import { hasAstro, PROCESSORS } from '../../support/host.js';
import { createSite } from '../../support/site.js';
import {
  ASTRO_COMPONENTS,
  harmfulTexts,
  hostileTexts,
  inComponents,
  JSX_BUTTON,
  TEXTS_PAGE,
} from '../../support/strangers.js';

const TAGS = ['Box', 'Poly', 'Frame', 'Heading', 'Links', 'Button'];
const DATA = {
  items: ['JavaScript: basics'],
  note: 'Data: 2024, final',
  rows: [{ online: true }],
  times: { '10:30': 'Talk' },
};
const HONEST = [
  `<Show ${Object.entries(DATA)
    .map(([name, value]) => `${name}={${JSON.stringify(value)}}`)
    .join(' ')} />`,
  '<Poly as="aside">a</Poly> <Frame src="https://example.com/a" title="JavaScript: basics" />',
  '<Heading kind="h3" width="50%" title="Q & A" /> <Button to="/a" as="a" title="Data: a, b" client:load>b</Button>',
  '<Links items={[{ label: "JavaScript: basics", to: "/js" }]} />',
].join('\n\n');
const TEXTS = hostileTexts(TAGS, 300);
/** A loader's typed HTML and links are Astro's business, and the site's sanitiser's. */
const OF_LOADER = [
  ...hostileTexts(TAGS, 100, { withHtml: false }),
  '<Box.constructor /> <Box.nope /> <Box.Nope /> <Button client:media /> <Box client:only /> <Button.Nope client:load />',
];
const loader = (file) => `defineCollection({ loader: { name: 'cms', async load({ store, renderMarkdown }) {
  for (const [id, text] of ${file}.entries()) store.set({ id: String(id).padStart(4, '0'), data: {}, rendered: await renderMarkdown(text) });
} } })`;
const entriesPage = (name) => `---
import { getCollection, render } from 'astro:content';
const all = await Promise.all((await getCollection('${name}')).map((entry) => render(entry)));
---
<html><head></head><body>{all.map(({ Content }) => <><hr id="next" /><main><div><Content /></div></main></>)}<hr id="next" /></body></html>`;
const LOADERS = {
  'src/content.config.ts': `import { defineCollection } from 'astro:content';
export const collections = { cms: ${loader(JSON.stringify(OF_LOADER))}, honest: ${loader(JSON.stringify([HONEST]))}, own: ${loader(`['<Box onclick="go()" />']`)} };`,
  ...Object.fromEntries(
    ['cms', 'honest', 'own'].map((name) => [`src/pages/${name}.astro`, entriesPage(name)]),
  ),
};
const stringPage = (props) =>
  `---\nimport { Markdown } from 'astro-mdx-auto-import/components';\n---\n<Markdown {...${JSON.stringify(props)}} />`;

describe.each(PROCESSORS)('on %s', (processor) => {
  let site, log;
  beforeAll(async () => {
    site = createSite({
      processor,
      integrations: 'auto, preact()',
      options: `{ directives: { mark: 'mark' }, markdown: { loaders: true, trusted: ['own'], islands: { Button: ['client:load', 'client:media'] } } }`,
      files: {
        ...inComponents({ ...ASTRO_COMPONENTS, 'Button.tsx': JSX_BUTTON }),
        ...(hasAstro('5.9') && LOADERS),
        'src/texts.json': JSON.stringify(TEXTS),
        'src/pages/index.astro': TEXTS_PAGE,
        'src/pages/string.astro': stringPage({ content: HONEST }),
        'src/pages/trusted.astro': TEXTS_PAGE.replace('texts.map', `['<Box onclick="go()" />'].map`).replace(
          '{text}',
          '{text} html',
        ),
      },
    });
    log = await site.build();
  });

  const expectHonest = ({ html }) => {
    expect(JSON.parse(/<output>(.*)<\/output>/.exec(html)[1].replaceAll('&quot;', '"'))).toEqual(DATA);
    expect(html).toMatch(
      /<aside>\s*a\s*<\/aside>.*<iframe src="https:\/\/example.com\/a" title="JavaScript: basics">/s,
    );
    expect(html).toMatch(
      /<h3>\s*<b style="width:50%">Q & A<\/b>.*<astro-island.*<a href="\/a">Data: a, b.*<a href="\/js">JavaScript: basics/s,
    );
  };

  test('no string does harm', () => expect(harmfulTexts(TEXTS, site.page('').html)).toEqual([]));
  test('an honest string loses nothing', () => expectHonest(site.page('string')));
  test('`html` trusts a string, which the judge sees', () =>
    expect(harmfulTexts([''], site.page('trusted').html)).toEqual([[['onclick="go()"'], '']]));
  test('the log names the place and the cure', () =>
    expect(log).toMatch(
      /(?:<Markdown> on \/|cms:\d+) +<Box> does not get the prop `as`: it does not declare that name\.\nHint: .*markdown: \{ props: \{ Box: \{ as: 'string' \} \} \}/,
    ));

  describe.runIf(hasAstro('5.9'))('from a loader', () => {
    test('no text does harm, or fails the build', () =>
      expect(harmfulTexts(OF_LOADER, site.page('cms').html)).toEqual([]));
    test('an honest text loses nothing', () => expectHonest(site.page('honest')));
    test('`trusted` trusts a collection', () =>
      expect(site.page('own').html).toContain('<div onclick="go()">'));
  });
});
