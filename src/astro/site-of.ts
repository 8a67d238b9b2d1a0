import { realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { resolve } from 'node:path';
import type { AstroConfig } from 'astro';
import type { Site } from '../session/session.ts';
import { isFolder, toPosix } from '../shared/paths.ts';

export function siteOf({ root, srcDir }: AstroConfig): Site {
  return { root: realFolder(root), srcDir: realFolder(srcDir) };
}

/** Vite names modules by their real paths, so we must too. */
export function realFolder(url: URL): string {
  const path = resolve(fileURLToPath(url));
  return toPosix(isFolder(path) ? realpathSync(path) : path);
}
