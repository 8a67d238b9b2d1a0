import { AstroError } from 'astro/errors';
import { append, remember } from '../../shared/maps.ts';
import type { ErrorFields } from '../../shared/to-astro-error.ts';
import type { ComponentTable } from './component-table.ts';
import type { LazyModule } from './load-module.ts';

export interface EntryName {
  collection?: string;
  id?: string;
  /** From the root. */
  filePath?: string;
}

/** What the second stage has worked out for one entry. */
export interface EntryTable extends EntryName {
  table: ComponentTable;
  /** The entry has an error, which fails the pages that render it. */
  error?: ErrorFields;
}

export interface EntryComponents extends Pick<EntryTable, 'table' | 'error'> {
  modules: readonly LazyModule[];
}

/** One entry's `filePath`, its `collection:id`, and its `EntryTable` as JSON, which stays text until it is rendered. */
type TableRow = [filePath: string, name: string, json: string];

export function toRow({ collection, id, filePath = '', table, error }: EntryTable): TableRow {
  return [filePath, `${collection}:${id}`, JSON.stringify({ table, error })];
}

/** Gives a function that finds the table of an entry. */
export function indexTables(
  rows: TableRow[],
  modules: LazyModule[],
  collections: string[],
): (entry: EntryName, hasMarkers?: boolean) => EntryComponents | undefined {
  const byName = new Map<string, TableRow>();
  const byFile = new Map<string, TableRow[]>();
  for (const row of rows) {
    byName.set(row[1], row);
    append(byFile, row[0], row);
  }
  const joined = new Map<string, EntryComponents | undefined>();
  const parse = ([, , json]: TableRow): EntryTable => JSON.parse(json) as EntryTable;
  return ({ collection, id, filePath = '' }, hasMarkers) => {
    if (hasMarkers && collection && !collections.includes(collection) && !byFile.has(filePath)) {
      throw toError({
        message: `The entry ${collection}:${id} has components, but its loader ran out of the sight of astro-mdx-auto-import.`,
        hint: 'Export the collection from src/content.config.ts, and let the build sync its content.',
      });
    }
    const own = byName.get(`${collection}:${id}`);
    if (own?.[0] === filePath) return { ...parse(own), modules };
    // A site may render an entry under another id, as Starlight does with `index`.
    return remember(joined, filePath, () => {
      const [first, ...others] = (byFile.get(filePath) ?? []).map(parse);
      return first && { ...others.reduce(joinTables, first), modules };
    });
  };
}

function joinTables({ table: a }: EntryTable, { table: b }: EntryTable): EntryTable {
  return {
    table: {
      hasNoFile: a.hasNoFile ?? b.hasNoFile,
      allowances: (a.allowances ?? b.allowances) && { ...a.allowances, ...b.allowances },
      components: { ...a.components, ...b.components },
      elements: { ...a.elements, ...b.elements },
      pictures: { ...a.pictures, ...b.pictures },
      listsPartials: a.listsPartials ?? b.listsPartials,
      partials: { ...a.partials, ...b.partials },
      order: [...new Set([...a.order, ...b.order])],
    },
  };
}

export function toError({ message, hint, loc }: ErrorFields): Error {
  return Object.assign(new AstroError(message, hint), { loc });
}
