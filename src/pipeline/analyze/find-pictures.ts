import type { Node } from 'estree-jsx';
import { isComponentName } from '../../shared/identifiers.ts';
import { placeholderKey } from '../../syntax/tag-node.ts';
import type { TreeNode } from '../../syntax/tree.ts';
import type { CodeTag } from './analyze-code.ts';

/** A prop such as the `src` of `<Figure src="./chart.png" />`. */
export interface Picture {
  /** The tag's name, or the key of its directive or alert. */
  tag: string;
  prop: string;
  path: string;
}

/** The formats that Astro imports as images. */
export const IMAGE_FORMATS = ['avif', 'gif', 'jpeg', 'jpg', 'png', 'svg', 'tiff', 'webp'];
const IMAGE = new RegExp(`\\.(?:${IMAGE_FORMATS.join('|')})$`, 'i');

/** An HTML element can do nothing with an imported image, and the props of a fence are code. */
export function mayBePicture(tag: string, value: unknown): value is string {
  const isComponent = /^(?:directive|alert):/.test(tag) || isComponentName(tag) || /^[^:]+\./.test(tag);
  return isComponent && typeof value === 'string' && IMAGE.test(value);
}

export function picturesOfTag({ name, attributes = [] }: TreeNode): Picture[] {
  const tag = placeholderKey(name ?? '') ?? name ?? '';
  return attributes.flatMap((item) =>
    item.type === 'mdxJsxAttribute' && mayBePicture(tag, item.value)
      ? [{ tag, prop: item.name, path: item.value }]
      : [],
  );
}

/** The same for a tag inside an expression. `literal` is the quoted path. */
export function picturesOfCodeTag({ element, path }: CodeTag): { picture: Picture; literal: Node }[] {
  const tag = path.join('.');
  return element.openingElement.attributes.flatMap((item) => {
    if (
      item.type !== 'JSXAttribute' ||
      item.name.type !== 'JSXIdentifier' ||
      item.value?.type !== 'Literal'
    ) {
      return [];
    }
    const { value } = item.value;
    return mayBePicture(tag, value)
      ? [{ picture: { tag, prop: item.name.name, path: value }, literal: item.value }]
      : [];
  });
}
