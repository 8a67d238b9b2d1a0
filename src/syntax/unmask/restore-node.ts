import type { Masks } from '../masks.ts';
import { isJsx, snippetsOf, type Attribute, type CodeHolder, type Reparse, type TreeNode } from '../tree.ts';

/** Sätteri fetches each field from Rust, so of Markdown's own nodes only the fields that hold text are read. */
const MARKDOWN_NODE =
  /^(?:text|paragraph|heading|list|listItem|blockquote|emphasis|strong|delete|table|tableRow|tableCell|break|html|code|inlineCode|(?:link|image)(?:Reference)?)$/;
const TEXT_FIELDS = ['value', 'alt', 'title', 'url', 'lang', 'meta', 'label'];

/** Puts back the text of the tokens that fell into a node's code, address or attributes. Its children are left. */
export function restoreNode(node: TreeNode, masks: Masks, reparse: Reparse): TreeNode {
  const restoreCode = <T extends CodeHolder>(holder: T): T =>
    holder.value?.includes('⸢')
      ? { ...holder, ...reparse({ ...holder, value: masks.restore(holder.value) }) }
      : holder;
  const restoreAttribute = (attribute: Attribute): Attribute => {
    if (attribute.type === 'mdxJsxExpressionAttribute') return restoreCode(attribute);
    const { value } = attribute;
    const restored = typeof value === 'string' ? masks.restore(value) : value && restoreCode(value);
    return restored === value ? attribute : { ...attribute, value: restored };
  };
  if (snippetsOf(node)[0]?.holder === node) return restoreCode(node);
  if (isJsx(node)) {
    const { attributes: written = [] } = node;
    const attributes = written.map(restoreAttribute);
    return attributes.every((item, index) => item === written[index]) ? node : { ...node, attributes };
  }
  // A plugin's node may keep text anywhere. That of remark-math has a copy in `data.hChildren`.
  const fields = MARKDOWN_NODE.test(node.type) ? TEXT_FIELDS : [...TEXT_FIELDS, ...Object.keys(node)];
  return restoreFields(
    node,
    fields.filter((field) => field !== 'children' && field !== 'position'),
    masks,
  );
}

/** Gives a copy if any of these fields has a token, at any depth. */
function restoreFields<T extends object>(holder: T, fields: string[], masks: Masks): T {
  let result = holder;
  for (const field of fields) {
    const value: unknown = Reflect.get(holder, field);
    let restored = value;
    // As in MDX, a picture's `alt` has the text of a tag's children, and not the tag.
    if (typeof value === 'string' && field === 'alt') {
      restored = masks
        .split(value)
        .filter((part) => typeof part === 'string')
        .join('');
    } else if (typeof value === 'string') restored = masks.restore(value);
    else if (typeof value === 'object' && value) restored = restoreFields(value, Object.keys(value), masks);
    if (restored !== value) {
      result = Object.assign(Array.isArray(result) ? [] : {}, result, { [field]: restored });
    }
  }
  return result;
}
