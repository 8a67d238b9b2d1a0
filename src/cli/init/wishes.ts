import { posix } from 'node:path';
import type { Catalog } from '../../catalog/catalog.ts';
import { isCalledByMdx, isReserved } from '../../catalog/reserved-names.ts';
import { isScript } from '../../modules/parse-module.ts';
import type { Inspected } from '../../pipeline/inspect.ts';
import { append, groupBy } from '../../shared/maps.ts';
import {
  foldersAbove,
  isAbsolute,
  isInside,
  isInstalled,
  isOwnFile,
  isRelative,
  relativePath,
  relativeSpecifier,
} from '../../shared/paths.ts';
import { handImports, meaningOf, traceHandImport, type HandImport } from '../hand-imports.ts';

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
  /** Its barrel is not to be skipped. */
  isWhole?: boolean;
}

/** Why no rule is written for an import. */
export type Refusal = 'own file' | 'rival';

interface Sighting {
  file: string;
  meaning: string;
  /** Left out if the name is auto-imported there already. */
  hand?: HandImport & { id: string };
}

/** Tells one document's import from all others. */
export function importKey(file: string, local: string): string {
  return `${file}\0${local}`;
}

/** What the documents' imports ask for. `refusals` has the others, by their `importKey`. */
export async function proposeImports(
  catalog: Catalog,
  documents: Inspected[],
): Promise<{ wishes: ProposedImport[]; refusals: Map<string, Refusal> }> {
  const wishes: ProposedImport[] = [];
  const refusals = new Map<string, Refusal>();
  for (const [local, sightings] of await findSightings(catalog, documents)) {
    const isSupplied = (group: Sighting[]): number => Number(group.some(({ hand }) => !hand));
    const meanings = [...groupBy(sightings, ({ meaning }) => meaning).values()].toSorted(
      (a, b) => isSupplied(b) - isSupplied(a) || b.length - a.length,
    );
    let isTaken: boolean = false;
    for (const group of meanings) {
      const hand = group.find((sighting) => sighting.hand)?.hand;
      const files = group.filter((sighting) => sighting.hand).map(({ file }) => file);
      const folder: string | undefined = isTaken ? folderOf(catalog, group, sightings) : undefined;
      const refusal: Refusal | undefined =
        hand && !isShared(catalog, group, hand.id) ? 'own file' : isTaken && !folder ? 'rival' : undefined;
      if (refusal) for (const file of files) refusals.set(importKey(file, local), refusal);
      else if (hand) wishes.push({ local, name: hand.name, ...spell(catalog, hand), folder, files });
      isTaken ||= !refusal;
    }
  }
  return { wishes: wishes.toSorted((a, b) => a.local.localeCompare(b.local, 'en')), refusals };
}

async function findSightings({ graph }: Catalog, documents: Inspected[]): Promise<Map<string, Sighting[]>> {
  const sightings = new Map<string, Sighting[]>();
  for (const document of documents) {
    const { file, plan } = document;
    for (const [name, { supply, imported }] of [...plan.kits, ...plan.supplied]) {
      append(sightings, name, { file, meaning: meaningOf({ route: supply.route, imported }) });
    }
    for (const hand of handImports(document)) {
      if (hand.isExported || hand.uses.length === 0 || isReserved(hand.local) || isCalledByMdx(hand.local)) {
        continue;
      }
      const traced = await traceHandImport(graph, file, hand);
      if (traced) {
        append(sightings, hand.local, {
          file,
          meaning: meaningOf(traced),
          hand: { ...hand, id: traced.imported.listed },
        });
      }
    }
  }
  return sightings;
}

/** An image, a value that one page uses, or a component that lies beside its one page is that page's business. */
function isShared({ site }: Catalog, group: Sighting[], id: string): boolean {
  const isTag = group.some(({ hand }) => !hand || hand.uses.some((use) => use.isTag));
  if (!isTag) return group.length > 1 && (isScript(id) || !isAbsolute(id));
  return (
    group.length > 1 ||
    isInstalled(site.root, id) ||
    !isAbsolute(id) ||
    !isInside(posix.dirname(group[0]!.file), id)
  );
}

/** The widest folder that has all the documents with one meaning of a name, and none with another. */
function folderOf({ site }: Catalog, group: Sighting[], all: Sighting[]): string | undefined {
  const others = all.filter((sighting) => !group.includes(sighting));
  const folder = foldersAbove(group[0]!.file).findLast(
    (above) =>
      group.every(({ file }) => isInside(above, file)) && !others.some(({ file }) => isInside(above, file)),
  );
  return folder && isInside(site.root, folder) ? relativePath(site.root, folder) : undefined;
}

function spell(
  { site: { root } }: Catalog,
  { id, specifier }: HandImport & { id: string },
): Pick<ProposedImport, 'specifier' | 'ownFile'> {
  const isOwn = isOwnFile(root, id);
  if (!isOwn && !isRelative(specifier)) return { specifier, ownFile: undefined };
  const path = relativeSpecifier(`${root}/astro.config.mjs`, id);
  return { specifier: path.replace(/\/index\.[jt]s$/, ''), ownFile: isOwn ? id : undefined };
}
