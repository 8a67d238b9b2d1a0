import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

/** The path of a file of the site's own Astro, such as `astro/config`. Throws if there is none. */
export function resolveFromSite(root: string, specifier: string): string {
  return createRequire(`${root}/package.json`).resolve(specifier);
}

/** The release of Astro that runs us, as `7.5.3`. */
function astroVersion(): string {
  return (createRequire(import.meta.url)('astro/package.json') as { version: string }).version;
}

/** Whether the Astro that runs us is older than a release, such as `'7.3'`. */
export function isAstroBefore(release: string): boolean {
  return astroVersion().localeCompare(release, 'en', { numeric: true }) < 0;
}

/** The Vite that the site's Astro runs on. With pnpm, its name would not resolve from here. */
export function importVite(root: string): Promise<typeof import('vite')> {
  const manifest = createRequire(resolveFromSite(root, 'astro/package.json')).resolve('vite/package.json');
  return import(new URL('dist/node/index.js', pathToFileURL(manifest)).href);
}
