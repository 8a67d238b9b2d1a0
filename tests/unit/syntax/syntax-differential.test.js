import { tests as commonmark } from 'commonmark-spec';
import { toString } from 'mdast-util-to-string';
import remarkDirective from 'remark-directive';
import { visit } from 'unist-util-visit';
import { describe, expect, test } from 'vitest';
import { asSaved, createRandom, randomDocument, randomSoup } from '../../support/documents.js';
import { components } from '../../support/files.js';
import { BOTH, createProcessor, openProcessor, tidy } from '../../support/processors.js';

// `ROUNDS=20000 SEED=7 npm run test:unit -- syntax-differential` is the long run.
const ROUNDS = Number(process.env.ROUNDS ?? 100);
const SEED = Number(process.env.SEED ?? 1);

const SITE = {
  files: components('src/components', 'Box Key'),
  options: { directives: { tip: 'Box', kbd: 'Key' }, alerts: 'Box' },
};

async function withoutUs(name, plugins) {
  const renderer = await createProcessor(name, plugins).createRenderer({
    syntaxHighlight: false,
    smartypants: false,
  });
  return async (text) => (await renderer.render(text, { fileURL: new URL('file:///page.md') })).code;
}

/** The processors differ in the line breaks between blocks, and in a heading's id. */
const comparable = (html) =>
  tidy(html)
    .replace(/ id="[^"]*"/g, '')
    .replace(/\s*(<[^>]+>)\s*/g, '$1');

/** The examples that have a self-closed element, with the end tag that we give it. */
const withEndTags = (text) =>
  text
    .replace(/^(<a|_boolean \S+) *\/>/m, '$1></a>')
    .replace('jpg" />\n', (end) => (text.includes('<responsive') ? 'jpg"></responsive-image>\n' : end));

/** What a site would write to get the same components from remark-directive. */
const toElements = () => (root) =>
  visit(root, (node) => {
    if (!node.type.endsWith('Directive')) return;
    const label = node.children[0]?.data?.directiveLabel ? { title: toString(node.children.shift()) } : {};
    node.data = { hName: `x-${node.name}`, hProperties: { ...label, ...node.attributes } };
  });

describe.each(BOTH)('on %s', { timeout: 1600 * ROUNDS }, (processor) => {
  test('directives are read as remark-directive reads them', async () => {
    const random = createRandom(SEED);
    const kinds = {
      inline: [
        ':kbd[a]',
        ':kbd[*a* `b`]{b=c}',
        ':kbd{b="c d"}',
        '`:kbd[a]`',
        '[:kbd[a]](/b)',
        ':kbd[a [b] c]',
      ],
      blocks: ['::tip', '::tip[a *b*]{c=d .e}', '```\n::tip\n```', '---'],
      wrap: (body, depth) => {
        const colons = ':'.repeat(depth + 2);
        return `${colons}tip${random.pick(['', '[A b]', '{a=b}', '[A]{.b}'])}${random.pick(['\n', '\n\n'])}${body}\n${colons}`;
      },
    };
    const oracle = await withoutUs('unified', { remarkPlugins: [remarkDirective, toElements] });
    const { render } = await openProcessor(processor, SITE);
    for (let round = 0; round < ROUNDS; round++) {
      const text = randomDocument(random, kinds);
      const saved = asSaved(random, text);
      const expected = comparable((await oracle(text)).replaceAll('x-tip', 'Box').replaceAll('x-kbd', 'Key'));
      for (const format of ['md', 'mdx']) {
        const { html, warnings } = await render(saved, `page.${format}`);
        expect({ html: comparable(html), warnings }, `${format}:\n${saved}`).toEqual({
          html: expected,
          warnings: [],
        });
      }
    }
  });

  test('every other colon stays prose, inside a directive too', async () => {
    const { pick, some } = createRandom(SEED);
    const words =
      String.raw`10:30 16:9 a:b my:kbd my:kbd[x] : :: ::: :other :other[x] :kbds :kbd: \:kbd[x] note:[link](/a)
      ![a:b](/a.png) [a](/:kbd) "a:b" *a:b* **:c** https://a.example/:kbd :) é:kbd 1:kbd ::kbd[x] :kbd-like`.split(
        /\s+/,
      );
    const leads = ['', '', '## ', '- ', '> ', '::other ', ':::other\n', ':::tips\n', '| a |\n| - |\n| '];
    const block = () => `${pick(leads)}w ${some(6, () => pick(words)).join(' ')}`;
    const [plain, { render }] = [await withoutUs(processor), await openProcessor(processor, SITE)];
    for (let round = 0; round < ROUNDS; round++) {
      const [before, inside] = [block(), block()];
      const text = `${before}\n\n::::tip\n${inside}\n::::`;
      const expected = comparable(`${await plain(before)}<Box>${await plain(inside)}</Box>`);
      expect(comparable((await render(text)).html), text).toBe(expected);
    }
  });

  test("a directive holds each of CommonMark's examples, and ends after it", async () => {
    const [plain, { render }] = [await withoutUs(processor), await openProcessor(processor, SITE)];
    let count = 0;
    for (const { markdown, number } of commonmark) {
      // With `---` on its first line, Sätteri would take an example for frontmatter.
      const text = `# Title\n${markdown.replaceAll('→', '\t')}`;
      // A fence, a comment or a table that is left open takes in what follows without us too.
      if (!(await plain(`${text}\nAfter`)).trim().endsWith('<p>After</p>')) continue;
      const { html } = await render(`:::tip\n${text}:::\n\nAfter`);
      expect(comparable(html), `example ${number}:\n${text}`).toBe(
        comparable(`<Box>${await plain(withEndTags(text))}</Box><p>After</p>`),
      );
      count++;
    }
    expect(count).toBeGreaterThan(600);
  });

  test('whatever is typed, no mask shows, and text with no component is as without us', async () => {
    const random = createRandom(SEED);
    const [plain, { render }] = [await withoutUs(processor), await openProcessor(processor, SITE)];
    for (let round = 0; round < ROUNDS * 3; round++) {
      const text = randomSoup(random);
      expect((await render(text)).raw, JSON.stringify(text)).not.toMatch(/⸢|%E2%B8%A2|auto-import|###### /);
      // The same with nothing of ours: no listed name, and no element that ends with `/>`, which gets an end tag.
      const other = text.replace(/Box|tip|kbd|note|\/\s*>/g, (ours) =>
        ours.endsWith('>') ? '>' : `${ours}s`,
      );
      expect((await render(other.replaceAll('[!', '['))).raw, JSON.stringify(other)).toBe(
        await plain(other.replaceAll('[!', '[')),
      );
    }
  });
});
