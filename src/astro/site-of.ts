import type { AstroConfig } from 'astro';
import type { Site } from '../catalog/site-files.ts';
import { pathOfUrl, realPath } from '../shared/paths.ts';

export function siteOf({ root, srcDir, outDir, publicDir }: AstroConfig): Site {
  return {
    root: realFolder(root),
    srcDir: realFolder(srcDir),
    staticDirs: [outDir, publicDir].map(realFolder),
  };
}

/** Vite names modules by their real paths, so we must too. */
export function realFolder(url: URL): string {
  return realPath(pathOfUrl(url));
}
