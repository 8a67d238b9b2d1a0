import { posix } from 'node:path';
import type { Site } from '../../catalog/site-files.ts';
import { nameFromFile } from '../../catalog/name-from-file.ts';
import type { ImportEntry, NamedImport } from '../../config-schema/options.ts';
import { isScript } from '../../modules/parse-module.ts';
import { groupBy } from '../../shared/maps.ts';
import { isInside, relativeSpecifier } from '../../shared/paths.ts';
import type { ProposedImport } from './wishes.ts';

/** From this many names on, a person would write the folder or the barrel and not each name. */
const MANY = 3;

export function defaultGlob({ root, srcDir }: Site): string {
  return relativeSpecifier(`${root}/astro.config.mjs`, `${srcDir}/components/**`);
}

/** The barrels that are not to be skipped. They go before all else, so that their way to a name is taken. */
export function wholeRules(wishes: ProposedImport[], isBroad: boolean): ImportEntry[] {
  const whole = wishes.filter(({ isWhole }) => isWhole);
  return [...groupBy(whole, ({ specifier }) => specifier)].map(([specifier, group]) => {
    const takesAll = isBroad && group[0]!.ownFile && group.length >= MANY;
    return { [specifier]: { ...(!takesAll && { include: group.map(({ local }) => local) }), direct: false } };
  });
}

/** The barrels and folders that have many of the wishes. A barrel goes first, so that its way to a name is taken. */
export function broadRules(site: Site, wishes: ProposedImport[]): ImportEntry[] {
  const fromBarrels = wishes.filter(
    ({ ownFile, name, local, isWhole }) => ownFile && isScript(ownFile) && name === local && !isWhole,
  );
  const barrels = [...groupBy(fromBarrels, ({ specifier }) => specifier)].filter(
    ([, group]) => group.length >= MANY,
  );
  const byFolder = groupBy(wishes.filter(isNamedAfterFile), ({ ownFile, specifier }) =>
    isInside(`${site.srcDir}/components`, ownFile!) && !wishes[0]!.folder
      ? defaultGlob(site)
      : `${posix.dirname(specifier)}/*${posix.extname(specifier)}`,
  );
  const globs = [...byFolder].filter(([glob, group]) => glob === defaultGlob(site) || group.length >= MANY);
  return [...barrels.map(([specifier]) => ({ [specifier]: '*' })), ...globs.map(([glob]) => glob)];
}

/** An entry for each module, with just the names that are wished for. */
export function listedRules(wishes: ProposedImport[]): ImportEntry[] {
  const bySpecifier = [...groupBy(wishes, ({ specifier }) => specifier)].toSorted(([a], [b]) =>
    a < b ? -1 : 1,
  );
  return bySpecifier.flatMap(([specifier, group]): ImportEntry[] => {
    const named = group
      .filter((wish) => wish.name !== null && !isNamedAfterFile(wish))
      .map(({ name, local }): NamedImport => (name === local ? local : [name!, local]));
    return [
      ...(group.some(isNamedAfterFile) ? [specifier] : []),
      ...(named.length > 0 ? [{ [specifier]: named }] : []),
      ...group.filter(({ name }) => name === null).map(({ local }) => ({ [specifier]: local })),
    ];
  });
}

function isNamedAfterFile({ ownFile, specifier, name, local }: ProposedImport): boolean {
  return ownFile !== undefined && name === 'default' && local === nameFromFile(specifier);
}
