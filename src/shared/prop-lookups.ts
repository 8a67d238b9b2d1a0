// A prop may read its own document: `price={frontmatter.price}` or `headings={getHeadings()}`. In `.md` no code is
// run, so such a value travels as data, and is looked up when the page is rendered.

const KEY = 'auto-import:lookup';

/** `frontmatter` or `getHeadings()`, and the keys to read from there. */
export type LookupPath = [root: string, ...keys: string[]];

export interface DocumentData {
  frontmatter: unknown;
  headings: unknown;
}

export function toLookup(path: LookupPath): object {
  return { [KEY]: path };
}

function lookupPath(value: unknown): LookupPath | undefined {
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
  const found = keys.reduce(
    (holder, key) =>
      Object.hasOwn(Object(holder) as object, key) ? (holder as Record<string, unknown>)[key] : undefined,
    root === 'frontmatter' ? document.frontmatter : document.headings,
  );
  // MDX has its frontmatter as JSON, where a date is a string.
  return typeof found === 'object' ? JSON.parse(JSON.stringify(found)) : found;
}

/** Data as JavaScript, for MDX. */
export function printWithLookups(value: unknown): string {
  if (!hasLookup(value)) return JSON.stringify(value);
  const [root, ...keys] = lookupPath(value) ?? [];
  if (root !== undefined) {
    return (
      (root === 'frontmatter' ? root : 'getHeadings()') +
      keys.map((key) => `?.[${JSON.stringify(key)}]`).join('')
    );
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
