import type { Node } from 'estree-jsx';
import { objectEntries } from '../../shared/estree.ts';
import { mayBePicture, type Picture } from '../../shared/pictures.ts';
import { tagOfNode } from '../../syntax/tag-node.ts';
import type { Snippet, TreeNode } from '../../syntax/tree.ts';
import type { CodeTag } from './analyze-code.ts';

/** A picture in JavaScript. `literal` is its quoted path. */
export interface PictureInCode {
  picture: Picture;
  literal: Node;
}

/** The pictures in a tag's quoted props. */
export function picturesOfTag(node: TreeNode): Picture[] {
  const tag = tagOfNode(node);
  return (node.attributes ?? []).flatMap((item) =>
    item.type === 'mdxJsxAttribute' && mayBePicture(tag, item.value)
      ? [{ tag, prop: item.name, path: item.value }]
      : [],
  );
}

/** Those in a tag's prop in braces, whose code is `program`. */
export function picturesOfSnippet({ node, prop }: Partial<Snippet>, [statement]: Node[]): PictureInCode[] {
  return node && prop && statement?.type === 'ExpressionStatement'
    ? picturesOfValue(tagOfNode(node), prop, statement.expression)
    : [];
}

/** Those of a tag that stands inside an expression. */
export function picturesOfCodeTag({ element, path }: CodeTag): PictureInCode[] {
  return element.openingElement.attributes.flatMap((item) => {
    if (item.type !== 'JSXAttribute' || item.name.type !== 'JSXIdentifier' || !item.value) return [];
    const isInBraces = item.value.type === 'JSXExpressionContainer';
    const value = item.value.type === 'JSXExpressionContainer' ? item.value.expression : item.value;
    return picturesOfValue(path.join('.'), item.name.name, value, isInBraces);
  });
}

/** As in `.md`, a path counts if it is the value, or lies in arrays and objects that are. */
export function picturesOfValue(
  tag: string,
  prop: string,
  value: Node | null,
  isInBraces = true,
): PictureInCode[] {
  if (value?.type === 'ArrayExpression') {
    return value.elements.flatMap((item) => picturesOfValue(tag, prop, item));
  }
  if (value?.type === 'ObjectExpression') {
    return objectEntries(value).flatMap(({ key, value: item }) =>
      key === undefined ? [] : picturesOfValue(tag, `${prop}.${key}`, item),
    );
  }
  const isTemplate = value?.type === 'TemplateLiteral' && value.expressions.length === 0;
  const path = isTemplate ? value.quasis[0]!.value.cooked : value?.type === 'Literal' && value.value;
  return mayBePicture(tag, path) ? [{ picture: { tag, prop, path, isInBraces }, literal: value! }] : [];
}
