import { elementsOf } from '../document/elements-of.ts';
import type { TreeNode } from '../document/tree.ts';
import { missedElements } from '../session/pipeline-faults.ts';
import type { Session } from '../session/session.ts';
import {
  addImports,
  convertEarly,
  convertFences,
  hasFences,
  isServed,
  needsAllNodes,
} from '../session/steps.ts';
import { toDefinition, type Pass, type SatteriPlugin, type SatteriTree } from './releases.ts';
import { satteriEditor } from './satteri-editor.ts';

/** For the start of `mdastPlugins`, so that no other plugin meets a mask. */
export function earlyPlugin(session: Session): SatteriPlugin {
  return pluginFor(session, {
    stage: 'markdown',
    wants: (file) => isServed(session, file) && session.compilations.of(file).early !== undefined,
    run: (tree) => tree.rewrite((nodes) => convertEarly(session, tree.document.file, nodes)),
  });
}

/** For the end of `mdastPlugins`: fences must leave before the highlighter comes. */
export function fencesPlugin(session: Session): SatteriPlugin {
  return pluginFor(session, {
    stage: 'markdown',
    wants: (file) => isServed(session, file),
    run: (tree) => tree.rewrite((nodes) => convertFences(session, tree.document, nodes)),
  });
}

/** For the end of `hastPlugins`, where it sees the tags and elements of all the other plugins. */
export function importsPlugin(session: Session): SatteriPlugin {
  return pluginFor(session, {
    stage: 'html',
    wants: (file) => isServed(session, file) && session.compilations.of(file).markers?.hasOverrides !== false,
    run: (tree) => finish(session, tree, false),
  });
}

function pluginFor({ compilations }: Session, pass: Pass): SatteriPlugin {
  const wantsPositions = (file: string): boolean => !compilations.of(file).skipsPositions;
  return (given) => toDefinition({ ...pass, wantsPositions }, given);
}

/** The plugin that users place in MDX's own lists. It may be in either or both, so it cannot be told its role. */
export function handPlacedPlugin(session: Session): SatteriPlugin {
  const counts = new WeakMap<object, number>();
  const done = new WeakSet<object>();
  const isMdx = (file: string): boolean => file.endsWith('.mdx');
  const convert: Pass = {
    wants: (file) => isMdx(file) && (hasFences(session) || session.compilations.of(file).early !== undefined),
    async run(tree) {
      const { document } = tree;
      if (tree.nodes('all').some(({ tagName }) => tagName)) return;
      await tree.rewrite((nodes) =>
        convertFences(session, document, convertEarly(session, document.file, nodes)),
      );
    },
  };
  return (given) => {
    const place = given && (counts.get(given.data) ?? 0) + 1;
    if (place) counts.set(given.data, place);
    const run: Pass['run'] = async (tree) => {
      // A Sätteri that makes its plugins one by one cannot say which is the last, so there the HTML stage is.
      const isLast = place ? place === counts.get(tree.data) : !tree.nodes('all').some(isMarkdown);
      if (!isLast) return place ? undefined : convert.run(tree);
      if (done.has(tree.data)) return;
      done.add(tree.data);
      await finish(session, tree, true);
    };
    const own = toDefinition({ wants: isMdx, run }, given);
    // Where it may be both the first and the last, the syntax needs a pass to itself.
    return place === 1 ? [toDefinition(convert, given), own] : own;
  };
}

function isMarkdown({ type }: TreeNode): boolean {
  return !/^(?:element|text|raw|comment|doctype|mdx)/.test(type);
}

async function finish(session: Session, tree: SatteriTree, isHandPlaced: boolean): Promise<void> {
  const { document } = tree;
  const { markers } = session.compilations.of(document.file);
  if (markers) {
    for (const node of tree.nodes('all')) {
      const [before, after] = markers.around(node) ?? [];
      if (before) tree.insertBefore(node, [before]);
      if (after) tree.insertAfter(node, [after]);
    }
    return;
  }
  const nodes = tree.nodes((await needsAllNodes(session, document)) ? 'all' : 'mdx');
  const plan = await addImports(session, document, nodes, satteriEditor(tree), isHandPlaced);
  // Only a node of the HTML tree can be kept from the optimiser.
  const isExposed = (node: TreeNode): boolean =>
    !node.tagName && elementsOf(node).some((element) => plan.elements.has(element));
  if (isHandPlaced && nodes.some(isExposed)) session.warn(missedElements());
}
