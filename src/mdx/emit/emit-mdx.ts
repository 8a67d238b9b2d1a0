import type { Facts } from '../../plan/facts.ts';
import type { Plan } from '../../plan/plan.ts';
import { variableOfTag } from '../../plan/variable-of-tag.ts';
import { isComponentName } from '../../shared/identifiers.ts';
import { pictureKey } from '../../shared/pictures.ts';
import type { TreeEditor } from '../../syntax/tree-editor.ts';
import { isJsx, isTypedTag, snippetsOf, type TreeNode } from '../../syntax/tree.ts';
import { islandOfTag } from '../analyze/analyze.ts';
import { picturesOfTag } from '../analyze/find-pictures.ts';
import { isIslandOrPart } from '../islands/rewrite-islands.ts';
import { OWN_COMPONENTS } from './merge-components.ts';
import type { MdxOutput } from './prepare-output.ts';
import { printHeader } from './print-code.ts';
import { displacesComponents, rewriteCode } from './rewrite-code.ts';

/** Puts a plan into the tree. */
export function emitMdx(nodes: readonly TreeNode[], output: MdxOutput, editor: TreeEditor): void {
  const { plan, facts } = output;
  const header = printHeader(output);
  // Sätteri would look for `props` in the `components` map unless the module has a variable of that name.
  if (plan.typedElements.size > 0 && !facts.declared.has('props')) {
    header.push('export const props = undefined;');
  }

  for (const node of nodes) {
    for (const snippet of snippetsOf(node)) {
      const blocks = rewriteCode(snippet, output);
      if (blocks) editor.replaceCode(snippet, blocks);
    }
    const name = isJsx(node) ? node.name : node.tagName;
    if (!name) continue;
    for (const picture of plan.pictures.size > 0 && isJsx(node) ? picturesOfTag(node) : []) {
      const variable = plan.pictures.get(pictureKey(picture));
      if (variable) editor.setProp(node, picture.prop, variable);
    }
    if (plan.typedElements.has(name) && isTypedTag(node)) {
      editor.followOverrides(node);
    } else if (isOverridden(name, plan, facts) && !isTypedTag(node)) {
      editor.keepDynamic(node);
    } else if (isJsx(node) && !isIslandOrPart(plan, node)) {
      const renamed = newTagName(output, name, islandOfTag(node) !== undefined);
      if (renamed !== name) editor.renameTag(node, renamed);
    }
  }
  if (header.length > 0) editor.prependEsm(header);
}

function isOverridden(element: string, plan: Plan, facts: Facts): boolean {
  return !isComponentName(element) && (plan.elements.has(element) || Boolean(facts.own?.keys.has(element)));
}

/** An island must name its import, so it follows a variable to its private name. */
export function newTagName(output: MdxOutput, tag: string, isIsland: boolean): string {
  const [root = '', ...members] = (variableOfTag(output.plan, tag, isIsland) ?? tag).split('.');
  if (root === 'components' && displacesComponents(output)) return [OWN_COMPONENTS, ...members].join('.');
  return [(isIsland && output.privateNames.get(root)) || root, ...members].join('.');
}
