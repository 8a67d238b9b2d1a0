import { beforeAll, describe, expect, test } from 'vitest';
import { barrel, component, components, installed, PNG } from '../support/files.js';
import { PROCESSORS } from '../support/host.js';
import { createSite } from '../support/site.js';

const uses = (name, from) => `import ${name} from '${from}';\n\n<${name.replace(/[{} ]/g, '')} />\n`;
const PAGES = {
  plain: uses('Callout', '../components/Callout.astro'),
  renamed: uses('Box', '@/components/info-box.astro'),
  barrel: `import { A, B, C } from '@/ui';\n\n<A /><B /><C />\n`,
  package: uses('{ Kit }', 'kit'),
  'blog/one': uses('Hero', '@/blog/Hero.astro'),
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
      sets: [{ files: 'src/pages/blog', imports: ['./src/blog/Hero.astro'] }],
      provided: ['Figure'],
    }),
  ],`);
    expect(log).toMatch(
      /9 of 12 imports went\.\n.*own image.*photo.*\n.*`components` prop.*Figure.*\n.*does not use it.*Spare/,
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

test('init prints the call and changes nothing if it cannot edit the config', async () => {
  const page = uses('Hero', '../lib/Hero.astro');
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: 'mdx()',
    extra: '...{ site: undefined }',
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
    expect(config.match(/\{ '.*direct.*/g)).toEqual([
      `{ './src/components/many': { direct: false } },`,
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
