import { elementsOf } from '../document/elements-of.ts';
import { fencePlaceholder } from '../document/fences.ts';
import type { TreeNode } from '../document/tree.ts';
import { missedElements } from '../session/pipeline-faults.ts';
import type { Session } from '../session/session.ts';
import { addImports, hasFences, needsAllNodes, selectFences } from '../session/steps.ts';
import { toDefinition, type Pass, type SatteriPlugin, type SatteriTree } from './releases.ts';
import { satteriEditor } from './satteri-editor.ts';

const isMdx = (file: string): boolean => file.endsWith('.mdx');

/** For the end of `mdastPlugins`: fences must leave before the highlighter comes. */
export function syntaxPlugin(session: Session): SatteriPlugin {
  const pass: Pass = { stage: 'markdown', wants: isMdx, run: (tree) => replaceFences(session, tree) };
  return (given) => toDefinition(pass, given);
}

/** For the end of `hastPlugins`, where it sees the tags of all the other plugins. */
export function importsPlugin(session: Session): SatteriPlugin {
  const pass: Pass = { stage: 'html', wants: isMdx, run: (tree) => finish(session, tree, false) };
  return (given) => toDefinition(pass, given);
}

/** The plugin that users place themselves, in either list or in both, so that it cannot be told its role. */
export function handPlacedPlugin(session: Session): SatteriPlugin {
  const counts = new WeakMap<object, number>();
  const done = new WeakSet<object>();
  const syntax = syntaxPlugin(session);
  return (given) => {
    const place = given && (counts.get(given.data) ?? 0) + 1;
    if (place) counts.set(given.data, place);
    const run: Pass['run'] = async (tree) => {
      // A Sätteri that makes its plugins one by one cannot say which is the last, so there the HTML stage is.
      const isLast = place ? place === counts.get(tree.data) : !tree.nodes('all').some(isMarkdown);
      if (!isLast) return place ? undefined : replaceFences(session, tree);
      if (done.has(tree.data)) return;
      done.add(tree.data);
      await finish(session, tree, true);
    };
    const own = toDefinition({ wants: isMdx, run }, given);
    // Where it may be both the first and the last, the fences need a pass to themselves.
    return place === 1 ? [syntax(given), own] : own;
  };
}

function isMarkdown({ type }: TreeNode): boolean {
  return !/^(?:element|text|raw|comment|doctype|mdx)/.test(type);
}

async function replaceFences(session: Session, tree: SatteriTree): Promise<void> {
  if (!hasFences(session)) return;
  const code = tree.nodes('all').filter(({ type }) => type === 'code');
  for (const node of await selectFences(session, tree.document, code)) {
    tree.replace(node, [fencePlaceholder(node)]);
  }
}

async function finish(session: Session, tree: SatteriTree, isHandPlaced: boolean): Promise<void> {
  const { document } = tree;
  const nodes = tree.nodes((await needsAllNodes(session, document)) ? 'all' : 'mdx');
  const plan = await addImports(session, document, nodes, satteriEditor(tree), isHandPlaced);
  // Only a node of the HTML tree can be kept from the optimiser.
  const isExposed = (node: TreeNode): boolean =>
    !node.tagName && elementsOf(node).some((element) => plan.elements.has(element));
  if (isHandPlaced && nodes.some(isExposed)) session.warn(missedElements());
}
