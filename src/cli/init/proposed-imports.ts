import { posix } from 'node:path';
import type { Catalog } from '../../catalog/catalog.ts';
import { nameFromFile } from '../../catalog/name-from-file.ts';
import { isCalledByMdx, isReserved } from '../../catalog/reserved-names.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { append, groupBy } from '../../shared/maps.ts';
import {
  foldersAbove,
  isInside,
  isOwnFile,
  isRelative,
  relativePath,
  relativeSpecifier,
} from '../../shared/paths.ts';
import { mapWithProgress } from '../terminal.ts';
import { handImports, meaningOf, traceHandImport, type HandImport } from '../prune/hand-imports.ts';

/** A name that the config should supply, because documents import it. */
export interface ProposedImport {
  local: string;
  name: string | null;
  /** As the config would write it. */
  specifier: string;
  /** The module, if it is one of the site's own files. */
  ownFile: string | undefined;
  /** The folder of its set, if the name means something else elsewhere. */
  folder: string | undefined;
  /** The documents that import it. */
  files: string[];
  /** `false` if its barrel is not to be skipped. */
  direct?: false;
}

/** Why no rule is written for an import. */
export type Refusal = 'no component' | 'own alias' | 'own component' | 'rival';

type TracedImport = HandImport & { id: string };

/** One document's use of a name. */
interface ImportUsage {
  file: string;
  meaning: string;
  /** Left out if the name is auto-imported there already. */
  hand?: TracedImport;
}

/** Tells one document's import from all others. */
export function importKey(file: string, local: string): string {
  return `${file}\0${local}`;
}

/** What the documents' imports ask for. `refusals` has the others, by their `importKey`. */
export async function proposeImports(
  catalog: Catalog,
  documents: InspectedDocument[],
): Promise<{ imports: ProposedImport[]; refusals: Map<string, Refusal> }> {
  const imports: ProposedImport[] = [];
  const refusals = new Map<string, Refusal>();
  for (const [local, usages] of await findUsages(catalog, documents)) {
    const isSupplied = (group: ImportUsage[]): number => Number(group.some(({ hand }) => !hand));
    const meanings = [...groupBy(usages, ({ meaning }) => meaning).values()].toSorted(
      (a, b) => isSupplied(b) - isSupplied(a) || countPages(b) - countPages(a),
    );
    let isTaken: boolean = false;
    for (const group of meanings) {
      const hand = group.find((usage) => usage.hand)?.hand;
      const files = group.filter((usage) => usage.hand).map(({ file }) => file);
      const folder: string | undefined = isTaken ? folderOf(catalog, group, usages) : undefined;
      // No rule is written for just one page's meaning of a name.
      const isRival: boolean = (isTaken && !folder) || (meanings.length > 1 && countPages(group) === 1);
      const refusal: Refusal | undefined =
        hand && (whyPrivate(catalog, group, hand) ?? (isRival ? 'rival' : undefined));
      if (refusal) for (const file of files) refusals.set(importKey(file, local), refusal);
      else if (hand) imports.push({ local, name: hand.name, ...spell(catalog, hand), folder, files });
      isTaken ||= !refusal;
    }
  }
  return { imports: imports.toSorted((a, b) => a.local.localeCompare(b.local, 'en')), refusals };
}

async function findUsages(
  { graph }: Catalog,
  documents: InspectedDocument[],
): Promise<Map<string, ImportUsage[]>> {
  const usages = new Map<string, ImportUsage[]>();
  await mapWithProgress('Following the imports', documents, async (document) => {
    const { file, plan } = document;
    for (const [name, { resolved, imported }] of [...plan.kits, ...plan.supplied]) {
      append(usages, name, { file, meaning: meaningOf({ route: resolved.route, imported }) });
    }
    for (const hand of handImports(document)) {
      if (hand.isExported || hand.uses.length === 0 || isReserved(hand.local) || isCalledByMdx(hand.local)) {
        continue;
      }
      const traced = await traceHandImport(graph, file, hand);
      if (traced) {
        append(usages, hand.local, {
          file,
          meaning: meaningOf(traced),
          hand: { ...hand, id: traced.imported.listed },
        });
      }
    }
  });
  return usages;
}

/** Why an import is the business of its pages, and not of the whole site. */
function whyPrivate(
  { site }: Catalog,
  group: ImportUsage[],
  { id, name, local }: TracedImport,
): Refusal | undefined {
  const isTag = group.some(({ hand }) => !hand || hand.uses.some((use) => use.isTag));
  if (!isTag && !/\.(?:astro|vue|svelte)$/.test(id)) return 'no component';
  if (countPages(group) > 1) return undefined;
  const isOwn = isOwnFile(site.root, id);
  if (name === 'default' ? isOwn && local !== nameFromFile(id) : local !== name) return 'own alias';
  return isOwn && group.some(({ file }) => isInside(posix.dirname(file), id)) ? 'own component' : undefined;
}

const languages = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
/** A part of a path that may name a language, as in `/pt-br/guide.mdx` and `/guide.fr.mdx`. */
const LOCALE = /\/([a-z]{2})(?:-[a-z]{2,4})?(?=\/)|\.([a-z]{2})(?:-[a-z]{2,4})?(?=\.mdx$)/gi;

/** A page and its translations count as one. */
function countPages(group: ImportUsage[]): number {
  const withoutLocale = (file: string): string =>
    file.replace(LOCALE, (part, folder?: string, suffix?: string) =>
      languages.of((folder ?? suffix)!) ? '' : part,
    );
  return new Set(group.map(({ file }) => withoutLocale(file))).size;
}

/** The widest folder that has all the documents with one meaning of a name, and none with another. */
function folderOf({ site }: Catalog, group: ImportUsage[], all: ImportUsage[]): string | undefined {
  const others = all.filter((usage) => !group.includes(usage));
  const folder = foldersAbove(group[0]!.file).findLast(
    (above) =>
      group.every(({ file }) => isInside(above, file)) && !others.some(({ file }) => isInside(above, file)),
  );
  return folder && isInside(site.root, folder) ? relativePath(site.root, folder) : undefined;
}

function spell(
  { site: { root } }: Catalog,
  { id, specifier }: TracedImport,
): Pick<ProposedImport, 'specifier' | 'ownFile'> {
  const isOwn = isOwnFile(root, id);
  if (!isOwn && !isRelative(specifier)) return { specifier, ownFile: undefined };
  const path = relativeSpecifier(`${root}/astro.config.mjs`, id);
  return { specifier: path.replace(/\/index\.[jt]s$/, ''), ownFile: isOwn ? id : undefined };
}
