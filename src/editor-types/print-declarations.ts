import type { Catalog } from '../catalog/catalog.ts';
import type { Layer } from '../catalog/layer.ts';
import { isGlobal } from '../catalog/reserved-names.ts';
import { islandRule } from '../catalog/scope.ts';
import { displayPlace } from '../shared/diagnostic.ts';
import { quote } from '../shared/identifiers.ts';
import { relativeSpecifier } from '../shared/paths.ts';
import { DeclarationText } from './declaration-text.ts';
import type { DocumentOutline } from './outline-document.ts';
import { printPreamble } from './print-preamble.ts';
import { TypeNames, type TypedName } from './type-names.ts';

export { BRIDGE_FILE } from './type-names.ts';

interface Declarations {
  text: string;
  map: string;
  bridge: string;
}

/** One interface for the names that every document has, one for each other scope, and a line for each document. */
export async function printDeclarations(
  catalog: Catalog,
  documents: Map<string, DocumentOutline>,
  file: string,
): Promise<Declarations> {
  const { config, graph } = catalog;
  const used = [...documents.values()].flatMap(({ words, tags }) => [...words, ...tags]);
  const types = new TypeNames(catalog, file, new Set(used));
  const out = new DeclarationText(file);
  const namesOf = async (layers: Layer[]): Promise<Map<string, TypedName>> => {
    const names = new Map<string, TypedName>();
    for (const layer of layers.toReversed()) {
      for (const typed of await types.of(layer)) names.set(typed.name, typed);
    }
    for (const name of config.provided) names.delete(name);
    return names;
  };
  const addInterface = (head: string, names: Map<string, TypedName>, layers: Layer[]): void => {
    out.add(`interface ${head} {`);
    for (const { name, type, members, definition } of names.values()) {
      const island = islandRule({ layers }, name);
      if (island) {
        out.add(`  /** An island: it has \`${island.directive}\` unless its tag has another directive. */`);
      }
      out.declare('  ', name, `: Tag<${type}>${members ? ` & Members<${members}>` : ''};`, definition);
    }
    out.add('}');
  };

  out.add(printPreamble(config));
  const common = await catalog.topLayers();
  const everywhere = await namesOf(common);
  addInterface('Everywhere', everywhere, common);

  const scopes = new Map<string, { title: string; names: Map<string, TypedName> }>();
  for (const [document, { frontmatter, words }] of documents) {
    const { layers } = await catalog.scopeOf({ file: document, frontmatter });
    const extra = layers.filter((layer) => !common.includes(layer));
    const key = extra.map(({ rule }) => displayPlace(graph.root, rule)).join('\0');
    if (key && !scopes.has(key)) {
      // The site's top level outranks a theme's set, so the whole scope decides.
      const names = [...(await namesOf(layers))].filter(
        ([name, typed]) =>
          everywhere.get(name) !== typed ||
          islandRule({ layers }, name) !== islandRule({ layers: common }, name),
      );
      const added = { title: `Scope${scopes.size + 1}`, names: new Map(names) };
      scopes.set(key, added);
      addInterface(`${added.title} extends globalThis.MDXProvidedComponents`, added.names, layers);
    }
    const own = scopes.get(key);
    const values = words.flatMap((name) => {
      const typed = own?.names.get(name) ?? everywhere.get(name);
      return typed && !(typed.isFound && isGlobal(name)) ? [typed] : [];
    });
    if (!own && values.length === 0) continue;
    out.add(`declare module ${quote(relativeSpecifier(file, document))} {`);
    if (own) out.add(`  interface MDXProvidedComponents extends ${own.title} {}`);
    for (const { name, type, definition } of values) out.declare('  const ', name, `: ${type};`, definition);
    out.add('}');
  }
  return { text: out.text(), map: out.map(), bridge: types.printBridge() };
}
