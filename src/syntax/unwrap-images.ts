import { isBlank, mapNodes, type TreeNode } from './tree.ts';

/** Takes the paragraph from around a picture that is alone in it, linked or not. */
export function unwrapImages(nodes: TreeNode[]): TreeNode[] {
  return mapNodes(nodes, (node) => {
    const only = node.type === 'paragraph' ? onlyChild(node) : undefined;
    const image = only && /^link(?:Reference)?$/.test(only.type) ? onlyChild(only) : only;
    return image && /^image(?:Reference)?$/.test(image.type) ? [only!] : undefined;
  });
}

function onlyChild({ children = [] }: TreeNode): TreeNode | undefined {
  const solid = children.filter((child) => !isBlank(child));
  return solid.length === 1 ? solid[0] : undefined;
}
