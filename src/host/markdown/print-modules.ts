import type { TableModules } from '../../markdown/emit-table.ts';
import { changedHabit } from '../../pipeline/pipeline-faults.ts';
import type { EntryComponents } from '../../runtime/render-entry.ts';
import { quote } from '../../shared/identifiers.ts';
import { NAME, RENDER_NOTE, thisCopy } from '../../shared/package.ts';
import { relativePath, toPosix } from '../../shared/paths.ts';
import { errorFields } from '../to-astro-error.ts';

// The code of the modules that bring components to `.md` documents.

export const RUNTIME = `${toPosix(thisCopy().folder)}/dist/runtime.js`;

/** What a site gets when it imports `astro:content`. */
export const CONTENT_MODULE = `${NAME}:content`;
/** In a build: the tables of all entries. */
export const TABLES_MODULE = `${NAME}:tables`;
/** In the dev server: the start of the id of one entry's table. The rest says what the entry needs. */
export const ENTRY_MODULE = `/@${NAME}/entry/`;

/** Data is quicker to bundle and to load as JSON, and `__proto__` is an ordinary key there. */
export function printData(data: unknown): string {
  return `JSON.parse(${quote(JSON.stringify(data))})`;
}

export interface ContentModuleOptions {
  servesLoaders: boolean;
  /** In the dev server: the id of a propagated module, which makes Astro wait for the styles of all that import us. */
  devSeed?: string;
  /** Astro 5 gives the entries of some collections a `render` method. */
  hasLegacyEntries: boolean;
}

export function printContentModule({
  servesLoaders,
  devSeed,
  hasLegacyEntries,
}: ContentModuleOptions): string {
  const findInDev = `async (entry, html) => {
    globalThis[Symbol.for(${quote(RENDER_NOTE)})]?.(entry);
    const id = ${quote(ENTRY_MODULE)} + entryRequest(entry, html) + '.js';
    return (await import(/* @vite-ignore */ id)).default('');
  }`;
  const findInBuild = `async (entry, html) => {
    tables ??= await import(${quote(TABLES_MODULE)});
    return tables.default(entry.filePath ?? '', hasMarkers(html));
  }`;
  const habitError = errorFields('', [changedHabit('propagated assets', 'collects the styles of an entry')]);
  const getters = ['getCollection', 'getEntry', 'getEntries', 'getEntryBySlug'].map(
    (name) =>
      `export const ${name} = async (...args) => withOurRender(await content.${name}(...args), render);`,
  );
  // Astro 5 and 6 tell by the comment that this module's importers may add styles to the head.
  return `// astro-head-inject
import * as content from 'astro:content';
import { AstroError } from 'astro/errors';
import { createComponent, createHeadAndContent, render as renderTemplate, renderComponent, renderSlotToString, renderUniqueStylesheet, unescapeHTML } from 'astro/runtime/server/index.js';
import { createRender, entryRequest, hasMarkers, withOurRender } from ${quote(RUNTIME)};
${devSeed ? `import ${quote(`${devSeed}?astroPropagatedAssets`)};` : ''}
export * from 'astro:content';
let tables;
export const render = /* @__PURE__ */ createRender({
  astro: { createComponent, createHeadAndContent, render: renderTemplate, renderComponent, renderSlotToString, renderUniqueStylesheet, unescapeHTML },
  AstroError,
  render: content.render,
  servesLoaders: ${servesLoaders},
  isDev: ${devSeed !== undefined},
  habitError: ${JSON.stringify(habitError)},
  findComponents: ${devSeed ? findInDev : findInBuild},
});
${hasLegacyEntries ? getters.join('\n') : ''}`;
}

/** `incrementalRoot` is the site's root, if Astro's incremental build is on. */
export function printTables(
  byFilePath: Map<string, Omit<EntryComponents, 'modules'>>,
  modules: TableModules,
  incrementalRoot?: string,
): string {
  const loaders = modules.list.map(({ id, generated }) => {
    const isPicture = generated.length === 0;
    if (isPicture) return `{ load: () => import(${quote(id)}) }`;
    const path = incrementalRoot ? `, path: ${quote(relativePath(incrementalRoot, id))}` : '';
    return `{ load: () => import(${quote(`${id}?astroPropagatedAssets`)}), isPropagated: true${path} }`;
  });
  // Each table stays text until its entry is rendered.
  const tables = [...byFilePath].map(([filePath, table]) => [filePath, JSON.stringify(table)]);
  return `const modules = [${loaders.join(',\n')}];
const tables = new Map(${printData(tables)});
export default (filePath) => tables.has(filePath) ? { ...JSON.parse(tables.get(filePath)), modules } : undefined;`;
}
