import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Site } from '../session/session.ts';
import { findDocuments } from '../session/find-documents.ts';
import { displayPath, isFolder, isInside, stat, toPosix } from '../shared/paths.ts';
import { UsageError } from './parse-arguments.ts';
import { count, tell } from './terminal.ts';

/** The real paths of the documents that the arguments name, or of those in the source folder. */
export async function selectDocuments({ root, srcDir }: Site, paths: string[]): Promise<string[]> {
  const files =
    paths.length > 0
      ? await Promise.all(paths.map((path) => expand(root, path)))
      : await byDefault(root, srcDir);
  return [...new Set(files.flat().map((file) => toPosix(realpathSync(file))))];
}

async function expand(root: string, argument: string): Promise<string[]> {
  const path = [resolve(argument), resolve(root, argument)].find(stat);
  if (path === undefined) throw new UsageError(`There is no file or folder '${argument}'.`);
  if (isFolder(path)) return findDocuments(toPosix(path));
  if (!path.endsWith('.mdx')) throw new UsageError(`'${argument}' is not an .mdx file.`);
  return [path];
}

/** MDX elsewhere in the project may belong to another tool, such as Storybook, which still needs its imports. */
async function byDefault(root: string, srcDir: string): Promise<string[]> {
  const others = (await findDocuments(root)).filter((file) => !isInside(srcDir, file));
  if (others[0]) {
    const left = `${count(others.length, '.mdx file')} outside ${displayPath(root, srcDir)}`;
    tell(`Left out ${left}, such as ${displayPath(root, others[0])}. Pass paths to include them.`);
  }
  return findDocuments(srcDir);
}
