import type { Catalog } from '../../catalog/catalog.ts';
import type { Entry } from '../../runtime/render-entry.ts';
import { isFile, resolvePath } from '../../shared/paths.ts';

/** The real path of an entry's `.md` file. An entry that has none goes by `collection:id`. */
export function entryName({ site, files }: Catalog, { collection, id, filePath }: Entry): string {
  const file = filePath?.endsWith('.md') ? resolvePath(site.root, filePath) : undefined;
  return file && isFile(file) ? files.realPathOf(file) : `${collection}:${id}`;
}
