import { astro, type Page } from './astro-runtime.ts';
import type { EntryComponents } from './entry-tables.ts';
import { loadModule, loadModuleOnce } from './load-module.ts';
import { allParts, type Child } from './parts.ts';
import { modulesOf } from './render-parts.ts';
import { newSheets } from './stylesheets.ts';

interface LoadOptions {
  isDev: boolean;
  /** Is told the path of each module, if Astro's incremental build is to know of it. */
  record?: (path: string) => Promise<unknown>;
}

/** Loads the modules that some parsed HTML needs, and no others. `head` has the styles that the page still lacks. */
export async function loadParts(
  page: Page,
  parsed: Child[],
  { table, modules }: EntryComponents,
  { isDev, record }: LoadOptions,
): Promise<{ head: string; values: unknown[] }> {
  const used = new Set(allParts(parsed).flatMap((part) => modulesOf(part, table)));
  const values: unknown[] = [];
  let head = '';
  for (const index of table.order.filter((other) => used.has(other))) {
    const module = modules[index]!;
    if (module.path) await record?.(module.path);
    const { value, sheets } = await (isDev ? loadModule : loadModuleOnce)(module);
    values[index] = value;
    for (const sheet of newSheets(page, sheets)) head += astro.renderUniqueStylesheet(page, sheet);
  }
  return { head, values };
}
