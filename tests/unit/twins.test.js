import { isDeepStrictEqual } from 'node:util';
import remarkMath from 'remark-math';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../support/documents.js';
import { components } from '../support/files.js';
import { BOTH, createProcessor, openProcessor } from '../support/processors.js';
import { runMdx } from '../support/stand-ins.js';
import { pageParts, randomTwins } from '../support/twins.js';

// `ROUNDS=5000 SEED=7 npm run test:unit -- twins` is the long run.
const ROUNDS = Number(process.env.ROUNDS ?? 150);
const SEED = Number(process.env.SEED ?? 1);

const MATH = {
  satteri: () => ({ features: { math: true } }),
  unified: () => ({ remarkPlugins: [remarkMath] }),
};

async function withoutUs(processor) {
  const shared = { syntaxHighlight: false, smartypants: false };
  const mdx = await createProcessor(processor, MATH[processor]()).createMdxRenderer(shared, {
    optimize: false,
  });
  return async (text) => pageParts(await runMdx((await mdx.process(text, '/page.mdx', {})).code));
}

describe.each(BOTH)('on %s', { timeout: 1000 * ROUNDS }, (processor) => {
  test('a .md document gives the page of its MDX twin, which imports by hand and is compiled without us', async () => {
    const random = createRandom(SEED);
    const { render } = await openProcessor(processor, {
      files: components('src/components', 'Box Key'),
      options: { directives: { tip: 'Box', kbd: 'Key' } },
      plugins: MATH[processor](),
    });
    const [own, reference] = [await withoutUs(processor), await withoutUs('unified')];
    for (let round = 0; round < ROUNDS; round++) {
      const { md, mdx } = randomTwins(random);
      const saved = md.replaceAll('\n', random.pick(['\n', '\r\n']));
      const { raw, faults, warnings } = await render(saved);
      const page = pageParts(raw);
      // Sätteri's MDX has slips of its own: it keeps a quote's `>` in a prop, and fails on some indented math.
      const twin = await own(mdx).catch(() => undefined);
      const expected = isDeepStrictEqual(page, twin) ? twin : await reference(mdx);
      expect({ page, faults, warnings }, saved).toEqual({ page: expected, faults: [], warnings: [] });
    }
  });
});
