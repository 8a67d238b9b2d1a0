import type { TreeNode } from '../../syntax/tree.ts';

const FROM_MARKDOWN = new Map<string, string[]>(
  Object.entries({
    blockquote: ['blockquote'],
    break: ['br'],
    code: ['pre', 'code', 'span'],
    delete: ['del'],
    emphasis: ['em'],
    footnoteReference: ['sup', 'a', 'section', 'h2', 'ol', 'li', 'p'],
    image: ['img'],
    imageReference: ['img'],
    inlineCode: ['code'],
    link: ['a'],
    linkReference: ['a'],
    paragraph: ['p'],
    strong: ['strong'],
    table: ['table', 'thead', 'tbody', 'tr', 'th', 'td'],
    thematicBreak: ['hr'],
  }),
);

/** The HTML elements that a node is or, if we only get to see the Markdown tree, will become. */
export function elementsOf(node: TreeNode): readonly string[] {
  // Sätteri fetches `data` from Rust when it is read.
  if (node.type.startsWith('mdx')) return [];
  const name = node.tagName ?? node.data?.hName;
  if (name) return [name];
  if (node.type === 'heading') return [`h${node.depth}`];
  if (node.type === 'list') return [node.ordered ? 'ol' : 'ul'];
  if (node.type === 'listItem') return typeof node.checked === 'boolean' ? ['li', 'input'] : ['li'];
  return FROM_MARKDOWN.get(node.type) ?? [];
}
