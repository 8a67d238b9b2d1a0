import { dirname, join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { Diagnostic } from '../shared/diagnostic.ts';
import { isFile, isFolder } from '../shared/paths.ts';
import type { SiteLocation } from './open-site.ts';
import { UsageError, type Invocation } from './parse-arguments.ts';

/** In the order in which Astro looks for them. */
export const CONFIG_FILES = ['mjs', 'js', 'ts', 'mts', 'cjs', 'cts'].map(
  (extension) => `astro.config.${extension}`,
);

export function findSite({ root: folder, config }: Invocation): SiteLocation | Diagnostic {
  const root = resolve(folder);
  if (!isFolder(root)) throw new UsageError(`There is no folder '${folder}'.`);
  const configFile = (config ? [config] : CONFIG_FILES).map((name) => resolve(root, name)).find(isFile);
  if (configFile) return { root, configFile };
  if (config) throw new UsageError(`There is no file '${config}' in the root.`);

  const patterns = CONFIG_FILES.map((name) => `**/${name}`);
  const below = globSync(patterns, { cwd: root, deep: 3, ignore: ['**/node_modules/**'] });
  const options = below.toSorted().map((file) => `--root ${join(folder, dirname(file))}`);
  const hint = "Run this in your site's folder, or pass";
  return new Diagnostic(
    undefined,
    `There is no Astro config in ${root}.`,
    `${hint} ${options.join(' or ') || '--root'}.`,
  );
}
