import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Fault } from '../shared/fault.ts';
import { tell } from './terminal.ts';

/** Runs the site's own `astro sync`, which fills the content store. Gives a fault if that fails. */
export function syncContent(root: string, config: string): Fault | undefined {
  const require = createRequire(join(root, 'package.json'));
  const manifest = require.resolve('astro/package.json');
  const bin = join(dirname(manifest), (require(manifest) as { bin: { astro: string } }).bin.astro);
  tell('Running `astro sync`, for the entries that have no file.');
  const args = [bin, 'sync', '--config', config];
  const env = { ...process.env, NODE_ENV: 'production' };
  if (spawnSync(process.execPath, args, { cwd: root, env, stdio: 'ignore' }).status === 0) return undefined;
  return new Fault(
    'markdown.loaders',
    'The loaders failed, so their entries were left out.',
    '`astro sync` shows why.',
  );
}
