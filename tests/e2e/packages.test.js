import { describe, expect } from 'vitest';
import { barrel, component, components, installed, layout, withLayout } from '../support/files.js';
import { PROCESSORS } from '../support/host.js';
import { only, renders, sharedBuild } from '../support/shared-build.js';

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

describe.each(PROCESSORS)('barrels in packages and in odd encodings, on %s', (processor) => {
  const { page } = sharedBuild({
    processor,
    dependencies: ['open-kit', 'closed-kit'],
    options: `{ imports: [{ 'open-kit': '*', 'closed-kit': '*', 'plain-kit': '*', './src/wide': '*', './src/latin': '*' }] }`,
    files: {
      ...installed(
        'open-kit',
        { '.': './index.js', './parts/*': './lib/*.astro' },
        { 'index.js': barrel('OpenA OpenB', './lib'), ...components('lib', 'OpenA OpenB') },
      ),
      ...installed('closed-kit', './index.js', {
        'index.js': barrel('ClosedA ClosedB'),
        ...components('.', 'ClosedA ClosedB'),
      }),
      ...installed('plain-kit', './index.js', {
        'package.json': '{ "name": "plain-kit", "type": "module" }',
        'index.js': `export * from './a.js';`,
        'a.js': `export const word = 'external';`,
      }),
      'src/Wide.astro': component('Wide'),
      'src/Latin.astro': component('Latin'),
      'src/wide.ts': utf16(`${barrel('Wide')}export const own = 1;`),
      'src/latin.ts': Buffer.from(`// café\n${barrel('Latin')}export const own2 = 1;`, 'latin1'),
      'src/Main.astro': utf16(
        layout(`import Mine from './Wide.astro';\nexport const components = { Mine };`),
      ),
    },
  });

  page('a published subpath is used', '<OpenA />', only('OpenA'));
  page('while another page uses the rest', '<OpenB /><ClosedB />', renders('OpenB', 'ClosedB'));
  page("otherwise the package's own specifier", '<ClosedA />', renders('ClosedA'));
  page('a package that Vite leaves external is read too', '{word}', ({ text }) =>
    expect(text).toBe('external'),
  );
  page(
    'a UTF-16 or Latin-1 barrel that the page has to load works',
    '<Wide /><Latin />',
    renders('Wide', 'Latin'),
  );
  page('so does a UTF-16 layout', withLayout('../Main.astro', '<Mine />'), renders('Wide'));
});
