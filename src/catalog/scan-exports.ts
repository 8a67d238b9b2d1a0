import { listExports } from '../modules/list-exports.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { isScript } from '../modules/parse-module.ts';
import { readObjectExports } from '../modules/read-object-exports.ts';
import { fileRequest } from '../modules/types.ts';
import { attempt, Diagnostic, unlessBroken } from '../shared/diagnostic.ts';
import type { Candidate, Warn } from './layer.ts';
import { nameFromFile, stemOf } from './name-from-file.ts';

export type FoundExport = Pick<Candidate, 'name' | 'reference' | 'kit'>;

/** Each file's default export, and the capitalised named exports of the scripts. */
export async function scanExports(
  graph: ModuleGraph,
  files: string[],
  option: string,
  warn: Warn,
): Promise<FoundExport[]> {
  const found = await Promise.all(
    files.map(async (file): Promise<FoundExport[]> => {
      const request = fileRequest(file, option);
      const ownName = nameFromFile(file);
      const byDefault = { name: ownName, reference: { ...request, name: 'default' } };
      if (!isScript(file)) return [byDefault];

      const names = await attempt<string[]>(async () => {
        const module = await graph.describe(file);
        if (module?.parseError) warn(module.parseError);
        return module ? listExports(graph, request) : [];
      });
      if (names instanceof Diagnostic) {
        warn(names);
        // A document that uses it by its own name is shown this error, not an unknown tag.
        return [byDefault];
      }
      const isIndex = stemOf(file) === 'index';
      const hasDefault = names.includes('default');
      const isObject = isIndex && hasDefault && (await objectKeys(graph, file)) !== undefined;
      const exports = new Set(names);
      const named = names
        // In `export const Card = …; export default memo(Card)`, the default export is the one that is meant.
        .filter((name) => /^\p{Lu}/u.test(name) && !(hasDefault && !isObject && name === ownName))
        .map((name): FoundExport => {
          const isPart = isIndex && exports.has(ownName + name);
          return { name, reference: { ...request, name }, kit: isPart ? 'part' : undefined };
        });
      if (isObject) return [{ ...byDefault, kit: 'object' }, ...named];
      const isKit = isIndex && named.some(({ name }) => name !== ownName);
      const kit: FoundExport[] = isKit
        ? [{ name: ownName, reference: { ...request, name: null }, kit: 'namespace' }]
        : [];
      return [...(hasDefault ? [byDefault] : []), ...named, ...kit];
    }),
  );
  return found.flat();
}

/** The keys of a module's default export, if that is an object literal. `isOpen` says that it may have more. */
export async function objectKeys(
  graph: ModuleGraph,
  file: string,
): Promise<{ keys: string[]; isOpen: boolean } | undefined> {
  const objects = await unlessBroken(() => graph.files.read(file, readObjectExports));
  const object = objects?.find(({ exported }) => exported === 'default');
  return object && { keys: [...object.keys.keys()], isOpen: object.unknown.length > 0 };
}
