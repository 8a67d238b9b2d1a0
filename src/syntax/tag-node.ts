import type { SyntaxKey } from '../config-schema/config.ts';
import { readLiteral } from './literal.ts';
import type { Attribute, CodeHolder, Reparse, TreeNode } from './tree.ts';

// Fences, directives and alerts become tags while the tree is still Markdown. Their component has no variable
// until the imports are planned, so until then the tag has a placeholder for a name.

const PLACEHOLDER = 'AutoImportSyntax_';

/** Every value is JSON data. An attribute with no value is `true`. */
export type Props = Map<string, unknown>;

export function placeholderName(key: SyntaxKey): string {
  return PLACEHOLDER + Buffer.from(key).toString('hex');
}

export function placeholderKey(name: string): SyntaxKey | undefined {
  if (!name.startsWith(PLACEHOLDER)) return undefined;
  return Buffer.from(name.slice(PLACEHOLDER.length), 'hex').toString() as SyntaxKey;
}

/** The node that MDX would make of a tag with these props. A string stays text, and is never parsed as code. */
export function tagNode(name: string, props: Props, children: TreeNode[], reparse: Reparse): TreeNode {
  const attributeValue = (value: unknown): string | CodeHolder | null => {
    if (value === true) return null;
    if (typeof value === 'string') return value;
    return reparse({ type: 'mdxJsxAttributeValueExpression', value: JSON.stringify(value) });
  };
  return {
    type: 'mdxJsxFlowElement',
    name,
    attributes: [...props].map(([key, value]): Attribute => ({
      type: 'mdxJsxAttribute',
      name: key,
      value: attributeValue(value),
    })),
    children,
  };
}

/** The reverse of `tagNode`. A plugin may have added an expression that is no literal, which is left out. */
export function propsOf({ attributes = [] }: TreeNode): Props {
  const props: Props = new Map();
  for (const attribute of attributes) {
    if (attribute.type !== 'mdxJsxAttribute') continue;
    const { name, value } = attribute;
    const data = value && typeof value === 'object' ? readLiteral(`${value.value}}`)?.value : (value ?? true);
    if (data !== undefined) props.set(name, data);
  }
  return props;
}
