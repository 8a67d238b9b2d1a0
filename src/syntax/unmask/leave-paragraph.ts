import { isBlank, isJsx, isSame, type TreeNode } from '../tree.ts';
import { pieceOf } from './build-tag.ts';
import { isToken } from './tokens.ts';

/** As in MDX, tags that are all that a paragraph holds take its place. One whose partner is elsewhere splits it. */
export function leaveParagraph(paragraph: TreeNode, children: TreeNode[]): TreeNode[] {
  if (isSame(children, paragraph.children!)) return [paragraph];
  const runs: TreeNode[][] = [[]];
  for (const child of children) {
    if (isToken(child)) runs.push([child], []);
    else runs.at(-1)!.push(child);
  }
  const asBlock = (node: TreeNode): TreeNode => (isJsx(node) ? { ...node, type: 'mdxJsxFlowElement' } : node);
  const fillsSlot = (node: TreeNode): boolean => Boolean(pieceOf(node)?.fillsSlot);
  const isTextDirective = (node: TreeNode): boolean =>
    pieceOf(node)?.kind === 'text' && !pieceOf(node)!.props.has('slot');
  // The `</div>` of `</Box></div>` is no paragraph.
  const isTag = (node: TreeNode): boolean =>
    isToken(node) || isJsx(node) || (node.type === 'html' && runs.length > 1);
  return runs.flatMap((run) => {
    const slots = run.filter(fillsSlot).map(asBlock);
    const rest = slots.length > 0 ? trimmed(run.filter((node) => !fillsSlot(node))) : run;
    const solid = rest.filter((node) => !isBlank(node));
    if (!solid.every(isTag)) return [...slots, { ...paragraph, children: rest }];
    // A text directive keeps its paragraph. MDX would take that away if it held only tags of the text kind.
    const isText = solid.some(isTextDirective);
    return [...slots, ...(isText ? [{ ...paragraph, children: rest.map(asBlock) }] : solid.map(asBlock))];
  });
}

/** The same nodes, with no white space at either end. */
function trimmed(nodes: TreeNode[]): TreeNode[] {
  const isSolid = (node: TreeNode): boolean => !isBlank(node);
  return nodes
    .slice(nodes.findIndex(isSolid), nodes.findLastIndex(isSolid) + 1)
    .map((node, index, { length }) => {
      if (node.type !== 'text') return node;
      const value = index === 0 ? node.value!.trimStart() : node.value!;
      return { type: 'text', value: index === length - 1 ? value.trimEnd() : value, position: node.position };
    });
}
