import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Catalog } from '../../catalog/catalog.ts';
import type { AutoImportOptions } from '../../config-schema/options.ts';
import type { Session } from '../../pipeline/session.ts';
import { remember } from '../../shared/maps.ts';
import { isFile, isFolder, realPath } from '../../shared/paths.ts';
import { openConfig } from './edit-config.ts';
import { printCall, styleOf } from './print-options.ts';
import type { Additions } from './propose.ts';
import { defaultGlob } from './write-rules.ts';

type Fields = Partial<Pick<Additions, 'imports' | 'sets' | 'provided'>>;

/** The Astro config as it stands, and as it would be with some additions. */
export interface SiteConfig {
  file: string | undefined;
  /** Whether the site itself calls us, and whether anything does, a theme included. */
  hasCall: boolean;
  isServed: boolean;
  tryOut: (additions: Additions) => Catalog;
  /** Nothing if the file cannot be edited safely. */
  change(additions: Additions): { file: string; before: string; after: string } | undefined;
  /** The call for the user to paste. */
  print(additions: Additions): string;
}

export function openSiteConfig(session: Session, given: string | undefined): SiteConfig {
  const { root } = session.site;
  // The last call with our `base` is the one that opened the site.
  const opener = session.options.findLastIndex(
    ({ base }) => typeof base === 'string' && realPath(base) === root,
  );
  const calls = session.options.toSpliced(opener, 1);
  const own = calls.filter(({ base }) => base === undefined);
  const file = findConfig(root, given);
  const before = file ? readFileSync(file, 'utf8') : '';
  const edit = file && own.length <= 1 ? openConfig(before, file, own.length > 0) : undefined;
  const extended = edit ? own[0] : undefined;
  const fieldsFor = (additions: Additions): Fields => toFields(session, additions, extended, own.length > 0);
  const catalogs = new Map<string, Catalog>();
  const tryOut = (additions: Additions): Catalog => {
    const fields = fieldsFor(additions);
    const tried = extended
      ? calls.map((call) => (call === extended ? extend(call, fields) : call))
      : [...calls, fields];
    return remember(catalogs, JSON.stringify(fields), () => session.withCalls(tried).catalog);
  };

  return {
    file,
    hasCall: own.length > 0,
    isServed: calls.length > 0,
    tryOut,
    change: (additions) => (file && edit ? { file, before, after: edit(fieldsFor(additions)) } : undefined),
    print: (additions) => printCall('autoImport', fieldsFor(additions), styleOf(before), ''),
  };
}

function findConfig(root: string, given: string | undefined): string | undefined {
  const names = given ? [given] : ['mjs', 'js', 'ts', 'mts'].map((extension) => `astro.config.${extension}`);
  return names.map((name) => realPath(resolve(root, name))).find(isFile);
}

/** Leaves out what is empty or the default. Giving `imports` replaces the default folder, so that is spelt out. */
function toFields(
  { site }: Session,
  additions: Additions,
  extended: AutoImportOptions | undefined,
  hasCall: boolean,
): Fields {
  const glob = defaultGlob(site);
  const { sets, provided } = additions;
  let imports: Fields['imports'] = additions.imports;
  if (extended && !extended.imports && imports.length > 0 && !imports.includes(glob)) {
    imports = isFolder(`${site.srcDir}/components`) ? [glob, ...imports] : imports;
  }
  const isDefault = !hasCall && imports.length === 1 && imports[0] === glob;
  const isIdle = imports.length === 0 && (extended || (!hasCall && sets.length === 0));
  if (isDefault || isIdle) imports = undefined;
  return {
    ...(imports && { imports }),
    ...(sets.length > 0 && { sets }),
    ...(provided.length > 0 && { provided }),
  };
}

function extend(call: AutoImportOptions, { imports, sets = [], provided = [] }: Fields): AutoImportOptions {
  return {
    ...call,
    imports: imports ? [...(call.imports ?? []), ...imports] : call.imports,
    sets: [...(call.sets ?? []), ...sets],
    provided: [...(call.provided ?? []), ...provided],
  };
}
