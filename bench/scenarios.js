import { setTimeout as sleep } from 'node:timers/promises';
import { barrel, components } from '../tests/support/files.js';
import { createSite } from '../tests/support/site.js';
import { clearCaches, coldBuild, compare, inTurn, median, seconds } from './measure.js';
import { generateSite, generateSites, range } from './sites.js';

const SMALL = { documents: 500, components: 200 };
const LARGE = { documents: 5000, components: 2000 };

function builds(size, as, variants) {
  return async function* ({ processor, runs }) {
    const sites = generateSites(variants, { ...size, as, processor });
    const withCheck = size === LARGE && as === 'collection';
    // These two are slow, and far enough off that noise does not matter.
    const samples = await inTurn(runs, sites, coldBuild, { barrel: 3, 'astro-auto-import': 3 });
    for (const key of ['time', 'memory']) {
      for (const name of variants) {
        yield compare(samples, name, 'direct', key, name === 'ours' ? 1.05 : undefined);
      }
    }
    const css = (name, index) => sites[name].page(`posts/${index}`).styled;
    yield {
      text: `components' CSS on a page: ${variants.map((name) => `${name} ${css(name, 0).length}`).join(', ')}`,
    };
    const differing = range(size.documents, (index) => index).filter(
      (index) => css('ours', index).join() !== css('direct', index).join(),
    );
    yield {
      text: `pages whose CSS differs from direct: ${differing.length}`,
      value: differing.length,
      target: 0,
    };
    if (!withCheck) return;
    const { check } = await inTurn(runs, { check: sites.ours }, async (site) => ({
      time: await seconds(() => checkPasses(site)),
    }));
    yield compare({ ...samples, check }, 'check', 'ours', 'time', 0.5);
  };
}

async function checkPasses(site) {
  const { code, log } = await site.cli('check');
  if (code !== 0) throw new Error(log);
}

async function* icon({ processor, runs }) {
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
  const samples = await inTurn(runs, sites, coldBuild);
  for (const [key, text] of Object.entries({
    time: 'wall time',
    reported: 'as Astro reports it, without start-up',
  })) {
    yield { text };
    for (const name of Object.keys(sites)) {
      yield compare(samples, name, 'barrel', key, name === 'ours' ? 0.5 : undefined);
    }
  }
}

async function* coldDev({ processor, runs }) {
  const sites = generateSites(['direct', 'ours'], { ...SMALL, as: 'collection', processor });
  const samples = await inTurn(runs, sites, async (site) => {
    clearCaches(site);
    let server;
    try {
      return {
        time: await seconds(async () => {
          server = await site.dev();
          await until(server, 'posts/0', 'Part0');
        }),
      };
    } finally {
      await server?.stop();
    }
  });
  yield compare(samples, 'direct', 'direct', 'time');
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
      return 1000 * (await seconds(() => until(server, 'posts/0', label)));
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
        const { times } = await inTurn(runs, { times: timeEdit }, () =>
          timeEdit(`Part${(part++ % 199) + 1}`),
        );
        const text = `as ${as}, editing the ${name}: ${median(times).toFixed(0)} ms (${times.map(Math.round).join(', ')})`;
        yield { text, value: median(times), target: name === 'barrel' ? 300 : undefined };
      }
    } finally {
      await server.stop();
    }
  }
}

async function until(server, route, label) {
  for (let tries = 0; (await server.page(route)).rendered[0] !== label; tries++) {
    if (tries > 1000) throw new Error(`${route} never showed ${label}:\n${server.log()}`);
    await sleep(10);
  }
}

async function* oddBarrels({ processor, runs }) {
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
  const samples = await inTurn(runs, sites, coldBuild);
  const time = (name) => median(samples[name].map((sample) => sample.time));
  for (const name of Object.keys(sites).slice(1)) {
    const value = time(name) - time('plain');
    yield { text: `${name}: adds ${value.toFixed(2)} s to ${time('plain').toFixed(2)} s`, value, target: 1 };
  }
}

/** Times the writing of the editor types inside real builds: it is too small to show as a difference of two. */
async function* editorTypes({ processor, runs }) {
  const site = generateSite('ours', { ...SMALL, as: 'pages', processor });
  const timer = `import { writeFileSync } from 'node:fs';
    const { EditorTypes } = await import(new URL('editor-types/editor-types.js', import.meta.resolve('astro-mdx-auto-import')));
    const { write } = EditorTypes.prototype;
    EditorTypes.prototype.write = async function () {
      const start = performance.now();
      await write.call(this);
      writeFileSync('types-time.txt', String((performance.now() - start) / 1000));
    };`;
  site.configure({ head: timer });
  const { ours } = await inTurn(runs, { ours: site }, async () => ({
    ...(await coldBuild(site)),
    types: Number(site.read('types-time.txt')),
  }));
  const value = 100 * median(ours.map(({ time, types }) => types / time));
  yield {
    text: `${(1000 * median(ours.map(({ types }) => types))).toFixed(0)} ms, ${value.toFixed(1)}% of the build`,
    value,
    target: 2,
  };
}

const ALL = ['direct', 'barrel', 'astro-auto-import', 'ours'];

/** The large sites leave out the variants that put all 2,000 components into each of 5,000 pages. */
export const SCENARIOS = {
  pages: builds(SMALL, 'pages', ALL),
  collection: builds(SMALL, 'collection', ALL),
  'large-pages': builds(LARGE, 'pages', ['direct', 'ours']),
  'large-collection': builds(LARGE, 'collection', ['direct', 'ours']),
  icon,
  'cold-dev': coldDev,
  'barrel-edit': barrelEdit,
  'odd-barrels': oddBarrels,
  'editor-types': editorTypes,
};
