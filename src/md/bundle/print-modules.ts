import { posix } from 'node:path';
import { printData, printRenderNote, RUNTIME } from '../../astro/runtime-files.ts';
import { generateModule, type GeneratedModule } from '../../modules/generated-module.ts';
import { printImport } from '../../modules/print-imports.ts';
import type { ComponentTable } from '../../runtime/page/component-table.ts';
import { packTables, type EntryTable } from '../../runtime/page/entry-tables.ts';
import { quote } from '../../shared/identifiers.ts';
import { NAME } from '../../shared/names.ts';
import { isRelative, relativePath } from '../../shared/paths.ts';
import { TableModules } from './table-modules.ts';

// The code of the modules that bring components to `.md` documents.

/** What a site gets when it imports `astro:content`. */
export const CONTENT_MODULE = `${NAME}:content`;
/** In a build: the tables of all entries. */
export const TABLES_MODULE = `${NAME}:tables`;
/** In the dev server: the start of the id of one entry's table. The rest says what the entry needs. */
export const ENTRY_MODULE = `/@${NAME}/entry/`;

/** Stands for the order of each component's stylesheets, until the bundle is made. */
export const STYLESHEET_ORDER = '@@auto-import-stylesheet-order@@';

interface ContentModuleOptions {
  servesLoaders: boolean;
  /** In the dev server: what `printSeed` gives. */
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
    ${printRenderNote('entry')};
    const id = ${quote(ENTRY_MODULE)} + entryRequest(entry, html) + '.js';
    return (await import(/* @vite-ignore */ id)).default(entry);
  }`;
  const findInBuild = `async (entry, html) => {
    tables ??= await import(${quote(TABLES_MODULE)});
    return tables.default(entry, hasMarkers(html));
  }`;
  const getters = ['getCollection', 'getEntry', 'getEntries', 'getEntryBySlug'].map(
    (name) =>
      `export const ${name} = async (...args) => withOurRender(await content.${name}(...args), render);`,
  );
  // Astro 5 and 6 tell by the comment that this module's importers may add styles to the head.
  return `// astro-head-inject
import * as content from 'astro:content';
import { createRender, entryRequest, hasMarkers, withOurRender } from ${quote(RUNTIME)};
${devSeed ?? ''}
export * from 'astro:content';
let tables;
export const render = /* @__PURE__ */ createRender({
  render: content.render,
  servesLoaders: ${servesLoaders},
  isDev: ${devSeed !== undefined},
  findComponents: ${devSeed ? findInDev : findInBuild},
});
${hasLegacyEntries ? getters.join('\n') : ''}`;
}

/**
 * The import of an empty `?astroPropagatedAssets` module. In dev, Astro lets a component add styles to the head only if
 * it imports such a module, and our real ones are not loaded until the page is being rendered.
 */
export function printSeed(importer: string, generated: { add(modules: GeneratedModule[]): void }): string {
  const seed = generateModule(posix.dirname(importer), 'seed', 'js', 'export default null;');
  generated.add([seed]);
  return `import ${quote(`${seed.id}?astroPropagatedAssets`)};`;
}

/** `collections` are those whose entries we have seen. */
export function printTables(
  tables: EntryTable[],
  modules: TableModules,
  collections: string[],
  incrementalRoot?: string,
): string {
  return `import { indexTables, readSheetOrder } from ${quote(RUNTIME)};
export default indexTables(${printData(packTables(tables))}, ${printLazyModules(modules, incrementalRoot)}, ${printData(collections)});`;
}

/**
 * A list of `LazyModule`. It needs `readSheetOrder`. `incrementalRoot` is the site's root, if Astro's incremental
 * build is on.
 */
export function printLazyModules(modules: TableModules, incrementalRoot?: string): string {
  const loaders = modules.list.map(({ id, generated }) => {
    const isPicture = generated.length === 0;
    if (isPicture) return `{ load: () => import(${quote(id)}) }`;
    const path = incrementalRoot ? `, path: ${quote(relativePath(incrementalRoot, id))}` : '';
    return `{ load: () => import(${quote(`${id}?astroPropagatedAssets`)}), isPropagated: true, sheetOrder: order[${quote(posix.basename(id))}]${path} }`;
  });
  return `((order) => [${loaders.join(',\n')}])(readSheetOrder(${quote(STYLESHEET_ORDER)}))`;
}

/**
 * The code to put before and after a `.md` module's own, and a function that gives the code which renders its marked
 * HTML.
 */
export function printModuleTable(
  table: ComponentTable,
  { list, importer }: TableModules,
  { isInRoot, isPartial }: Record<'isInRoot' | 'isPartial', boolean>,
): { head: string; tail: string; render: (html: string) => string } {
  const values = list.map((_, index) => (table.order.includes(index) ? `__module${index}` : 'undefined'));
  // Astro orders a page's styles by the way to them, so a component is imported as its MDX twin would import it.
  // From outside the root, a package's name may not resolve.
  const imports = table.order.map((index) => {
    const { id, imported } = list[index]!;
    if (!imported || !isInRoot) return printImport({ name: 'default', specifier: id }, `__module${index}`);
    const { name, specifier } = imported;
    return printImport(
      { name, specifier: isRelative(specifier) ? posix.join(importer, '..', specifier) : specifier },
      `__module${index}`,
    );
  });
  const head = [
    `import { renderModule as __renderModule } from ${quote(RUNTIME)};`,
    ...imports,
    `const __table = ${printData(table)};`,
  ];
  return {
    head: head.join('\n'),
    // Astro then starts the components before it writes the head, to which they may add.
    tail: `Content.propagation = 'self';`,
    render: (html) =>
      `__renderModule(result, ${html}, { table: __table, values: [${values.join(', ')}], props: _props, slots, frontmatter, getHeadings, isPartial: ${isPartial} })`,
  };
}
