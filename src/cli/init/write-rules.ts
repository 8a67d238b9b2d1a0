import { posix } from 'node:path';
import { nameFromFile } from '../../catalog/name-from-file.ts';
import type { Site } from '../../catalog/site-files.ts';
import type { ImportEntry, NamedImport } from '../../config-schema/options.ts';
import { isScript } from '../../modules/parse-module.ts';
import { groupBy } from '../../shared/maps.ts';
import { foldersAbove, isInside, relativeSpecifier } from '../../shared/paths.ts';
import type { ProposedImport } from './proposed-imports.ts';

/** From this many names on, a person would write the folder or the barrel and not each name. */
const MANY = 3;

/** What is to be added to the site's call, or to make up a new one. */
export interface Additions {
  imports: ImportEntry[];
  sets: { files: string; imports: ImportEntry[] }[];
  provided: string[];
  /** For the entries and sets that need one, by their JSON. */
  comments: Map<string, string>;
}

/** All that decides which rules are written. Each trial may change it. */
export interface Choices {
  imports: ProposedImport[];
  /** Whether globs and whole barrels may be used. */
  isBroad: boolean;
  /** The imports that get an entry of their own, and whether that settles a clash. */
  listed: ReadonlyMap<ProposedImport, boolean>;
  provided: string[];
}

export function writeRules(
  site: Site,
  documents: string[],
  { imports, isBroad, listed, provided }: Choices,
): Additions {
  const comments: Additions['comments'] = new Map();
  const comment = <Entry>(entries: Entry[], text: string): Entry[] => {
    for (const entry of text ? entries : []) comments.set(JSON.stringify(entry), text);
    return entries;
  };
  const rulesFor = (group: ProposedImport[]): ImportEntry[] => {
    const own = group.filter((item) => listed.has(item));
    const byModule = [...groupBy(own, ({ specifier }) => specifier)].toSorted(([a], [b]) => (a < b ? -1 : 1));
    return [
      ...comment(wholeBarrelRules(group, isBroad), 'Imported whole, so that pages keep its global styles.'),
      ...(isBroad ? broadRules(site, group, documents) : []),
      ...byModule.flatMap(([specifier, items]) => {
        const names = namesOf(items.filter((item) => listed.get(item) && !item.folder));
        return comment(listedRules(specifier, items), names && `Wins over another ${names}.`);
      }),
    ];
  };
  const byFolder = groupBy(imports, ({ folder }) => folder);
  const sets = [...byFolder].flatMap(([files, group]) => {
    const rules = files ? rulesFor(group) : [];
    return files && rules.length > 0
      ? comment([{ files, imports: rules }], `These pages mean another ${namesOf(group)}.`)
      : [];
  });
  return {
    imports: rulesFor(byFolder.get(undefined) ?? []),
    // A later set wins, so a folder comes before those inside it.
    sets: sets.toSorted((a, b) => (a.files < b.files ? -1 : 1)),
    provided,
    comments,
  };
}

function namesOf(imports: ProposedImport[]): string {
  return imports.map(({ local }) => local).join(', ');
}

export function defaultGlob(site: Site): string {
  return fromConfig(site, `${site.srcDir}/components/**`);
}

function fromConfig({ root }: Site, path: string): string {
  return relativeSpecifier(`${root}/astro.config.mjs`, path);
}

/** The barrels that are not to be skipped. They go before all else, so that their way to a name is taken. */
function wholeBarrelRules(imports: ProposedImport[], isBroad: boolean): ImportEntry[] {
  const whole = imports.filter(({ direct }) => direct === false);
  return [...groupBy(whole, ({ specifier }) => specifier)].map(([specifier, group]) => {
    const takesAll = isBroad && group[0]!.ownFile && group.length >= MANY;
    return { [specifier]: { ...(!takesAll && { include: group.map(({ local }) => local) }), direct: false } };
  });
}

/** The barrels and folders that have many of the imports. A barrel goes first, so that its way to a name is taken. */
function broadRules(site: Site, imports: ProposedImport[], documents: string[]): ImportEntry[] {
  const found = imports.filter((item) => isNamedAfterFile(item) || isNamedExport(item));
  const globs = new Map(found.map((item) => [item, globFor(site, item, found, documents)]));
  const fromBarrels = found.filter(
    (item) =>
      isNamedExport(item) &&
      item.direct !== false &&
      [undefined, defaultGlob(site)].includes(globs.get(item)),
  );
  const barrels = [...groupBy(fromBarrels, ({ specifier }) => specifier)].filter(
    ([, group]) => group.length >= MANY,
  );
  const inBarrels = new Set(barrels.flatMap(([, group]) => group));
  const others = found.filter((item) => !inBarrels.has(item) && item.direct !== false);
  return [
    ...barrels.map(([specifier]) => ({ [specifier]: '*' })),
    ...[...new Set(others.flatMap((item) => globs.get(item) ?? []))].toSorted(),
  ];
}

/** The glob that a person would write for an import, given the others. */
function globFor(
  site: Site,
  item: ProposedImport,
  all: ProposedImport[],
  documents: string[],
): string | undefined {
  const file = item.ownFile!;
  const extension = posix.extname(file);
  // `**` passes over `.md` and `.svg` files.
  const isComponent = (path: string): boolean => !/\.(?:md|svg)$/.test(path);
  if (isComponent(file)) {
    if (isInside(`${site.srcDir}/components`, file) && !item.folder) return defaultGlob(site);
    // Components in several folders below one, as where each post has a folder in `src/demos`.
    const top = foldersAbove(file).findLast(
      (folder) =>
        isInside(site.srcDir, folder) &&
        folder !== site.srcDir &&
        !documents.some((other) => isInside(folder, other)),
    );
    const below = all
      .map(({ ownFile }) => ownFile!)
      .filter((path) => top && isComponent(path) && isInside(top, path));
    if (below.length >= MANY && new Set(below.map((path) => posix.dirname(path))).size > 1) {
      const common = foldersAbove(file).find((folder) => below.every((path) => isInside(folder, path)));
      return fromConfig(site, `${common}/**`);
    }
  }
  const flatGlob = (path: string): string => `${posix.dirname(path)}/*${posix.extname(path)}`;
  const siblings = new Set(
    all.map(({ ownFile }) => ownFile!).filter((path) => flatGlob(path) === flatGlob(file)),
  );
  return siblings.size >= (extension === '.md' ? 2 : MANY) ? fromConfig(site, flatGlob(file)) : undefined;
}

/** The entries for one module, with just the names that are imported from it. */
function listedRules(specifier: string, group: ProposedImport[]): ImportEntry[] {
  const named = group
    .filter((item) => item.name !== null && !isNamedAfterFile(item))
    .map(({ name, local }): NamedImport => (name === local ? local : [name!, local]));
  return [
    ...(group.some(isNamedAfterFile) ? [specifier] : []),
    ...(named.length > 0 ? [{ [specifier]: named }] : []),
    ...group.filter(({ name }) => name === null).map(({ local }) => ({ [specifier]: local })),
  ];
}

function isNamedAfterFile({ ownFile, specifier, name, local }: ProposedImport): boolean {
  return ownFile !== undefined && name === 'default' && local === nameFromFile(specifier);
}

function isNamedExport({ ownFile, name, local }: ProposedImport): boolean {
  return ownFile !== undefined && isScript(ownFile) && name === local;
}
