import { COMPONENTS_PROP, type TreeEditor } from '../syntax/tree-editor.ts';
import { isEsm, type Attribute, type Reparse, type TreeNode } from '../syntax/tree.ts';
import type { SatteriTree } from './releases.ts';

/** Sätteri takes code as text, so there is no syntax tree to keep in step. */
export const reparse: Reparse = (holder) => holder;

export function satteriEditor(tree: SatteriTree): TreeEditor {
  const keepDynamic = (node: TreeNode): void => {
    if (node.children) tree.appendChild(node, emptyExpression());
  };
  const edited = new Map<TreeNode, Attribute[]>();
  const editAttributes = (node: TreeNode, edit: (attribute: Attribute) => Attribute): void => {
    const attributes = (edited.get(node) ?? node.attributes ?? []).map(edit);
    edited.set(node, attributes);
    tree.update(node, { attributes });
  };
  return {
    prependEsm(blocks) {
      tree.prependChild(tree.root, blocks.map(esmNode));
    },
    prependExpression(value) {
      tree.prependChild(tree.root, [{ type: 'mdxFlowExpression', value }]);
    },
    replaceCode({ node, holder }, blocks) {
      const value = blocks.join('');
      if (isEsm(holder)) return tree.replace(node, blocks.map(esmNode));
      if (holder === node) return tree.update(node, { value });
      editAttributes(node, (attribute) => {
        if (attribute.type === 'mdxJsxExpressionAttribute') {
          return attribute === holder ? { ...attribute, value } : attribute;
        }
        return attribute.value === holder ? { ...attribute, value: { ...holder, value } } : attribute;
      });
    },
    setProp(node, prop, variable) {
      const value = { type: 'mdxJsxAttributeValueExpression', value: variable };
      editAttributes(node, (attribute) =>
        'name' in attribute && attribute.name === prop ? { ...attribute, value } : attribute,
      );
    },
    renameTag(node, name) {
      tree.update(node, { name });
    },
    followOverrides(node) {
      if (!node.name?.includes('-')) tree.update(node, { name: `${COMPONENTS_PROP}.${node.name}` });
      keepDynamic(node);
    },
    keepDynamic,
  };
}

function esmNode(value: string): TreeNode {
  return { type: 'mdxjsEsm', value };
}

/**
 * Internal "empty expression": under `optimize`, satteri/dist/compile.js heeds a `components` only if it is in
 * the source text. But it leaves alone any element that holds an expression.
 */
function emptyExpression(): TreeNode {
  return { type: 'mdxTextExpression', value: '' };
}
