import { quote } from '../shared/identifiers.ts';
import { RENDER_NOTE } from '../shared/names.ts';
import { distFile } from '../shared/package.ts';

// The built files of this package that are bundled into a site.

export const RUNTIME = distFile('runtime');

/** Code that tells the dev toolbar of a render. `what` is code for a file's path or for an entry. */
export function printRenderNote(what: string): string {
  return `void globalThis[Symbol.for(${quote(RENDER_NOTE)})]?.(${what})`;
}

/** Data is quicker to bundle and to load as JSON, and `__proto__` is an ordinary key there. */
export function printData(data: unknown): string {
  return `JSON.parse(${quote(JSON.stringify(data))})`;
}
