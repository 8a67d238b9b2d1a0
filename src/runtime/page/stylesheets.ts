/** As `renderUniqueStylesheet` takes it. */
export type Stylesheet =
  { type: 'inline'; content: string; viteDevId?: string } | { type: 'external'; src: string };

/** A short text that tells one stylesheet from another, both while the site is bundled and when it runs. */
export function sheetKey(sheet: Stylesheet): string {
  if (sheet.type === 'external') return sheet.src.replace(/^.*\/|\?.*$/g, '');
  // Vite ends a stylesheet with a comment of its own until the bundle is written.
  const content = sheet.content.replace(/\/\*\$vite\$:\d+\*\//, '').trim();
  let hash = 0;
  for (let index = 0; index < content.length; index++) {
    hash = (Math.imul(hash, 31) + content.charCodeAt(index)) | 0;
  }
  return `${content.length}:${hash}`;
}

/** Puts stylesheets into the order of these keys. One with no key there comes last. */
export function sortSheets(sheets: Stylesheet[], keys: string[] | undefined): Stylesheet[] {
  if (!keys) return sheets;
  const ranks = new Map(sheets.map((sheet) => [sheet, keys.indexOf(sheetKey(sheet)) >>> 0]));
  return sheets.toSorted((a, b) => ranks.get(a)! - ranks.get(b)!);
}

const givenSheets = new WeakMap<object, Set<string>>();

/** The stylesheets that a page has not been given yet. Two components may import the same one. */
export function newSheets(page: object, sheets: Stylesheet[]): Stylesheet[] {
  const given = givenSheets.get(page) ?? new Set<string>();
  givenSheets.set(page, given);
  return sheets.filter((sheet) => {
    const key = sheet.type === 'inline' ? sheet.content : sheet.src;
    return !given.has(key) && given.add(key);
  });
}

/** The keys for `sortSheets`, by module. The dev server leaves the placeholder, as its order is right already. */
export function readSheetOrder(json: string): Record<string, string[]> {
  return json.startsWith('{') ? (JSON.parse(json) as Record<string, string[]>) : {};
}
