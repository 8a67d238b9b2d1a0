import type { Scope } from '../catalog/catalog.ts';
import type { SyntaxKey } from '../config-schema/config.ts';
import type { TreeNode } from './tree.ts';

// Fences, directives and alerts become tags while the tree is still Markdown. Their component has no name until
// the imports are planned, so each is a placeholder until then.

const PLACEHOLDER = 'AutoImportSyntax_';

export type SyntaxKind = 'fence' | 'directive' | 'alert';

/** Text, or `true` for a prop with no value. */
export type Props = Map<string, string | true>;

export function splitKey(key: SyntaxKey): [kind: SyntaxKind, name: string] {
  const colon = key.indexOf(':');
  return [key.slice(0, colon) as SyntaxKind, key.slice(colon + 1)];
}

export function claims({ layers }: Pick<Scope, 'layers'>, key: SyntaxKey): boolean {
  return layers.some(({ syntax }) => syntax.has(key));
}

export function placeholderName(key: SyntaxKey): string {
  return PLACEHOLDER + Buffer.from(key).toString('hex');
}

export function placeholderKey(name: string): SyntaxKey | undefined {
  if (!name.startsWith(PLACEHOLDER)) return undefined;
  return Buffer.from(name.slice(PLACEHOLDER.length), 'hex').toString() as SyntaxKey;
}

/** A tag's node. Its props are string attributes, so they are never parsed as code. */
export function tagNode(
  name: string,
  props: Props,
  children: TreeNode[],
  position: TreeNode['position'],
): TreeNode {
  return {
    type: 'mdxJsxFlowElement',
    name,
    attributes: [...props].map(([key, value]) => ({
      type: 'mdxJsxAttribute',
      name: key,
      value: value === true ? null : value,
    })),
    children,
    position,
  };
}

export function fencePlaceholder({ value = '', lang, meta, position }: TreeNode): TreeNode {
  const props = new Map(Object.entries({ code: value, lang: lang ?? '', meta: meta ?? '' }));
  return tagNode(placeholderName(`fence:${lang}`), props, [], position);
}

/** The language of a fence that has already become HTML, highlighted or not. */
export function renderedLang({ tagName, properties = {} }: TreeNode): string | undefined {
  if (tagName === 'pre') {
    return (properties.dataLanguage ?? properties['data-language']) as string | undefined;
  }
  return tagName === 'code'
    ? /\blanguage-([^\s,]+)/.exec([properties.className].flat().join(' '))?.[1]
    : undefined;
}
