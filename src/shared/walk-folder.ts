import { readdirSync, type Dirent } from 'node:fs';
import { isInside, stat, realPath } from './paths.ts';

export interface FolderListing {
  /** Sorted, and by the path where the folder has them, which may lead through a link. */
  files: string[];
  links: { path: string; real: string }[];
}

/** All that lies in a folder. Hidden entries and installed packages are left out, and `enters` can leave out folders. */
export function walkFolder(start: string, enters: (folder: string) => boolean = () => true): FolderListing {
  const walk: FolderListing = { files: [], links: [] };
  const visit = (folder: string, above: string[]): void => {
    if (folder !== start && !enters(folder)) return;
    for (const entry of entriesOf(folder)) {
      const path = `${folder}/${entry.name}`;
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (entry.isFile()) walk.files.push(path);
      else if (entry.isDirectory()) visit(path, above);
      else if (entry.isSymbolicLink() && stat(path)) {
        const real = realPath(path);
        // A link to a folder that we came through would never end.
        const here = realPath(folder);
        if ([here, ...above].some((passed) => isInside(real, passed))) continue;
        walk.links.push({ path, real });
        if (stat(path)?.isDirectory()) visit(path, [here, ...above]);
        else walk.files.push(path);
      }
    }
  };
  visit(start, []);
  walk.files.sort();
  return walk;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // It is gone, or not ours to read.
    return [];
  }
}
