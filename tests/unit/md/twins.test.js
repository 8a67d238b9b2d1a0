import remarkMath from 'remark-math';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../support/documents.js';
import { components } from '../../support/files.js';
import { BOTH, createProcessor, openProcessor } from '../../support/processors.js';
import { runMdx } from '../../support/stand-ins.js';
import { pageParts, randomTwins } from '../../support/twins.js';

// `ROUNDS=5000 SEED=7 npm run test:unit -- twins` is the long run.
const ROUNDS = Number(process.env.ROUNDS ?? 150);
const SEED = Number(process.env.SEED ?? 1);

const FRONTMATTER = { url: '/a?b&c' };

const MATH = {
  satteri: () => ({ features: { math: true } }),
  unified: () => ({ remarkPlugins: [remarkMath] }),
};

// The twin always goes through unified, MDX's reference compiler. Sätteri's own MDX keeps the `>`
// of a quote in a prop of several lines, and refuses some indented maths.
async function withoutUs() {
  const shared = { syntaxHighlight: false, smartypants: false };
  const mdx = await createProcessor('unified', MATH.unified()).createMdxRenderer(shared, {
    optimize: false,
  });
  return async (text) =>
    pageParts(await runMdx((await mdx.process(text, '/page.mdx', { ...FRONTMATTER })).code, {}, FRONTMATTER));
}

describe.each(BOTH)('on %s', { timeout: 1000 * ROUNDS }, (processor) => {
  test('a .md document gives the page of its MDX twin, which imports by hand and is compiled without us', async () => {
    const random = createRandom(SEED);
    const { render } = await openProcessor(processor, {
      files: components('src/components', 'Box Key'),
      options: { directives: { tip: 'Box', kbd: 'Key' } },
      plugins: MATH[processor](),
      frontmatter: FRONTMATTER,
    });
    const twinOf = await withoutUs();
    for (let round = 0; round < ROUNDS; round++) {
      const { md, mdx } = randomTwins(random);
      const saved = md.replaceAll('\n', random.pick(['\n', '\r\n']));
      const { raw, errors, warnings } = await render(saved);
      const page = pageParts(raw);
      const expected = await twinOf(mdx);
      expect({ page, errors, warnings }, saved).toEqual({ page: expected, errors: [], warnings: [] });
    }
  });
});
