import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../../catalog/catalog.ts';
import type { Site } from '../../catalog/site-files.ts';
import type { AutoImportOptions } from '../../config-schema/options.ts';
import type { Session } from '../../plan/session.ts';
import { remember } from '../../shared/maps.ts';
import { isFolder, realPath } from '../../shared/paths.ts';
import { styleOf } from '../rewrite/code-style.ts';
import type { Change } from '../rewrite/replace-file.ts';
import { openConfig } from './edit-config.ts';
import { Commented, printCall } from './print-options.ts';
import { defaultGlob, type Additions } from './write-rules.ts';

type Fields = Partial<Pick<Additions, 'imports' | 'sets' | 'provided'>>;

/** The Astro config as it stands, and as it would be with some additions. */
export interface SiteConfig {
  /** Whether the site itself calls us, and whether anything does, a theme included. */
  hasCall: boolean;
  isServed: boolean;
  tryOut: (additions: Additions) => Catalog;
  /** Nothing if the file has no place for the edit. */
  change(additions: Additions): Change | undefined;
  /** Whether the calls of the changed file, once that is loaded, have the additions. */
  isInEffect(additions: Additions, loaded: AutoImportOptions[]): boolean;
  /** The call for the user to paste. */
  print(additions: Additions): string;
}

/** `needsPlugin` says that MDX has its own pipeline. */
export function openSiteConfig(
  session: Pick<Session, 'site' | 'options' | 'catalogFor'>,
  file: string,
  needsPlugin: boolean,
): SiteConfig {
  // The last call with our `base` is the one that opened the site.
  const opener = session.options.findLastIndex(
    ({ base }) => typeof base === 'string' && realPath(base) === session.site.root,
  );
  const calls = session.options.toSpliced(opener, 1);
  const own = calls.filter(({ base }) => base === undefined);
  const before = readFileSync(file, 'utf8');
  const kind = own.length > 0 ? 'extend call' : needsPlugin ? 'add call and plugin' : 'add call';
  const edit = own.length <= 1 ? openConfig(before, file, kind) : undefined;
  const extended = edit ? own[0] : undefined;
  const fieldsFor = (additions: Additions): Fields =>
    toFields(session.site, additions, extended, own.length > 0);
  const printable = (additions: Additions): object => withComments(fieldsFor(additions), additions.comments);
  const catalogs = new Map<string, Catalog>();

  return {
    hasCall: own.length > 0,
    isServed: calls.length > 0,
    tryOut(additions) {
      const fields = fieldsFor(additions);
      const tried = extended
        ? calls.map((call) => (call === extended ? extend(call, fields) : call))
        : [...calls, fields];
      return remember(catalogs, JSON.stringify(fields), () => session.catalogFor(tried));
    },
    change: (additions) => edit && { file, before, after: edit(printable(additions)) },
    isInEffect: (additions, loaded) =>
      loaded.some(
        (call) =>
          call.base === undefined &&
          Object.entries(fieldsFor(additions)).every(
            ([key, items]) =>
              items.length === 0 || isDeepStrictEqual(call[key as keyof Fields]?.slice(-items.length), items),
          ),
      ),
    print: (additions) => printCall('autoImport', printable(additions), styleOf(before), ''),
  };
}

function withComments({ imports, sets, provided }: Fields, comments: Additions['comments']): object {
  const commented = (value: unknown, shown = value): unknown => {
    const comment = comments.get(JSON.stringify(value));
    return comment ? new Commented(shown, comment) : shown;
  };
  return {
    ...(imports && { imports: imports.map((entry) => commented(entry)) }),
    ...(sets && { sets: sets.map((set) => commented(set, { ...set, ...withComments(set, comments) })) }),
    ...(provided && { provided }),
  };
}

/** Leaves out what is empty or the default. Giving `imports` replaces the default folder, so that is spelt out. */
function toFields(
  site: Site,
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
