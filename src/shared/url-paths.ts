// These use nothing of Node's, as `<Markdown>` takes them to any server.

export const DRIVE = /^[a-z]:[\\/]/i;

/** Only a path of Windows has its backslashes turned. Elsewhere one may be part of a name. */
export function toPosix(path: string): string {
  return DRIVE.test(path) || path.startsWith('\\\\') ? path.replaceAll('\\', '/') : path;
}

export function pathOfUrl({ host, pathname }: URL): string {
  const path = decodeURIComponent(pathname).replace(/^\/(?=[a-z]:\/)/i, '');
  return (host ? `//${host}${path}` : path).replace(/(?<=[^:])\/$/, '');
}

/** Markdown's authors are used to writing a space as `%20`. */
export function withoutEscapes(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}
