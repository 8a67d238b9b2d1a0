import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { barrel, component, components, installed, PNG } from '../../support/files.js';
import { ASTRO_MAJOR, PROCESSORS } from '../../support/host.js';
import { createSite } from '../../support/site.js';

const uses = (name, from) => `import ${name} from '${from}';\n\n<${name.replace(/[{} ]/g, '')} />\n`;
const PAGES = {
  plain: uses('Callout', '../components/Callout.astro'),
  renamed: uses('Box', '@/components/info-box.astro'),
  barrel: `import { A, B, C } from '@/ui';\n\n<A /><B /><C />\n`,
  package: uses('{ Kit }', 'kit'),
  'renamed-too': uses('Box', '@/components/info-box.astro'),
  'blog/one': uses('Hero', '@/blog/Hero.astro'),
  'blog/two': uses('Hero', '@/blog/Hero.astro'),
  'docs/three': uses('Hero', '@/docs/Hero.astro'),
  'docs/one': uses('Hero', '@/docs/Hero.astro'),
  'docs/two': uses('Hero', '@/docs/Hero.astro'),
  image: `import photo from './_photo.png';\nimport Spare from '@/components/Callout.astro';\n\n{photo.width}\n`,
  figure: uses('Figure', '@/components/Figure.astro'),
};

describe.each(PROCESSORS)('init on %s', (processor) => {
  let site;
  let original;
  const sources = () =>
    ['astro.config.mjs', ...Object.keys(PAGES).map((name) => `src/pages/${name}.mdx`)].map(site.read);
  const render = async () => {
    await site.build();
    return [...Object.keys(PAGES), 'feed'].map((name) => site.page(name).html);
  };

  beforeAll(async () => {
    site = createSite({
      processor,
      integrations: '\n    mdx(), // Stays.\n  ',
      dependencies: ['kit'],
      files: {
        ...components('src/components', 'Callout info-box Figure'),
        ...components('src/ui', 'A B C'),
        ...components('src/blog', 'Hero', 'blog-'),
        ...components('src/docs', 'Hero', 'docs-'),
        ...installed('kit', './index.js', { 'index.js': barrel('Kit'), 'Kit.astro': component('Kit') }),
        ...Object.fromEntries(Object.entries(PAGES).map(([name, text]) => [`src/pages/${name}.mdx`, text])),
        'src/ui/index.ts': barrel('A B C'),
        'src/pages/_photo.png': PNG,
        'src/parts/post.mdx': '<Figure />',
        'src/parts/Mine.astro': component('Mine'),
        'src/pages/feed.astro': `---\nimport Post from '../parts/post.mdx';\nimport Mine from '../parts/Mine.astro';\n---\n<Post components={{ Figure: Mine }} />`,
      },
    });
    original = await render();
  });

  test('without --write it shows a diff and changes nothing', async () => {
    const before = sources();
    const { code, stdout } = await site.cli('init');
    expect([code, sources()]).toEqual([0, before]);
    expect(stdout).toMatch(/\+import autoImport from 'astro-mdx-auto-import';.*\n-import Callout/s);
  });

  test('it writes a short config, prunes, says what stayed, and the pages are the same', async () => {
    const { code, log } = await site.cli('init', '--write');
    expect(code).toBe(0);
    expect(site.read('astro.config.mjs')).toContain(`
    mdx(), // Stays.
    autoImport({
      imports: [
        { './src/ui': '*' },
        './src/components/**',
        { './src/components/info-box.astro': [['default', 'Box']] },
        './src/docs/Hero.astro',
        { kit: ['Kit'] },
      ],
      sets: [
        // These pages mean another Hero.
        { files: 'src/pages/blog', imports: ['./src/blog/Hero.astro'] },
      ],
      provided: ['Figure'],
    }),
  ],`);
    expect(log).toMatch(
      /12 of 15 imports went\.\n.*a picture.*photo.*\n.*`components` prop.*Figure.*\n.*does not use it.*Spare/,
    );
    expect(await render()).toEqual(original);
  });

  test('a second run changes nothing, and a later one extends the call', async () => {
    const before = sources();
    expect((await site.cli('init', '--write')).code).toBe(0);
    expect(sources()).toEqual(before);

    site.write({ 'src/pages/new.mdx': uses('{ Code }', 'astro:components') });
    await site.cli('init', '--write');
    expect(site.read('astro.config.mjs')).toBe(
      before[0].replace(`['Kit'] },\n`, `$&        { 'astro:components': ['Code'] },\n`),
    );
    expect(site.read('src/pages/new.mdx')).toBe('<Code />\n');
  });
});

