import { ModuleGraph } from '../modules/module-graph.ts';
import type { Definition } from '../modules/types.ts';
import { rootOf } from '../shared/identifiers.ts';
import type { Sinks } from '../shared/prop-types.ts';
import { componentTagsIn, findSinks } from './find-sinks.ts';
import { declarationOf, findLocal } from './read-props.ts';
import { textOfNode } from './source.ts';

/** Components inside each other, down to which we look. */
const MOST_LEVELS = 6;

/** Where a component and those that it renders put these names. Gives nothing if its source cannot be read. */
export async function readSinks(
  graph: ModuleGraph,
  definition: Definition,
  names: string[],
  within: string[] = [],
): Promise<Sinks | undefined> {
  const key = `${definition.id} ${definition.name}`;
  if (within.includes(key)) return {};
  const declaration = within.length < MOST_LEVELS ? declarationOf(graph, definition) : undefined;
  if (!declaration) return undefined;
  const { module, code } = declaration;
  const text = (code ? textOfNode(module, code) : module.text).replace(
    /^<style\b([^>]*)>[^]*?<\/style>/gm,
    '<style$1>',
  );
  // It hands on its own names, and gives the attributes that it writes.
  const handedOn = [...new Set([...names, ...(text.match(/(?<=[\s:{])[\w$-]+(?=[=}])/g) ?? [])])];
  const roots = new Set(componentTagsIn(text).map((tag) => rootOf(tag)));
  const inner = await Promise.all(
    [...roots]
      // Any other tag is a variable, such as the `Tag` of `const { as: Tag } = Astro.props`.
      .filter((local) => module.imports.has(local) || (code && module.values.has(local)))
      .map(async (local) => {
        const other = await findLocal(graph, module, local);
        return other && readSinks(graph, other, handedOn, [...within, key]);
      }),
  );
  return findSinks({ text, module, names, inner });
}
