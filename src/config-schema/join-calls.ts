import { readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Diagnostic } from '../shared/diagnostic.ts';
import { isRecord } from '../shared/maps.ts';
import { displayPath, foldersAbove, isFile, isFolder, realPath, stat } from '../shared/paths.ts';
import type { Call, CallConfig, Config, Switches } from './config.ts';
import { normalizeOptions } from './normalize-options.ts';
import { parseOptions } from './parse-options.ts';

const DEFAULTS: Switches = {
  directoryFile: '_autoimports.ts',
  explicitTags: false,
  markdown: false,
  images: false,
  fileTypes: undefined,
  unwrapImages: false,
  partialHeadings: false,
  unknownTags: undefined,
};

/** Validates the options of one more call, and gives it a title that the `earlier` ones do not have. */
export function readCall(input: unknown, root: string, earlier: readonly CallConfig[]): CallConfig {
  const { base: given } = parseOptions({ base: isRecord(input) ? input.base : undefined });
  const base = given === undefined ? undefined : findBase(given, root);
  const wanted = base === undefined ? 'site' : titleOf(base, root);
  let title = wanted;
  for (let count = 2; earlier.some(({ call }) => call.title === title); count++) {
    title = `${wanted} #${count}`;
  }
  const call: Call = {
    title,
    // Vite 7 and older look for packages beside an importer only if it exists or is a star.
    importer: base === undefined ? posix.join(root, 'astro.config.mjs') : posix.join(base, '*'),
    isTheme: base !== undefined,
  };
  const prefix = title === 'site' ? '' : `${title}: `;
  try {
    return normalizeOptions(parseOptions(input), call, prefix);
  } catch (error) {
    if (!(error instanceof Diagnostic) || typeof error.place !== 'string' || error.place.startsWith(prefix)) {
      throw error;
    }
    throw new Diagnostic(prefix + error.place, error.message, error.hint);
  }
}

/** Themes rank below the site whatever the order, and a bare call below the site's others. Otherwise the later wins. */
export function joinCalls(calls: readonly CallConfig[]): Config {
  const own = calls
    .filter(({ call }) => !call.isTheme)
    .toSorted((a, b) => Number(b.hasNoOptions) - Number(a.hasNoOptions));
  const themes = calls.filter(({ call }) => call.isTheme);
  return {
    ...own.reduce((all, { switches }) => ({ ...all, ...switches }), DEFAULTS),
    lists: [...themes, ...own].flatMap(({ lists }) => lists),
    provided: new Set(calls.flatMap(({ provided }) => provided)),
  };
}

export function ignoredSwitches({ call, switches }: CallConfig): Diagnostic[] {
  const problem = 'This holds for the whole site, so it is ignored in a call with a `base`.';
  return (call.isTheme ? Object.keys(switches).filter((name) => name !== 'fileTypes') : []).map(
    (name) => new Diagnostic(`${call.title}: ${name}`, problem, "Set it in the site's own autoImport()."),
  );
}

/** The real folder, as pnpm keeps a package's dependencies beside that and not beside the link. */
function findBase(value: string | URL, root: string): string {
  const text = String(value);
  const path = text.startsWith('file:') ? fileURLToPath(text) : resolve(root, text);
  if (!stat(path)) {
    const hint = 'Give a file or folder that exists: base: import.meta.url';
    throw new Diagnostic('base', `There is no file or folder '${text}'.`, hint);
  }
  const real = realPath(path);
  return isFolder(real) ? real : posix.dirname(real);
}

/** The name of the package that holds a folder, or for a folder of the site, its path. */
function titleOf(folder: string, root: string): string {
  const home = foldersAbove(`${folder}/`).find((above) => isFile(`${above}/package.json`));
  const manifest = home && home !== root ? readFileSync(`${home}/package.json`, 'utf8') : '{}';
  const { name } = JSON.parse(manifest.trim()) as { name?: string };
  return name ?? (displayPath(root, folder) || '.');
}
