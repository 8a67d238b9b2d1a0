import { COMPONENTS_PROP } from '../document/rewrite-code.ts';
import { isEsm, type Attribute, type TreeEditor, type TreeNode } from '../document/tree.ts';
import { emptyExpression } from './habits.ts';
import type { SatteriTree } from './releases.ts';

/** Sätteri takes code as text. */
export function satteriEditor(tree: SatteriTree): TreeEditor {
  const keepDynamic = (node: TreeNode): void => {
    if (node.children) tree.appendChild(node, emptyExpression());
  };
  const edited = new Map<TreeNode, Attribute[]>();
  return {
    prependEsm(blocks) {
      tree.prependChild(tree.root, blocks.map(esmNode));
    },
    replaceCode({ node, holder }, blocks) {
      const value = blocks.join('');
      if (isEsm(holder)) return tree.replace(node, blocks.map(esmNode));
      if (holder === node) return tree.update(node, { value });
      const attributes = (edited.get(node) ?? node.attributes ?? []).map((attribute): Attribute => {
        if (attribute.type === 'mdxJsxExpressionAttribute') {
          return attribute === holder ? { ...attribute, value } : attribute;
        }
        return attribute.value === holder ? { ...attribute, value: { ...holder, value } } : attribute;
      });
      edited.set(node, attributes);
      tree.update(node, { attributes });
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
