import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { NAME } from './names.ts';
import { toPosix } from './url-paths.ts';

/** One installed copy of this package. A theme may bring its own. */
export interface PackageCopy {
  version: string;
  folder: string;
}

export function thisCopy(): PackageCopy {
  const require = createRequire(import.meta.url);
  const manifest = require.resolve(`${NAME}/package.json`);
  return { version: (require(manifest) as PackageCopy).version, folder: dirname(manifest) };
}

export function describeCopy({ version, folder }: PackageCopy): string {
  return `${version} in ${folder}`;
}

/** A built file of this package that is bundled into a site. */
export function distFile(name: string): string {
  return `${toPosix(thisCopy().folder)}/dist/${name}.js`;
}
