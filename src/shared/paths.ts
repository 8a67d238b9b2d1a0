import { readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { posix, win32 } from 'node:path';
import { DRIVE, toPosix } from './url-paths.ts';

// Paths are kept as Vite keeps them on every system: absolute, with forward slashes. A path from outside gets that
// form here, by `toPosix`, `pathOfUrl`, `resolvePath` or, if it is a pattern in the options, `withForwardSlashes`.

export { pathOfUrl, toPosix } from './url-paths.ts';

/** Use this and not `posix.resolve`, which takes `C:/site` for a relative path. */
export function resolvePath(folder: string, path: string): string {
  const own = withForwardSlashes(path);
  return isAbsolute(own) ? own : posix.join(folder, own);
}

/** Takes the backslashes that `path.join` writes on Windows for separators. In `./a\[b\]/*` they are escapes. */
export function withForwardSlashes(path: string): string {
  const separators = /\\(?![[\](){}!])/g;
  const isWindowsStyle =
    /^!?(?:\.\.?|[a-z]:)\\/i.test(path) ||
    (!path.includes('/') && (process.platform === 'win32' || path.search(separators) !== -1));
  return path.replace(isWindowsStyle ? /\\/g : separators, '/');
}

export function isAbsolute(path: string): boolean {
  return path.startsWith('/') || DRIVE.test(path);
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

/** The way from a folder to a path. Across Windows drives there is none, and the path stays absolute. */
export function relativePath(folder: string, path: string): string {
  if (path.startsWith(`${folder}/`)) return path.slice(folder.length + 1);
  return DRIVE.test(folder)
    ? win32.relative(folder, path).replaceAll('\\', '/')
    : posix.relative(folder, path);
}

export function relativeSpecifier(importer: string, file: string): string {
  const path = relativePath(posix.dirname(importer), file);
  return isRelative(path) || isAbsolute(path) ? path : `./${path}`;
}

export function isInside(folder: string, path: string): boolean {
  const way = relativePath(folder, path);
  return !isRelative(way) && !isAbsolute(way);
}

/** Whether a file belongs to an installed package. The site itself may lie below a `node_modules`. */
export function isInstalled(root: string, file: string): boolean {
  return isAbsolute(file) && `/${relativePath(root, file)}`.includes('/node_modules/');
}

/** Whether a module is one of the site's own files: in its root, and in no installed package. */
export function isOwnFile(root: string, id: string): boolean {
  return isAbsolute(id) && isInside(root, id) && !isInstalled(root, id);
}

/** A file or module id as messages show it. */
export function displayPath(root: string, id: string): string {
  return isAbsolute(id) ? relativePath(root, id) : id.replace('\0', '');
}

/** The folders that hold a path, nearest first. */
export function foldersAbove(path: string): string[] {
  const parts = path.split('/');
  return parts.slice(1).map((_, index) => parts.slice(0, -1 - index).join('/') || '/');
}

export function withoutQuery(id: string): string {
  return id.replace(/\?.*$/, '');
}

export function isStylesheet(path: string): boolean {
  return /\.(?:p?css|s[ac]ss|less|styl)$/.test(path);
}

export function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // A file in the middle of the path, a link loop or a virtual id: nothing is there.
    return undefined;
  }
}

// As in Vite. The native one is faster, but on Windows it turns a mapped drive into a network path.
const followLinks = process.platform === 'win32' ? realpathSync : realpathSync.native;

/** A path with its links followed, or as it is if nothing is there. */
export function realPath(path: string): string {
  return toPosix(stat(path) ? followLinks(path) : path);
}

export function isFile(path: string): boolean {
  return stat(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return stat(path)?.isDirectory() ?? false;
}

/** A file's text, with no byte-order mark. */
export function readText(file: string): string {
  return readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
}

/** The same for a file that may have gone, or be out of reach, without that being ours to report. */
export function readTextOrNothing(file: string): string {
  try {
    return readText(file);
  } catch {
    return '';
  }
}