test('init prints the call and changes nothing if its edit of the config would have no effect', async () => {
  const page = uses('Hero', '../lib/Hero.astro');
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: 'mdx()',
    head: 'const more = { integrations: [mdx()] };',
    extra: '...more',
    files: { ...components('src/lib', 'Hero'), 'src/pages/a.mdx': page },
  });
  const config = site.read('astro.config.mjs');
  expect(await site.cli('init', '--write')).toMatchObject({
    code: 1,
    stdout: `autoImport({ imports: ['./src/lib/Hero.astro'] })\n`,
    log: expect.stringContaining('cannot be edited safely'),
  });
  expect([site.read('astro.config.mjs'), site.read('src/pages/a.mdx')]).toEqual([config, page]);
});

describe.each(PROCESSORS)('init and a barrel that brings global styles, on %s', (processor) => {
  const kit = (folder, names) => ({
    ...components(folder, names),
    [`${folder}/index.ts`]: barrel(`${names} Styled`),
    [`${folder}/Styled.astro`]: `<style is:global>b { --global-${folder.split('/').at(-1)}: 1; }</style>`,
  });
  const pages = {
    many: `import { A, B, C } from '@/components/many';\n\n<A /><B /><C />\n`,
    few: uses('{ D }', '@/few'),
    mixed: uses('{ E }', '@/mixed'),
    'mixed-file': uses('E', '@/mixed/E.astro'),
    plain: uses('{ F }', '@/plain'),
    callout: uses('Callout', '@/components/Callout.astro'),
  };
  const create = () =>
    createSite({
      processor,
      integrations: 'mdx()',
      files: {
        ...kit('src/components/many', 'A B C'),
        ...kit('src/few', 'D'),
        ...kit('src/mixed', 'E'),
        ...components('src/plain', 'F'),
        ...components('src/components', 'Callout'),
        'src/plain/index.ts': barrel('F'),
        ...Object.fromEntries(Object.entries(pages).map(([name, text]) => [`src/pages/${name}.mdx`, text])),
      },
    });
  const withImports = (site) =>
    Object.keys(pages).filter((name) => site.read(`src/pages/${name}.mdx`).startsWith('import'));

  test('the barrel is kept whole, unless that would keep an import of one of its files', async () => {
    const site = create();
    const render = async () => {
      await site.build();
      return Object.keys(pages).map((name) => site.page(name).html);
    };
    const original = await render();
    expect(original[0]).toContain('--global-many');

    const { code, log } = await site.cli('init', '--write');
    const config = site.read('astro.config.mjs');
    expect([code, withImports(site)]).toEqual([0, ['mixed']]);
    const comment = '// Imported whole, so that pages keep its global styles.';
    expect(config.match(/\/\/ Imported.*|\{ '.*direct.*/g)).toEqual([
      comment,
      `{ './src/components/many': { direct: false } },`,
      comment,
      `{ './src/few': { include: ['D'], direct: false } },`,
    ]);
    expect(log).toMatch(/'\.\/src\/few' gets `direct: false`.*src\/few\/Styled\.astro/);
    expect(await render()).toEqual(original);

    await site.cli('init', '--write');
    expect([site.read('astro.config.mjs'), withImports(site)]).toEqual([config, ['mixed']]);
  });

  test('with --drop-styles, no barrel is', async () => {
    const site = create();
    await site.cli('init', '--write', '--drop-styles');
    expect(site.read('astro.config.mjs')).not.toContain('direct');
    expect(withImports(site)).toEqual([]);
  });
});

const page = uses('Hero', '../lib/Hero.astro');
const oneImport = { ...components('src/lib', 'Hero'), 'src/pages/a.mdx': page };

describe('init leaves a site that builds', () => {
  const ownPipelines = [
    ['unified', 'mdx({ remarkPlugins: [], rehypePlugins: [] })'],
    ...(ASTRO_MAJOR >= 7 ? PROCESSORS.map((name) => [name, `mdx({ processor: ${name}() })`]) : []),
  ];
  test.each(ownPipelines)('on %s, with %s', async (processor, integrations) => {
    const site = createSite({ processor, integrations, files: oneImport });
    expect(await site.cli('init', '--write')).toMatchObject({ code: 0 });
    await site.build();
    expect([site.read('src/pages/a.mdx'), site.page('a').rendered]).toEqual(['<Hero />\n', ['Hero']]);
  });

  test('where `integrations` is assigned later', async () => {
    const config = `import mdx from '@astrojs/mdx';\nconst config = {};\nconfig.integrations = [mdx()];\nexport default config;`;
    const site = createSite({
      processor: PROCESSORS[0],
      files: { ...oneImport, 'astro.config.mjs': config },
    });
    await site.cli('init', '--write');
    await site.build();
    expect([site.read('src/pages/a.mdx'), site.page('a').rendered]).toEqual(['<Hero />\n', ['Hero']]);
    expect(readdirSync(site.root).filter((name) => name.includes('astro.config'))).toHaveLength(1);
  });

  test('by putting the config back if no document can be changed', async () => {
    const files = { 'src/pages/a.mdx': `${page}<Open>` };
    const site = createSite({ processor: PROCESSORS[0], integrations: 'mdx()', files });
    const config = site.read('astro.config.mjs');
    const { code, log } = await site.cli('init', '--write');
    expect([code, log, site.read('astro.config.mjs')]).toEqual([
      1,
      expect.stringContaining('put back'),
      config,
    ]);
  });
});

test("in a monorepo's root, init names the site and writes nothing", async () => {
  const site = createSite({ processor: PROCESSORS[0], files: { 'apps/web/astro.config.ts': '' } });
  rmSync(join(site.root, 'astro.config.mjs'));
  const before = readdirSync(site.root);
  const { code, log } = await site.cli('init', '--write');
  expect([code, readdirSync(site.root)]).toEqual([1, before]);
  expect(log).toMatch(/There is no Astro config in .*\nHint: .* --root apps\/web\./);
});

describe('init writes what the owner would', () => {
  const named = (name, from) => uses(`{ ${name} }`, from);
  const value = (name, from) => `import ${name} from '${from}';\n\n{typeof ${name.replace(/[{} ]/g, '')}}\n`;
  const pages = {
    a: uses('Chart', '@/demos/a/Chart.astro'),
    b: uses('Maze', '@/demos/b/deep/Maze.astro'),
    c: named('Clock', '@/demos/c/parts.tsx'),
    d: uses('Intro', '@/components/snippets/Intro.md'),
    e: uses('Outro', '@/components/snippets/outro.md'),
    'en/alias': uses('Mine', '@/components/Card.astro'),
    'pt-br/alias': uses('Mine', '@/components/Card.astro'),
    card: uses('Card', '@/components/Card.astro'),
    ...Object.fromEntries([1, 2, 3].map((index) => [`data${index}`, value('prices', '@/prices.json')])),
    ...Object.fromEntries([1, 2].map((index) => [`helper${index}`, value('{ getEntry }', 'astro:content')])),
    spare: `import Card from '@/components/Card.astro';\nimport Loud from '@/Loud.astro';\nimport { setUp } from '@/set-up.ts';\n\nText\n`,
  };
  let site;
  let log;
  beforeAll(async () => {
    site = createSite({
      processor: PROCESSORS[0],
      integrations: 'mdx()',
      files: {
        ...components('src/demos/a', 'Chart'),
        ...components('src/demos/b/deep', 'Maze'),
        ...components('src/components', 'Card'),
        ...components('src/components/old', 'Card'),
        'src/demos/c/parts.tsx': 'export const Clock = () => null;',
        'src/components/snippets/Intro.md': 'In',
        'src/components/snippets/outro.md': 'Out',
        'src/prices.json': '[]',
        'src/Loud.astro': '<style is:global>b { color: red; }</style>',
        'src/set-up.ts': 'export const setUp = (globalThis.ready = true);',
        ...Object.fromEntries(Object.entries(pages).map(([name, text]) => [`src/pages/${name}.mdx`, text])),
      },
    });
    ({ log } = await site.cli('init', '--write', '--all'));
  });

  test('globs that serve the next post too, a comment on a clash, and no private name', () => {
    expect(site.read('astro.config.mjs')).toContain(`
      imports: [
        './src/components/**',
        './src/components/snippets/*.md',
        './src/demos/**',
        // Wins over another Card.
        './src/components/Card.astro',
      ],
`);
  });

  test('--all lists each import that stayed, under a reason that is true', () => {
    expect(log).toMatch(/5 stayed: it is a picture, data or a helper.*\n( {4}(prices|getEntry) in .*\n){5}/);
    expect(log).toMatch(/2 stayed: just one page calls it.*\n {4}Mine in src\/pages\/en\/alias.mdx/);
    expect(log).toMatch(/2 stayed: the page does not use it; --drop-unused/);
  });

  test('--drop-unused keeps what brings global styles or may run code', async () => {
    await site.cli('prune', '--write', '--drop-unused');
    expect(site.read('src/pages/spare.mdx')).toBe(pages.spare.replace(/.*\n/, ''));
  });
});

test.each(['init', 'prune'])('%s keeps the order of styles that may compete', async (command) => {
  const style = (name, selector, attributes = '') =>
    `<b /><style${attributes}>${selector} { --winner: ${name}; }</style>`;
  const swapped = (first, second) =>
    `import ${first} from '@/components/${first}.astro';\nimport ${second} from '@/components/${second}.astro';\n\n<${second} /><${first} />`;
  const pages = {
    global: swapped('Base', 'Over'),
    mixed: swapped('Base', 'Own'),
    children: swapped('Own', 'Outer'),
    sheet: `import '../page.css';\nimport Own from '@/components/Own.astro';\n\n<Own />`,
    straight: swapped('Base', 'Over').replace('<Over /><Base />', '<Base /><Over />'),
  };
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: command === 'init' ? 'mdx()' : 'auto, mdx()',
    files: {
      'src/page.css': 'b { --winner: sheet; }',
      'src/components/Base.astro': style('base', 'b', ' is:global'),
      'src/components/Over.astro': style('over', 'b', ' is:global'),
      'src/components/Outer.astro': style('outer', 'b :global(b)'),
      'src/components/Own.astro': style('own', 'b'),
      'src/components/Twin.astro': style('twin', 'b'),
      'src/pages/scoped.mdx': swapped('Own', 'Twin'),
      ...Object.fromEntries(Object.entries(pages).map(([name, text]) => [`src/pages/${name}.mdx`, text])),
    },
  });
  const { log } = await site.cli(command, '--write');
  expect(log).toMatch(/global\.mdx .*Over\.astro must come after those of src\/components\/Base\.astro/);
  expect(['straight', 'scoped'].map((name) => site.read(`src/pages/${name}.mdx`))).toEqual([
    '<Base /><Over />',
    '<Twin /><Own />',
  ]);
  await site.build();
  const orderOn = (name) => site.page(name).html.match(/(?<=--winner: ?)\w+/g);
  expect(Object.keys(pages).map(orderOn)).toEqual([
    ['base', 'over'],
    ['base', 'own'],
    ['own', 'outer'],
    ['sheet', 'own'],
    ['base', 'over'],
  ]);
  await site.cli(command, '--write', '--drop-styles');
  expect(site.read('src/pages/global.mdx')).toBe('<Over /><Base />');
});
