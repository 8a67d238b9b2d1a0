import { VOID } from './scan/tags.ts';
import { tagNode, type Props } from './tag-node.ts';
import type { Reparse, TreeNode } from './tree.ts';

/**
 * In `.md`, makes `<Fragment slot="a"><b>…</b></Fragment>` of `<b slot="a">…</b>`. The element stays raw HTML, so a
 * sanitiser and the site's other plugins see it as they see any other.
 */
export function slotElement(name: string, props: Props, children: TreeNode[], reparse: Reparse): TreeNode {
  const attributes = [...props].map(([key, value]) => {
    if (key === 'slot' || value === false || value === null) return '';
    if (value === true) return ` ${key}`;
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    return ` ${key}="${text.replace(/[&"<]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
  });
  const open = { type: 'html', value: `<${name}${attributes.join('')}>` };
  const close = VOID.test(name) ? [] : [{ type: 'html', value: `</${name}>` }];
  return tagNode('Fragment', new Map([['slot', props.get('slot')]]), [open, ...children, ...close], reparse);
}
