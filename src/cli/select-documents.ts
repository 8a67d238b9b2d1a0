import { resolve } from 'node:path';
import { Catalog } from '../catalog/catalog.ts';
import { displayPath, isFolder, realPath, stat, toPosix } from '../shared/paths.ts';
import { walkFolder } from '../shared/walk-folder.ts';
import { UsageError } from './parse-arguments.ts';
import { count, tell } from './terminal.ts';

/** The documents that the arguments name, or else all in the source folder. `entries` have no file. */
export function selectDocuments(catalog: Catalog, paths: string[], entries: string[]): string[] {
  const named = paths.flatMap((path) => (entries.includes(path) ? [path] : expand(catalog, path)));
  const files = paths.length > 0 ? named : [...byDefault(catalog), ...entries];
  return [...new Set(files.map(realPath))];
}

function expand(catalog: Catalog, argument: string): string[] {
  const path = [resolve(argument), resolve(catalog.site.root, argument)].find(stat);
  if (path === undefined) throw new UsageError(`There is no file or folder '${argument}'.`);
  if (isFolder(path)) {
    return walkFolder(toPosix(path)).files.filter((file) => catalog.isDocument(file));
  }
  if (!catalog.isDocument(toPosix(path))) {
    const why = catalog.config.markdown ? '`markdown.files` leaves it out' : 'the option `markdown` is off';
    throw new UsageError(`'${argument}' is not an .mdx file${path.endsWith('.md') ? `, and ${why}` : ''}.`);
  }
  return [path];
}

/** MDX elsewhere in the project may belong to another tool, such as Storybook, which still needs its imports. */
function byDefault(catalog: Catalog): string[] {
  const { root, srcDir } = catalog.site;
  const own = new Set((isFolder(srcDir) ? expand(catalog, srcDir) : []).map(realPath));
  const others = catalog.findDocuments().filter((file) => file.endsWith('.mdx') && !own.has(realPath(file)));
  if (others[0]) {
    const left = `${count(others.length, '.mdx file')} outside ${displayPath(root, srcDir)}`;
    tell(`Left out ${left}, such as ${displayPath(root, others[0])}. Pass paths to include them.`);
  }
  return [...own];
}
