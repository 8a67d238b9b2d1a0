import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { PROCESSORS } from '../../support/host.js';
import { moduleGraph, REDIRECTS, writeGraph } from '../../support/module-graphs.js';
import { createSite } from '../../support/site.js';

// For a longer run: ROUNDS=50 SEED=7 npm test -- differential
const ROUNDS = Number(process.env.ROUNDS ?? PROCESSORS.length);
const SEED = Number(process.env.SEED ?? 1);
const GRAPHS = 50;

/** Builds a page for each graph, and gives what came of each. */
async function observe(graphs, processor, isByHand) {
  const page = ({ importLine, body }) =>
    `---\nlayout: '@/Main.astro'\n---\n\n${isByHand ? importLine : ''}\n\n${body}`;
  const site = createSite({
    processor,
    integrations: `${isByHand ? '' : 'auto, '}preact(), mdx()`,
    options: JSON.stringify({ imports: graphs.map(({ specifier }) => ({ [specifier]: '*' })) }),
    extra: REDIRECTS,
    dependencies: graphs.flatMap(({ packages }) => packages),
    files: Object.assign(
      { 'src/Main.astro': '<html><head></head><body><slot /></body></html>' },
      ...graphs.map((graph) => ({ ...graph.files, [`src/pages/${graph.id}.mdx`]: page(graph) })),
    ),
  });
  await site.build();
  return graphs.map(({ id }) => {
    const { html, rendered } = site.page(id);
    return {
      rendered,
      ran: /<output>(.*)<\/output>/.exec(html)[1].split(',').filter(Boolean),
      styled: [...new Set(html.match(/(?<=--from-)\w+/g))],
      sent: [
        ...new Set(site.islandCode(id).match(new RegExp(`(?<=["'\`])${id}\\w*(?=["'\`])`, 'g'))),
      ].toSorted(),
    };
  });
}

test.each(
  Array.from({ length: ROUNDS }, (_, round) => [SEED + round, PROCESSORS[round % PROCESSORS.length]]),
)(
  'generated barrels give the page of a hand-written import, but for their skipped siblings (seed %i, %s)',
  async (seed, processor) => {
    const graphs = (await fc.sample(moduleGraph, { seed, numRuns: GRAPHS }))
      .map((graph, index) => writeGraph(graph, `g${index}x`))
      .filter(({ isEmpty }) => !isEmpty);
    const [byHand, ours] = await Promise.all([
      observe(graphs, processor, true),
      observe(graphs, processor, false),
    ]);
    for (const [index, { id, isPlain, spare, spareInBrowser, files }] of graphs.entries()) {
      const barrels = Object.entries(files).filter(([, text]) => text.endsWith('export {};'));
      for (const [key, all] of Object.entries(byHand[index])) {
        const actual = ours[index][key];
        const isNeeded = (label) =>
          !(key === 'sent' || label.endsWith('browser') ? spareInBrowser : spare).has(label);
        const context = `${key} of ${id}:\n${barrels.flat().join('\n')}\n`;
        // Where nothing stands in the way, every spare module must be gone. Elsewhere some may stay.
        expect.soft(isPlain ? actual : actual.filter(isNeeded), context).toEqual(all.filter(isNeeded));
        expect.soft(isSubsequence(actual, all), `${context}${actual} is not within ${all}`).toBe(true);
      }
    }
    expect(byHand.some(({ sent }) => sent.length > 0)).toBe(true);
    expect(graphs.some(({ isPlain, spare }) => isPlain && spare.size > 0)).toBe(true);
  },
);

function isSubsequence(part, whole) {
  const places = part.map((label) => whole.indexOf(label));
  return places.every((place, index) => place > (places[index - 1] ?? -1));
}
