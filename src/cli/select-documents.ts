import { resolve } from 'node:path';
import type { Session } from '../plan/session.ts';
import { displayPath, isFolder, stat, realPath, toPosix } from '../shared/paths.ts';
import { walkFolder } from '../shared/walk-folder.ts';
import { UsageError } from './parse-arguments.ts';
import { count, tell } from './terminal.ts';

/** The documents that the arguments name, or else all in the source folder. `entries` have no file. */
export function selectDocuments(session: Session, paths: string[], entries: string[]): string[] {
  const named = paths.flatMap((path) => (entries.includes(path) ? [path] : expand(session, path)));
  const files = paths.length > 0 ? named : [...byDefault(session), ...entries];
  return [...new Set(files.map(realPath))];
}

function expand(session: Session, argument: string): string[] {
  const path = [resolve(argument), resolve(session.site.root, argument)].find(stat);
  if (path === undefined) throw new UsageError(`There is no file or folder '${argument}'.`);
  if (isFolder(path)) {
    return walkFolder(toPosix(path)).files.filter((file) => session.catalog.isDocument(file));
  }
  if (!session.catalog.isDocument(toPosix(path))) {
    const why = session.config.markdown ? '`markdown.files` leaves it out' : 'the option `markdown` is off';
    throw new UsageError(`'${argument}' is not an .mdx file${path.endsWith('.md') ? `, and ${why}` : ''}.`);
  }
  return [path];
}

/** MDX elsewhere in the project may belong to another tool, such as Storybook, which still needs its imports. */
function byDefault(session: Session): string[] {
  const { root, srcDir } = session.site;
  const own = new Set((isFolder(srcDir) ? expand(session, srcDir) : []).map(realPath));
  const others = session.catalog
    .findDocuments()
    .filter((file) => file.endsWith('.mdx') && !own.has(realPath(file)));
  if (others[0]) {
    const left = `${count(others.length, '.mdx file')} outside ${displayPath(root, srcDir)}`;
    tell(`Left out ${left}, such as ${displayPath(root, others[0])}. Pass paths to include them.`);
  }
  return [...own];
}
