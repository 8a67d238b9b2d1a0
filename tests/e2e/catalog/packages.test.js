import { describe, expect } from 'vitest';
import { barrel, components, installed } from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { only, renders, sharedBuild } from '../../support/shared-build.js';

describe.each(PROCESSORS)('barrels in packages, on %s', (processor) => {
  const { page } = sharedBuild({
    processor,
    dependencies: ['open-kit', 'closed-kit'],
    options: `{ imports: [{ 'open-kit': '*', 'closed-kit': '*', 'plain-kit': '*' }] }`,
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
    },
  });

  page('a published subpath is used', '<OpenA />', only('OpenA'));
  page('while another page uses the rest', '<OpenB /><ClosedB />', renders('OpenB', 'ClosedB'));
  page("otherwise the package's own specifier", '<ClosedA />', renders('ClosedA'));
  page('a package that Vite leaves external is read too', '{word}', ({ text }) =>
    expect(text).toBe('external'),
  );
});
