import { snippetsOf, type Attribute, type CodeHolder, type Reparse, type TreeNode } from './tree.ts';
import type { Masks } from './masks.ts';

const TEXT_FIELDS = ['value', 'alt', 'title', 'url', 'lang', 'meta', 'label'] as const;

/** Puts back the text of the tokens that fell into a node's code, address or attributes. Its children are left. */
export function restoreNode(node: TreeNode, masks: Masks, reparse: Reparse): TreeNode {
  const restoreCode = <T extends CodeHolder>(holder: T): T =>
    holder.value?.includes('⸢')
      ? { ...holder, ...reparse({ ...holder, value: masks.restore(holder.value) }) }
      : holder;
  if (snippetsOf(node)[0]?.holder === node) return restoreCode(node);

  let result = node;
  for (const field of TEXT_FIELDS) {
    const value = (node as Partial<Record<typeof field, unknown>>)[field];
    if (typeof value === 'string' && value.includes('⸢')) {
      result = { ...result, [field]: masks.restore(value) };
    }
  }
  if (
    !node.attributes ||
    !JSON.stringify(node.attributes, (key, value: unknown) => (key === 'data' ? undefined : value)).includes(
      '⸢',
    )
  ) {
    return result;
  }
  // Another plugin's directive keeps its attributes in an object.
  if (!Array.isArray(node.attributes)) {
    const entries = Object.entries(node.attributes as Record<string, string>).map(([key, value]) => [
      key,
      masks.restore(value),
    ]);
    return { ...result, attributes: Object.fromEntries(entries) as Attribute[] };
  }
  const attributes = node.attributes.map((attribute): Attribute => {
    if (attribute.type === 'mdxJsxExpressionAttribute') return restoreCode(attribute);
    const { value } = attribute;
    return {
      ...attribute,
      value: typeof value === 'string' ? masks.restore(value) : value && restoreCode(value),
    };
  });
  return { ...result, attributes };
}
