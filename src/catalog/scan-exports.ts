import { listExports } from '../modules/list-exports.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { isScript } from '../modules/parse-module.ts';
import { fileRequest, type Reference } from '../modules/types.ts';
import { attempt, Fault } from '../shared/fault.ts';
import type { Warn } from './layer.ts';
import { nameFromFile } from './name-from-file.ts';

export interface FoundExport {
  name: string;
  reference: Reference;
}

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
        if (module?.doubt) warn(module.doubt);
        return module ? listExports(graph, request) : [];
      });
      if (names instanceof Fault) {
        warn(names);
        // A document that uses it by its own name is shown this fault, not an unknown tag.
        return [byDefault];
      }
      // In `export const Card = …; export default memo(Card)`, the default export is the one that is meant.
      const hasDefault = names.includes('default');
      const named = names
        .filter((name) => /^\p{Lu}/u.test(name) && !(hasDefault && name === ownName))
        .map((name) => ({ name, reference: { ...request, name } }));
      return hasDefault ? [byDefault, ...named] : named;
    }),
  );
  return found.flat();
}
