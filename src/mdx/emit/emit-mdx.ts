import { isComponentName } from '../../shared/identifiers.ts';
import { OWN_COMPONENTS } from './merge-components.ts';
import type { Plan } from '../../plan/plan.ts';
import { printHeader } from './print-code.ts';
import type { Facts } from '../analyze/analyze.ts';
import { displacesComponents, rewriteCode } from './rewrite-code.ts';
import { placeholderKey } from '../../syntax/tag-node.ts';
import { isJsx, isTypedTag, snippetsOf, type TreeNode } from '../../syntax/tree.ts';
import type { TreeEditor } from '../../syntax/tree-editor.ts';
import { picturesOfTag } from '../analyze/find-pictures.ts';
import { pictureKey } from '../../shared/pictures.ts';

/** The fourth step, for MDX: puts a plan into the tree. */
export function emitMdx(nodes: readonly TreeNode[], plan: Plan, facts: Facts, editor: TreeEditor): void {
  const header = printHeader(plan, facts);
  const rename = tagRenamer(plan, facts);
  // Sätteri would look for `props` in the `components` map unless the module has a variable of that name.
  if (plan.typedElements.size > 0 && !facts.declared.has('props')) {
    header.push('export const props = undefined;');
  }

  for (const node of nodes) {
    for (const snippet of snippetsOf(node)) {
      const blocks = rewriteCode(snippet, plan, facts);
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
    } else if (isJsx(node)) {
      const renamed = rename(name);
      if (renamed) editor.renameTag(node, renamed);
    }
  }
  if (header.length > 0) editor.prependEsm(header);
}

/** Gives the name that a tag must have for the plan's variables to serve it, if that is not its own. */
export function tagRenamer(plan: Plan, facts: Facts): (tag: string) => string | undefined {
  const roots = new Map(plan.tagNames);
  for (const [tag, root] of plan.memberRoots) roots.set(tag, root + tag.slice(tag.indexOf('.')));
  if (displacesComponents(plan, facts)) roots.set('components', OWN_COMPONENTS);
  return (tag) => {
    const key = placeholderKey(tag);
    return key ? plan.syntax.get(key) : (renamedTag(tag, plan.islandNames) ?? renamedTag(tag, roots));
  };
}

function isOverridden(element: string, plan: Plan, facts: Facts): boolean {
  return !isComponentName(element) && (plan.elements.has(element) || Boolean(facts.own?.keys.has(element)));
}

/** Replaces the leading part of a dotted name that `names` has a new name for. */
function renamedTag(tag: string, names: ReadonlyMap<string, string>): string | undefined {
  // The longest goes first: `Card.Title` before `Card`.
  for (const [start, name] of [...names].toSorted(([a], [b]) => b.length - a.length)) {
    if (tag === start || tag.startsWith(`${start}.`)) return name + tag.slice(start.length);
  }
  return undefined;
}
