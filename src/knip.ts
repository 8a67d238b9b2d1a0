import { posix, resolve } from 'node:path';
import { CONFIG_FILES } from './cli/find-site.ts';
import { importsForKnip, type KnipImports } from './cli/knip/imports-for-knip.ts';
import { remember } from './shared/maps.ts';
import { foldersAbove, isFile, realPath } from './shared/paths.ts';

type Compiler = (text: string, file: string) => string | Promise<string>;

const sites = new Map<string, Promise<KnipImports | undefined>>();

/** The imports of the site that a file lies in. A monorepo may have several. */
function importsAround(file: string): Promise<KnipImports | undefined> | undefined {
  const configFile = foldersAbove(file)
    .flatMap((folder) => CONFIG_FILES.map((name) => `${folder}/${name}`))
    .find(isFile);
  return configFile === undefined
    ? undefined
    : remember(sites, configFile, () => importsForKnip({ root: posix.dirname(configFile), configFile }));
}

const compileMdx: Compiler = async (text, path) => {
  const file = realPath(path);
  // A file of no site, such as a Storybook's, has just the imports that it shows.
  return (
    (await importsAround(file))?.ofDocuments.get(file) ??
    text
      .replace(/^(`{3,})[^]*?^\1/gm, '')
      .match(/^import\b[^'"]*['"][^'"]+['"]/gm)
      ?.join('\n') ??
    ''
  );
};

const compileMarkdown: Compiler = async (_, path) => {
  const file = realPath(path);
  return (await importsAround(file))?.ofDocuments.get(file) ?? '';
};

/** The compilers that add to the Astro config the imports which have no file of their own to stand in. */
function configCompilers(which: 'ofMarkdown' | 'ofLoaders'): Record<string, Compiler> {
  const compile: Compiler = (text, path) =>
    /[/\\]astro\.config\.\w+$/.test(path)
      ? Promise.resolve(importsAround(realPath(path))).then((imports) => `${text}\n${imports?.[which] ?? ''}`)
      : text;
  return Object.fromEntries(configExtensions().map((extension) => [extension, compile]));
}

/**
 * For a monorepo, where `entry` belongs to each workspace. Knip would call a `.md` file with a compiler unused unless
 * it is an entry, so here the imports of those files go to the Astro config.
 */
export const compilers: Record<string, Compiler> = { mdx: compileMdx, ...configCompilers('ofMarkdown') };

/**
 * Shows Knip the imports that documents get from this package. Each `.md` file is an entry, in production too.
 *
 * @example
 * // knip.config.js
 * export { default } from 'astro-mdx-auto-import/knip';
 */
const config: { compilers: Record<string, Compiler>; entry: string[] } = {
  compilers: { mdx: compileMdx, md: compileMarkdown, ...configCompilers('ofLoaders') },
  // The first has Knip's own defaults, which giving `entry` takes away.
  entry: ['{.,src}/{index,cli,main}.{js,mjs,cjs,jsx,ts,tsx,mts,cts}!', '**/*.md!'],
};
export default config;

/** Knip does not trace a built file back to its source if its kind has a compiler, so we take as few as we can. */
function configExtensions(): string[] {
  const own = CONFIG_FILES.find((name) => isFile(resolve(name)));
  return own ? [posix.extname(own).slice(1)] : ['mjs', 'ts'];
}
