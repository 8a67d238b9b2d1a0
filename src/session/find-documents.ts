import { posix } from 'node:path';
import { glob } from 'tinyglobby';

/** The `.mdx` files in a folder, sorted. Hidden folders and installed packages are left out. */
export async function findDocuments(folder: string): Promise<string[]> {
  const paths = await glob('**/*.mdx', { cwd: folder, ignore: ['**/node_modules/**'] });
  return paths.toSorted().map((path) => posix.join(folder, path));
}
