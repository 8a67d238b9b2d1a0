import type { LoaderContext } from 'astro/loaders';
import type { CurrentCatalog } from '../../plan/plan-document.ts';
import type { ComponentTable } from '../../runtime/page/component-table.ts';
import type { EntryName, EntryTable } from '../../runtime/page/entry-tables.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { isAbsolute } from '../../shared/paths.ts';
import { errorFields } from '../../shared/to-astro-error.ts';
import type { Journal } from '../loaders/journal.ts';
import { entryName, originOf } from '../origins.ts';
import { planMarkdown, type PlannedMarkdown, type RenderedDocument } from './plan-markdown.ts';
import { TableModules } from './table-modules.ts';

/** An entry as the content store has it, or as a page of the dev server asks for it. */
export interface RenderedEntry extends EntryName, Pick<RenderedDocument, 'content'> {
  /** It was rendered with frontmatter, and that names no `layout`. So its file need not be read. */
  hasNoLayout?: boolean;
}

/** As when it was rendered, an entry has the scope of its file as that is written. */
export function planEntry(
  site: CurrentCatalog,
  journal: Journal,
  entry: RenderedEntry,
  modules: TableModules,
): Promise<PlannedMarkdown> {
  const file = entryName(site.catalog, entry);
  const needsText =
    isAbsolute(file) && (!entry.hasNoLayout || site.catalog.config.lists.some(({ when }) => when));
  const frontmatter = needsText ? originOf(site.catalog, file).frontmatter : {};
  return planMarkdown(site, { file, frontmatter, content: entry.content, journal }, modules);
}

/** What the pages of an entry need, if anything. With an error, those pages fail and no others do. */
export function toEntryTable(
  root: string,
  { collection, id, filePath }: EntryName,
  table: ComponentTable,
  [first, ...others]: Diagnostic[],
): EntryTable | undefined {
  if (!first && table.order.length + Object.keys(table.components).length === 0) return undefined;
  return { collection, id, filePath, table, error: first && errorFields(root, [first, ...others]) };
}

export type StoredEntry = ReturnType<LoaderContext['store']['values']>[number];

/** What we need of the entries that are served from their stored HTML. */
export function renderedEntries(collection: string, entries: StoredEntry[]): RenderedEntry[] {
  return entries.flatMap(({ id, filePath, rendered, deferredRender }) => {
    if (typeof rendered?.html !== 'string' || deferredRender) return [];
    const keys = Object.keys(rendered.metadata?.frontmatter ?? {});
    const hasNoLayout = keys.length > 0 && !keys.includes('layout');
    return [{ collection, id, filePath, content: rendered.html, hasNoLayout }];
  });
}
