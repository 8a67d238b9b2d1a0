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
    (await importsAround(file))?.ofMdx.get(file) ??
    text
      .replace(/^(`{3,})[^]*?^\1/gm, '')
      .match(/^import\b[^'"]*['"][^'"]+['"]/gm)
      ?.join('\n') ??
    ''
  );
};

/** With a compiler for `.md`, Knip would call each such file unused. So their imports go to the Astro config. */
const compileScript: Compiler = (text, path) =>
  /[/\\]astro\.config\.\w+$/.test(path)
    ? Promise.resolve(importsAround(realPath(path))).then(
        (imports) => `${text}\n${imports?.ofMarkdown ?? ''}`,
      )
    : text;

/**
 * Shows Knip the imports that documents get from this package.
 *
 * @example
 * // knip.config.js
 * import { compilers } from 'astro-mdx-auto-import/knip';
 * export default { compilers };
 */
export const compilers: Record<string, Compiler> = {
  mdx: compileMdx,
  ...Object.fromEntries(configExtensions().map((extension) => [extension, compileScript])),
};

/** Knip does not trace a built file back to its source if its kind has a compiler, so we take as few as we can. */
function configExtensions(): string[] {
  const own = CONFIG_FILES.find((name) => isFile(resolve(name)));
  return own ? [posix.extname(own).slice(1)] : ['mjs', 'ts'];
}
