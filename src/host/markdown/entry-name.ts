import type { Entry } from '../../runtime/render-entry.ts';
import { isFile, realPath, resolvePath } from '../../shared/paths.ts';

/** The real path of an entry's `.md` file. An entry that has none goes by `collection:id`. */
export function entryName(root: string, { collection, id, filePath }: Entry): string {
  const file = filePath?.endsWith('.md') ? resolvePath(root, filePath) : undefined;
  return file && isFile(file) ? realPath(file) : `${collection}:${id}`;
}
