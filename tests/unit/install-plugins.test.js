import { expect, test } from 'vitest';
import { installPlugins } from '../../src/astro/install-plugins.ts';
import { openCatalog } from '../support/catalog.js';

test.each([
  ['satteri', 'hastPlugins'],
  ['unified', 'rehypePlugins'],
])('installing into %s again, as a restart may, leaves one copy at the end', (name, list) => {
  const theirs = () => {};
  const config = { markdown: { processor: { name, options: {} } } };
  installPlugins(config, openCatalog({}, {}).session);
  const [old] = config.markdown.processor.options[list];
  config.markdown.processor.options[list].push(theirs);
  installPlugins(config, openCatalog({}, {}).session);
  const plugins = config.markdown.processor.options[list];
  expect([plugins.length, plugins[0], plugins.includes(old)]).toEqual([2, theirs, false]);
});
