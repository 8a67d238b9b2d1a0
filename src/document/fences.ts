import type { Scope } from '../catalog/catalog.ts';
import type { TreeNode } from './tree.ts';

/**
 * Stands for a fence's component from the Markdown stage, where the fence must leave the highlighter's way,
 * until the imports are planned and the component has a name.
 */
export const FENCE_TAG = 'AutoImportFence';

export function claimsFence({ layers }: Scope, lang: unknown): boolean {
  return typeof lang === 'string' && layers.some(({ fences }) => fences.has(lang));
}

/** The placeholder for a `code` node. Its text goes into string attributes, so it is never parsed. */
export function fencePlaceholder({ value, lang, meta, position }: TreeNode): TreeNode {
  const props = { code: value, lang, meta };
  return {
    type: 'mdxJsxFlowElement',
    name: FENCE_TAG,
    attributes: Object.entries(props).map(([name, text]) => ({
      type: 'mdxJsxAttribute',
      name,
      value: text ?? '',
    })),
    children: [],
    position,
  };
}

export function placeholderLang({ attributes = [] }: TreeNode): string {
  const lang = attributes.find((attribute) => 'name' in attribute && attribute.name === 'lang')?.value;
  return typeof lang === 'string' ? lang : '';
}

/** The language of a fence that has already become HTML, highlighted or not. */
export function renderedLang({ tagName, properties = {} }: TreeNode): unknown {
  if (tagName === 'pre') return properties.dataLanguage ?? properties['data-language'];
  return tagName === 'code'
    ? /\blanguage-([^\s,]+)/.exec([properties.className].flat().join(' '))?.[1]
    : undefined;
}
