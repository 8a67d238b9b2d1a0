import { setTimeout as sleep } from 'node:timers/promises';
import { compare, costs, inRounds, oneByOne, seconds, timeBuilds, until } from './measure.js';
import { generateEntries, generateStarlight, range } from './sites.js';
import { median } from './statistics.js';

const ENTRIES = 2000;

function generate(variants, size) {
  return Object.fromEntries(
    variants.map((name) => [name, generateEntries(name, { documents: ENTRIES, ...size })]),
  );
}

/** `.md` entries against the same in MDX. `floor` is what Astro itself takes for the same components. */
function againstMdx({ elements, isWarm }, targets) {
  return async function* ({ processor, ...method }) {
    const sites = generate(['md', 'mdx', ...(elements ? [] : ['floor'])], { processor, elements });
    const samples = await timeBuilds({ ...method, isWarm }, sites);
    yield* costs(samples, 'md', 'mdx', targets);
    if (sites.floor) yield compare(samples, 'md', 'floor', 'time', isWarm ? undefined : 1.15);
    const shown = (site, index) => {
      const { rendered, styled } = site.page(`posts/${index}`);
      return JSON.stringify([rendered, styled]);
    };
    const { length } = range(ENTRIES, (index) => shown(sites.md, index) !== shown(sites.mdx, index)).filter(
      Boolean,
    );
    yield { text: `pages whose components or CSS differ: ${length}`, value: length, target: 0 };
  };
}

async function* none({ processor, ...method }) {
  yield* costs(
    await timeBuilds(method, generate(['none', 'plain'], { processor })),
    'none',
    'plain',
    [1.03, 1.03],
  );
}

async function* tenfold({ processor, ...method }) {
  const sites = {
    ...generate(['md'], { processor }),
    tenfold: generateEntries('md', { processor, documents: 10 * ENTRIES }),
  };
  yield* costs(await timeBuilds(method, sites), 'tenfold', 'md', [10]);
}

/** From saving an entry until the dev server sends its page with the change. Saves are 1.5 s apart. */
async function* save({ processor, runs }) {
  const sites = generate(['md', 'plain'], { processor });
  try {
    for (const site of Object.values(sites)) {
      site.server = await site.dev();
      await until(site.server, 'posts/0', ({ status }) => status === 200);
    }
    let count = 0;
    const timeSave = async (site) => {
      await sleep(1500);
      const [file, word] = ['src/content/posts/0.md', `Saved${count++}.`];
      site.write({ [file]: `${site.read(file)}\n\n${word}` });
      return { time: await seconds(() => until(site.server, 'posts/0', ({ text }) => text.includes(word))) };
    };
    const samples = await inRounds(runs, sites, oneByOne(timeSave));
    yield compare(samples, 'md', 'plain', 'time', 1.2);
    yield { text: `a save shows after ${(1000 * median(samples.md.map(({ time }) => time))).toFixed(0)} ms` };
  } finally {
    for (const { server } of Object.values(sites)) await server?.stop();
  }
}

/** Documents that resemble real ones. Highlighting and the layout cost the same in every variant. */
async function* starlight({ processor, ...method }) {
  const variants = ['mdx', 'ours', 'md', 'plain'];
  const sites = variants.map((name) => [name, generateStarlight(name, { processor, documents: 400 })]);
  const samples = await timeBuilds(method, Object.fromEntries(sites));
  yield* costs(samples, 'ours', 'mdx', [1.05]);
  yield* costs(samples, 'md', 'mdx', [0.8]);
  yield compare(samples, 'plain', 'mdx', 'time');
}

export const MARKDOWN = {
  starlight,
  md: againstMdx({}, [0.4, 0.65]),
  'md-warm': againstMdx({ isWarm: true }, [0.25, 0.65]),
  'md-elements': againstMdx({ elements: true }, [0.4, 0.65]),
  'md-none': none,
  'md-large': tenfold,
  'md-save': save,
};
