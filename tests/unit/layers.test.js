import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { REPO } from '../support/host.js';

const LAYERS = [
  ['integration.ts', 'knip.ts', 'cli/bin.ts'],
  ['cli', 'toolbar', 'editor-types'],
  ['run'],
  ['mdx', 'md'],
  ['remark', 'satteri'],
  ['astro'],
  ['plan'],
  ['runtime', 'components.ts'],
  ['props'],
  ['syntax'],
  ['catalog'],
  ['modules', 'config-schema'],
  ['shared'],
];

const layerOf = (file) =>
  LAYERS.findIndex((names) => names.includes(file) || names.includes(file.split('/')[0]));

test('imports point down the layers only', () => {
  const src = join(REPO, 'src');
  const imports = globSync('**/*.ts', { cwd: src }).flatMap((file) =>
    [...readFileSync(join(src, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+\.ts)'/g)].map(
      ([, path]) => [file, posix.join(file, '..', path)],
    ),
  );
  expect(imports).toContainEqual(['integration.ts', 'run/run.ts']);
  expect(imports.filter(([from, to]) => layerOf(from) === -1 || layerOf(to) < layerOf(from))).toEqual([]);
});
