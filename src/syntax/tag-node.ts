import type { SyntaxKey } from '../config-schema/config.ts';
import { printWithLookups } from '../shared/prop-lookups.ts';
import { readLiteral } from './literal.ts';
import { isJsx, type Attribute, type CodeHolder, type Reparse, type TreeNode } from './tree.ts';
import { UNKNOWN_VALUE, type WrittenTag } from './written-tag.ts';

// Fences, directives and alerts become tags while the tree is still Markdown. Their component has no variable
// until the imports are planned, so until then the tag has a placeholder for a name.

const PLACEHOLDER = 'AutoImportSyntax_';

/** Every value is JSON data. An attribute with no value is `true`. */
export type Props = Map<string, unknown>;

export function placeholderName(key: SyntaxKey): string {
  return PLACEHOLDER + key.replace(/[^a-z\d]/gi, (mark) => `_${mark.charCodeAt(0)}_`);
}

export function placeholderKey(name: string): SyntaxKey | undefined {
  if (!name.startsWith(PLACEHOLDER)) return undefined;
  return name
    .slice(PLACEHOLDER.length)
    .replace(/_(\d+)_/g, (_, code: string) => String.fromCharCode(Number(code))) as SyntaxKey;
}

/** The node that MDX would make of a tag with these props. A string stays text, and is never parsed as code. */
export function tagNode(name: string, props: Props, children: TreeNode[], reparse: Reparse): TreeNode {
  const attributeValue = (value: unknown): string | CodeHolder | null => {
    if (value === true) return null;
    if (typeof value === 'string') return value;
    return reparse({ type: 'mdxJsxAttributeValueExpression', value: printWithLookups(value) });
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

/**
 * A prop of our own, on a component that stands within a block of HTML: how many line breaks the author wrote before
 * and after it. A processor adds breaks between blocks, and in `<p>By <Link>me</Link>, 2020</p>` one would show as a
 * space before the comma.
 */
export const BREAKS_PROP = 'auto-import:breaks';

/** It is `null` where the block of HTML begins or ends. */
export type Breaks = [before: number | null, after: number | null];

/** A tag's name as it is written, or the key of the syntax that it stands for. It is empty for any other node. */
export function tagOfNode(node: TreeNode): string {
  return isJsx(node) && node.name ? (placeholderKey(node.name) ?? node.name) : '';
}

export function writtenTagOf(node: TreeNode): WrittenTag {
  const { attributes = [], children = [] } = node;
  const data = propsOf(node);
  const props = attributes.flatMap((item) =>
    item.type === 'mdxJsxAttribute'
      ? [[item.name, data.has(item.name) ? data.get(item.name) : UNKNOWN_VALUE] as const]
      : [],
  );
  return {
    name: tagOfNode(node),
    props: Object.fromEntries(props),
    hasSpread: props.length < attributes.length,
    slots: children.flatMap((child) => slotOfNode(child) ?? []),
  };
}

export function slotOfNode(node: TreeNode): string | undefined {
  const attribute = isJsx(node)
    ? node.attributes?.find((item) => 'name' in item && item.name === 'slot')
    : undefined;
  return typeof attribute?.value === 'string' ? attribute.value : undefined;
}

export function withoutSlot(node: TreeNode): TreeNode {
  if (slotOfNode(node) === undefined) return node;
  return {
    ...node,
    attributes: node.attributes!.filter((item) => !('name' in item) || item.name !== 'slot'),
  };
}
