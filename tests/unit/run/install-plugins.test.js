import { expect, test } from 'vitest';
import { installPlugins } from '../../../src/run/install-plugins.ts';

test.each([
  ['satteri', 'hastPlugins', 2],
  ['unified', 'rehypePlugins', 1],
])('installing into %s again, as a restart may, leaves one copy at the end', (name, list, ours) => {
  const theirs = () => {};
  const config = { markdown: { processor: { name, options: {}, createRenderer() {} } } };
  installPlugins(config, () => {});
  const [old] = config.markdown.processor.options[list];
  config.markdown.processor.options[list].push(theirs);
  installPlugins(config, () => {});
  const plugins = config.markdown.processor.options[list];
  expect([plugins.length, plugins[0], plugins.includes(old)]).toEqual([ours + 1, theirs, false]);
});
