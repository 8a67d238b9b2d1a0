import { ModuleGraph } from '../modules/module-graph.ts';
import { isReadable } from '../modules/parse-module.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { isAbsolute, isFile, isInstalled, isRelative } from '../shared/paths.ts';
import { isSingleFileComponent, readSourceModule, type SourceModule, type TsNode } from './source.ts';

/** A name's declaration, and the module that has it. */
interface Declared {
  module: SourceModule;
  name: string;
}

/** The module in a file, unless it cannot be read. A compiled script has its types in a `.d.ts` file beside it. */
export function openSource({ files }: ModuleGraph, file: string): SourceModule | undefined {
  if (!isAbsolute(file) || !(isReadable(file) || isSingleFileComponent(file)) || !isFile(file)) {
    return undefined;
  }
  try {
    return files.read(file, readSourceModule);
  } catch (error) {
    // A file that does not parse is for Astro to report.
    if (error instanceof Diagnostic) return undefined;
    throw error;
  }
}

/** Follows a type's or a value's name through imports and re-exports, as far as there is source to read. */
export async function findDeclaration(
  graph: ModuleGraph,
  module: SourceModule,
  name: string,
  space: 'types' | 'values',
  seen = new Set<string>(),
): Promise<Declared | undefined> {
  if (module[space].has(name)) return { module, name };
  const imported = module.imports.get(name);
  if (!imported?.name) return undefined;
  return findExport(graph, await openImport(graph, module, imported.specifier), imported.name, space, seen);
}

async function findExport(
  graph: ModuleGraph,
  module: SourceModule | undefined,
  name: string,
  space: 'types' | 'values',
  seen: Set<string>,
): Promise<Declared | undefined> {
  if (!module || seen.has(`${module.file} ${name}`)) return undefined;
  seen.add(`${module.file} ${name}`);
  const from = ({ source }: TsNode): Promise<SourceModule | undefined> =>
    openImport(graph, module, String(source!.value));
  for (const statement of module.statements) {
    const local = statement.specifiers?.find(({ exported }) => exported?.name === name)?.local!.name;
    if (local === undefined) continue;
    return statement.source
      ? findExport(graph, await from(statement), local, space, seen)
      : findDeclaration(graph, module, local, space, seen);
  }
  if (module[space].has(name)) return { module, name };
  for (const statement of module.statements.filter(
    ({ type, exported }) => type === 'ExportAllDeclaration' && !exported,
  )) {
    const found = await findExport(graph, await from(statement), name, space, seen);
    if (found) return found;
  }
  return undefined;
}

/** What these declare is HTML's own attributes and the like, which a component only inherits. */
const FRAMEWORK = /^(?:astro|p?react|react-dom|solid-js|vue|svelte)(?:[/:]|$)/;

async function openImport(
  graph: ModuleGraph,
  { file }: SourceModule,
  specifier: string,
): Promise<SourceModule | undefined> {
  if (FRAMEWORK.test(specifier)) return undefined;
  const id = (await graph.resolve(specifier, file)) ?? (await graph.resolve(`${specifier}.d.ts`, file));
  if (id === undefined) return undefined;
  const types = id.replace(/\.(m?)js$/, '.d.$1ts');
  // Another package's compiled code says nothing of types, and its `.d.ts` files may be huge.
  if (types !== id && !isRelative(specifier) && isInstalled(graph.root, id)) return undefined;
  return openSource(graph, isFile(types) ? types : id);
}
