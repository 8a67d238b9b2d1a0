import { COMPONENTS_PROP } from '../document/rewrite-code.ts';
import { isEsm, type Attribute, type TreeEditor, type TreeNode } from '../document/tree.ts';

/** The part of Sätteri's context that we use. It is the same at both stages. */
export interface SatteriContext {
  data: { astro?: { frontmatter?: Record<string, unknown> } };
  prependChild(parent: TreeNode, nodes: TreeNode[]): void;
  appendChild(parent: TreeNode, node: TreeNode): void;
  replaceNode(node: TreeNode, nodes: TreeNode | TreeNode[]): void;
  setField<Key extends keyof TreeNode>(node: TreeNode, key: Key, value: TreeNode[Key]): void;
}

/** Sätteri's tree lives in Rust: changes are queued as commands, and code is passed as text. */
export function satteriEditor(root: TreeNode, context: SatteriContext): TreeEditor {
  // Its optimiser heeds `components` only in the source text, but leaves alone whatever holds an expression.
  const keepDynamic = (node: TreeNode): void => {
    if (node.children) context.appendChild(node, { type: 'mdxTextExpression', value: '' });
  };
  const edited = new Map<TreeNode, Attribute[]>();
  return {
    prependEsm(blocks) {
      context.prependChild(root, blocks.map(esmNode));
    },
    replaceCode({ node, holder }, blocks) {
      const value = blocks.join('');
      if (isEsm(holder)) return context.replaceNode(node, blocks.map(esmNode));
      if (holder === node) return context.setField(node, 'value', value);
      const attributes = (edited.get(node) ?? node.attributes ?? []).map((attribute): Attribute => {
        if (attribute.type === 'mdxJsxExpressionAttribute') {
          return attribute === holder ? { ...attribute, value } : attribute;
        }
        return attribute.value === holder ? { ...attribute, value: { ...holder, value } } : attribute;
      });
      edited.set(node, attributes);
      context.setField(node, 'attributes', attributes);
    },
    renameTag(node, name) {
      context.setField(node, 'name', name);
    },
    followOverrides(node) {
      if (!node.name?.includes('-')) context.setField(node, 'name', `${COMPONENTS_PROP}.${node.name}`);
      keepDynamic(node);
    },
    keepDynamic,
  };
}

function esmNode(value: string): TreeNode {
  return { type: 'mdxjsEsm', value };
}
