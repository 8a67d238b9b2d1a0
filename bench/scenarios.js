import { setTimeout as sleep } from 'node:timers/promises';
import { barrel, components } from '../tests/support/files.js';
import { createSite } from '../tests/support/site.js';
import { clearCaches, timeBuilds, compare, costs, inRounds, oneByOne, seconds, until } from './measure.js';
import { commands } from './commands.js';
import { MARKDOWN } from './markdown.js';
import { STRINGS } from './strings.js';
import { generateSite, generateSites, range } from './sites.js';
import { median } from './statistics.js';

const SMALL = { documents: 500, components: 200 };
const LARGE = { documents: 5000, components: 2000 };

/** `again` is a copy of the baseline, to show what the method makes of no difference. */
function builds(size, others = []) {
  return async function* ({ processor, ...method }) {
    const sites = generateSites(['ours', 'direct', ...others], { ...size, processor });
    const { ours, direct } = sites;
    const samples = await timeBuilds(method, sites);
    yield* costs(samples, 'ours', 'direct', [1.05, 1.05]);
    for (const name of others) yield* costs(samples, name, 'direct');

    const css = (site, index) => site.page(`posts/${index}`).styled;
    yield {
      text: `components' CSS on a page: ${Object.entries(sites)
        .map(([name, site]) => `${name} ${css(site, 0).length}`)
        .join(', ')}`,
    };
    const differing = range(
      size.documents,
      (index) => css(ours, index).join() !== css(direct, index).join(),
    ).filter(Boolean);
    yield {
      text: `pages whose CSS differs from direct: ${differing.length}`,
      value: differing.length,
      target: 0,
    };
  };
}

/** How long a build takes to say that its documents are broken. */
async function* failing({ processor, runs }) {
  const sites = generateSites(['ours', 'direct'], { ...SMALL, as: 'pages', processor });
  for (const site of Object.values(sites)) {
    site.write(
      Object.fromEntries(range(SMALL.documents, (index) => [`src/pages/posts/${index}.mdx`, '<Open'])),
    );
  }
  const samples = await inRounds(
    runs,
    sites,
    oneByOne(async (site) => ({
      time: await seconds(async () => {
        if ((await site.astro('build')).code === 0) throw new Error('The build should have failed.');
      }),
    })),
  );
  yield compare(samples, 'ours', 'direct', 'time');
}

async function* icon({ processor, ...method }) {
  const create = (imports, config) =>
    createSite({
      processor,
      dependencies: ['@lucide/astro'],
      integrations: 'mdx()',
      files: { 'src/pages/index.mdx': `${imports}\n\n<Camera />` },
      ...config,
    });
  const sites = {
    barrel: create(`import { Camera } from '@lucide/astro';`),
    direct: create(`import Camera from '@lucide/astro/icons/camera';`),
    ours: create('', { integrations: 'auto, mdx()', options: `{ imports: [{ '@lucide/astro': '*' }] }` }),
  };
  const samples = await timeBuilds(method, sites);
  yield compare(samples, 'direct', 'barrel', 'time');
  yield compare(samples, 'ours', 'barrel', 'time', 0.6);
  yield compare(samples, 'ours', 'barrel', 'cpu');
}

async function* coldDev({ processor, runs }) {
  const sites = generateSites(['direct', 'ours'], { ...SMALL, as: 'collection', processor });
  const samples = await inRounds(
    runs,
    sites,
    oneByOne(async (site) => {
      clearCaches(site);
      let server;
      try {
        return {
          time: await seconds(async () => {
            server = await site.dev();
            await until(server, 'posts/0', ({ rendered }) => rendered[0] === 'Part0');
          }),
        };
      } finally {
        await server?.stop();
      }
    }),
  );
  yield compare(samples, 'ours', 'direct', 'time', 1.1);
}

/** From saving a file until the server sends the page with the change, with every document compiled. */
async function* barrelEdit({ processor, runs }) {
  for (const as of ['pages', 'collection']) {
    const site = generateSite('ours', { ...SMALL, as, processor });
    const server = await site.dev();
    const edit = (file, pattern, replace) => async (label) => {
      await sleep(1500);
      site.write({ [file]: site.read(file).replace(pattern, replace(label)) });
      return 1000 * (await seconds(() => until(server, 'posts/0', ({ rendered }) => rendered[0] === label)));
    };
    const edits = {
      barrel: edit('src/ui/index.ts', /Part\d+\.astro/, (label) => `${label}.astro`),
      // For comparison: what Astro takes for any edit.
      document: edit(
        `src/${as === 'pages' ? 'pages' : 'content'}/posts/0.mdx`,
        /<(Part\d+)>Text<\/\1>/,
        (label) => `<${label}>Text</${label}>`,
      ),
    };
    try {
      for (let index = 0; index < SMALL.documents; index++) await server.page(`posts/${index}`);
      let part = 0;
      for (const [name, timeEdit] of Object.entries(edits)) {
        const times = [];
        while (times.length < runs) times.push(await timeEdit(`Part${(part++ % 199) + 1}`));
        const text = `as ${as}, editing the ${name}: ${median(times).toFixed(0)} ms (${times.map(Math.round).join(', ')})`;
        yield { text, value: median(times), target: name === 'barrel' ? 300 : undefined };
      }
    } finally {
      await server.stop();
    }
  }
}

async function* oddBarrels({ processor, ...method }) {
  const create = (files) =>
    createSite({
      processor,
      options: `{ imports: [{ './src/d0': '*' }] }`,
      files: { ...components('src', 'Card'), 'src/pages/index.mdx': '<Card />', ...files },
    });
  const star = (...names) => names.map((name) => `export * from './${name}';`).join('\n');
  const diamonds = range(40, (at) => [
    [`src/d${at}.ts`, star(`l${at}`, `r${at}`)],
    [`src/l${at}.ts`, star(`d${at + 1}`)],
    [`src/r${at}.ts`, star(`d${at + 1}`)],
  ]);
  const sites = {
    plain: create({ 'src/d0.ts': barrel('Card') }),
    '20,000 exports': create({
      'src/d0.ts':
        barrel('Card') +
        range(20_000, (at) => `export { default as C${at} } from './Card.astro';\n`).join(''),
    }),
    '40 diamonds': create({ ...Object.fromEntries(diamonds.flat()), 'src/d40.ts': barrel('Card') }),
  };
  const samples = await timeBuilds(method, sites);
  const time = (name) => median(samples[name].map((sample) => sample.time));
  for (const name of Object.keys(sites).slice(1)) {
    const value = time(name) - time('plain');
    yield { text: `${name}: adds ${value.toFixed(2)} s to ${time('plain').toFixed(2)} s`, value, target: 1 };
  }
}

export const SCENARIOS = {
  collection: builds({ ...SMALL, as: 'collection' }, ['again']),
  pages: builds({ ...SMALL, as: 'pages' }),
  heavy: builds({ ...SMALL, as: 'pages', isHeavy: true }),
  large: builds({ ...LARGE, as: 'collection' }),
  rivals: builds({ ...SMALL, as: 'pages' }, ['barrel', 'astro-auto-import']),
  icon,
  failing,
  ...MARKDOWN,
  ...STRINGS,
  commands,
  'cold-dev': coldDev,
  'barrel-edit': barrelEdit,
  'odd-barrels': oddBarrels,
};

/** What runs when no scenario is named. */
export const MAIN = ['collection', 'md', 'icon'];
