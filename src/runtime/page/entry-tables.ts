import { AstroError } from 'astro/errors';
import { groupBy, remember } from '../../shared/maps.ts';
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

/** One entry's `filePath`, its `collection:id`, and the index of its table. */
type TableRow = [filePath: string, name: string, table: number];

/** Many entries have the same table. Each is JSON, which stays text until it is rendered. */
interface PackedTables {
  rows: TableRow[];
  tables: string[];
}

export function packTables(entries: EntryTable[]): PackedTables {
  const indexes = new Map<string, number>();
  const rows = entries.map(({ collection, id, filePath = '', table, error }): TableRow => {
    const index = remember(indexes, JSON.stringify({ table, error }), () => indexes.size);
    return [filePath, `${collection}:${id}`, index];
  });
  return { rows, tables: [...indexes.keys()] };
}

/** Gives a function that finds the table of an entry. */
export function indexTables(
  { rows, tables }: PackedTables,
  modules: LazyModule[],
  collections: string[],
): (entry: EntryName, hasMarkers?: boolean) => EntryComponents | undefined {
  const byName = new Map(rows.map((row) => [row[1], row]));
  const byFile = groupBy(rows, ([filePath]) => filePath);
  const joined = new Map<string, EntryComponents | undefined>();
  const parse = ([, , index]: TableRow): EntryTable => JSON.parse(tables[index]!) as EntryTable;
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

function joinTables({ table: a, error }: EntryTable, { table: b, error: next }: EntryTable): EntryTable {
  return {
    error: error ?? next,
    table: {
      hasNoFile: a.hasNoFile ?? b.hasNoFile,
      allowances: (a.allowances ?? b.allowances) && { ...a.allowances, ...b.allowances },
      components: { ...a.components, ...b.components },
      islands: (a.islands ?? b.islands) && { ...a.islands, ...b.islands },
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
