import { overridesElements } from '../../catalog/catalog.ts';
import { emitTable, TableModules } from '../../markdown/emit-table.ts';
import { planMarkdown } from '../../markdown/plan-markdown.ts';
import { changedHabit } from '../../pipeline/pipeline-faults.ts';
import { scopeOrEmpty } from '../../pipeline/plan/plan-imports.ts';
import { report } from '../../pipeline/report.ts';
import type { Session } from '../../pipeline/session.ts';
import type { EntryRequest } from '../../runtime/index.ts';
import { hasMarkers } from '../../runtime/markers.ts';
import { componentKey, readNeeds, type Needs } from '../../runtime/needs.ts';
import type { EntryComponents } from '../../runtime/render-entry.ts';
import { groupBy } from '../../shared/maps.ts';
import { isAbsolute } from '../../shared/paths.ts';
import { fingerprintOf, type CompiledDocuments } from '../dev/compiled-documents.ts';
import type { GeneratedModules } from '../generated-modules.ts';
import type { StoredEntry } from '../habits/content-store.ts';
import { errorFields } from '../to-astro-error.ts';
import type { Journal } from './journal.ts';
import { entryDocument, planEntry, type PlannedEntry } from './plan-entry.ts';
import { printData, printTables } from './print-modules.ts';

type Table = Omit<EntryComponents, 'modules'>;

/** What the parts of the Markdown host share. */
export interface MarkdownParts {
  session: Session;
  generated: GeneratedModules;
  /** Only in the dev server. */
  compiled: CompiledDocuments | undefined;
}

/** Where the generated modules seem to lie, and a file there that stands for them as an importer. */
export function createTableModules({ site }: Session): { modules: TableModules; importer: string } {
  const folder = `${site.root}/.astro/components`;
  return { modules: new TableModules(folder), importer: `${folder}/index.js` };
}

/** The module with the tables of all entries, for a build. It has one module for each component and none for an entry. */
export async function printAllTables(
  { session, generated }: MarkdownParts,
  journal: Journal,
  entries: StoredEntry[],
  isIncremental: boolean,
): Promise<string> {
  if (entries.length === 0) {
    // If an entry with components is rendered all the same, the store is not where we looked.
    const error = errorFields(session.site.root, [changedHabit('content store', 'stores its collections')]);
    return `export default (filePath, isMarked) => (filePath && isMarked ? ${printData({ error })} : undefined);`;
  }
  const { modules, importer } = createTableModules(session);
  const tables = new Map<string, Table>();
  // The entries that a loader makes of one file share a table, and so do all that have no file.
  for (const [filePath, group] of groupBy(entries, (entry) => entry.filePath ?? '')) {
    const planned: PlannedEntry[] = [];
    for (const entry of group) {
      const head = entryDocument(session, entry);
      const withElements = overridesElements(await scopeOrEmpty(session.catalog, head));
      const mayHavePictures = session.config.images && isAbsolute(head.file);
      if (!withElements && !mayHavePictures && !hasMarkers(entry.html)) continue;
      planned.push(await planEntry(session, journal, head, readNeeds(entry.html, withElements), importer));
    }
    const table = await emitEntries(session, planned, modules, importer);
    if (table) tables.set(filePath, table);
  }
  generated.add(modules.list.flatMap((module) => module.generated));
  return printTables(tables, modules, isIncremental ? session.site.root : undefined);
}

/** The module with one entry's table, for the dev server. It needs no store, so it cannot lag behind a save. */
export async function printOneTable(
  { session, generated, compiled }: MarkdownParts,
  journal: Journal,
  id: string,
  request: EntryRequest,
): Promise<string> {
  const { modules, importer } = createTableModules(session);
  const plan = (): Promise<PlannedEntry> =>
    planEntry(session, journal, entryDocument(session, request), request.needs, importer);
  const planned = await plan();
  const { document } = planned;
  compiled?.add({ id, fingerprint: fingerprintOf(document) }, async () =>
    fingerprintOf((await plan()).document),
  );
  const table = await emitEntries(session, [planned], modules, importer);
  generated.add(modules.list.flatMap((module) => module.generated));
  return printTables(new Map(table && [['', table]]), modules);
}

/** Reports on each entry, and gives one table for them all. Gives nothing if they need none. */
async function emitEntries(
  session: Session,
  planned: PlannedEntry[],
  modules: TableModules,
  importer: string,
): Promise<Table | undefined> {
  const [first, second] = planned;
  if (!first) return undefined;
  const [fault, ...others] = planned.flatMap(({ document }) => report(session, document));
  const needs = second ? joinNeeds(planned.map((entry) => entry.needs)) : first.needs;
  const document = second ? await planMarkdown(session, first.document, needs, importer) : first.document;
  const table = emitTable(document, needs.components, session.config.provided, modules);
  if (fault) return { table, error: errorFields(session.site.root, [fault, ...others]) };
  return table.order.length + Object.keys(table.components).length > 0 ? { table } : undefined;
}

function joinNeeds(all: Needs[]): Needs {
  return {
    components: [
      ...new Map(
        all.flatMap(({ components }) => components).map((item) => [componentKey(item), item]),
      ).values(),
    ],
    elements: [...new Set(all.flatMap(({ elements }) => elements))],
    pictures: all.flatMap(({ pictures }) => pictures),
    notes: [],
  };
}
