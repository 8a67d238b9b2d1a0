import { placeholderName, tagNode, type Props } from './syntax.ts';
import { mapNodes, textOf, type TreeNode } from './tree.ts';

/** The marker, and Obsidian's fold mark: `+` starts open and `-` closed. */
const MARKER = /^\[!([^\]\s]+)\]([+-]?)/;

export function mayHaveAlerts(source: string): boolean {
  return source.includes('[!');
}

/** Turns each block quote that starts with `[!TYPE]` into a placeholder. `source` is the text that was parsed. */
export function convertAlerts(nodes: TreeNode[], source: string): TreeNode[] {
  const lines = source.split(/\r\n?|\n/);
  return mapNodes(nodes, ({ type, children: [first, ...others] = [], position }) => {
    if (type !== 'blockquote' || first?.type !== 'paragraph') return undefined;
    const [lead, ...inline] = joinLeadingText(first.children ?? []);
    const marker = lead?.type === 'text' ? MARKER.exec(lead.value!) : null;
    // An escaped bracket is the same in the tree, and is how to write such a quote.
    const line = lines[(first.position?.start.line ?? 0) - 1] ?? '';
    if (!marker || /^[^[]*\\\[/.test(line)) return undefined;

    const [head, body] = splitAtLineEnd([
      { type: 'text', value: lead!.value!.slice(marker[0].length) },
      ...inline,
    ]);
    const props: Props = new Map([['type', marker[1]!.toLowerCase()]]);
    const title = textOf(head).trim();
    if (title) props.set('title', title);
    if (marker[2]) props.set('collapsible', true);
    if (marker[2] === '+') props.set('open', true);
    const children = body.length > 0 ? [{ ...first, children: body }, ...others] : others;
    return [tagNode(placeholderName('alert:*'), props, children, position)];
  });
}

function joinLeadingText(nodes: TreeNode[]): TreeNode[] {
  const end = [...nodes, undefined].findIndex((node) => node?.type !== 'text');
  return end > 1 ? [{ type: 'text', value: textOf(nodes.slice(0, end)) }, ...nodes.slice(end)] : nodes;
}

function splitAtLineEnd(nodes: TreeNode[]): [head: TreeNode[], body: TreeNode[]] {
  const index = nodes.findIndex(
    ({ type, value }) => type === 'break' || (type === 'text' && /[\r\n]/.test(value!)),
  );
  if (index === -1) return [nodes, []];
  const [, end = '', start = ''] = /^(.*)(?:\r\n?|\n)([^]*)/.exec(nodes[index]!.value ?? '') ?? [];
  const text = (value: string): TreeNode[] => (value ? [{ type: 'text', value }] : []);
  return [
    [...nodes.slice(0, index), ...text(end)],
    [...text(start), ...nodes.slice(index + 1)],
  ];
}
