import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Also the name of the integration, of its plugins and of the command. */
export const NAME = 'astro-mdx-auto-import';

/** One installed copy of this package. A theme may bring its own. */
export interface Copy {
  version: string;
  folder: string;
}

export function thisCopy(): Copy {
  const manifest = new URL('../../package.json', import.meta.url);
  const { version } = JSON.parse(readFileSync(manifest, 'utf8')) as { version: string };
  return { version, folder: fileURLToPath(new URL('.', manifest)) };
}

export function describeCopy({ version, folder }: Copy): string {
  return `${version} in ${folder}`;
}
