import { own } from './maps.ts';

// A prop may read its own document: `price={frontmatter.price}` or `headings={getHeadings()}`. In `.md` no code is
// run, so such a value travels as data, and is looked up when the page is rendered.

const KEY = 'auto-import:lookup';

/** `frontmatter`, `props` or `getHeadings()`, and the keys to read from there. */
export type LookupPath = [root: string, ...keys: string[]];

export interface DocumentData {
  frontmatter: unknown;
  headings: unknown;
  props?: object;
}

export function toLookup(path: LookupPath): object {
  return { [KEY]: path };
}

export function lookupPath(value: unknown): LookupPath | undefined {
  const path = (value as Record<string, unknown> | null | undefined)?.[KEY];
  return Array.isArray(path) ? (path.map(String) as LookupPath) : undefined;
}

export function hasLookup(value: unknown): boolean {
  return (
    typeof value === 'object' && value !== null && (KEY in value || Object.values(value).some(hasLookup))
  );
}

/** The same data, with each look-up replaced. Only a value's own keys can be read, so none leads out of the document. */
export function resolveLookups(value: unknown, document: DocumentData): unknown {
  if (!hasLookup(value)) return value;
  const [root, ...keys] = lookupPath(value) ?? [];
  if (root === undefined) {
    const entries = Object.entries(value as object).map(
      ([key, item]) => [key, resolveLookups(item, document)] as const,
    );
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }
  if (root === 'props') return readPath(document.props, keys);
  const found = readPath(root === 'frontmatter' ? document.frontmatter : document.headings, keys);
  // MDX has its frontmatter as JSON, where a date is a string.
  return typeof found === 'object' ? JSON.parse(JSON.stringify(found)) : found;
}

/** Data as JavaScript, for MDX. */
export function printWithLookups(value: unknown): string {
  if (!hasLookup(value)) return JSON.stringify(value);
  const [root, ...keys] = lookupPath(value) ?? [];
  if (root !== undefined) {
    return root + keys.map((key) => `?.[${JSON.stringify(key)}]`).join('');
  }
  if (Array.isArray(value)) return `[${value.map(printWithLookups).join(', ')}]`;
  return `{ ${Object.entries(value as object)
    .map(([key, item]) => `[${JSON.stringify(key)}]: ${printWithLookups(item)}`)
    .join(', ')} }`;
}

/** Such keys and props hold data of our own, so no text can write one. */
export function isOurKey(key: string): boolean {
  return key.startsWith('auto-import:');
}

export function readPath(value: unknown, keys: string[]): unknown {
  return keys.reduce((holder, key) => own(Object(holder) as Record<string, unknown>, key), value);
}

/** What the look-ups in some data start from. */
export function lookupRoots(value: unknown): string[] {
  if (!hasLookup(value)) return [];
  return lookupPath(value)?.slice(0, 1) ?? Object.values(value as object).flatMap(lookupRoots);
}
