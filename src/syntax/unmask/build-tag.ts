import { toString } from 'mdast-util-to-string';
import { harmlessAttributes } from '../../shared/harmless-html.ts';
import { VOID_ELEMENT } from '../../shared/html.ts';
import { isElementName } from '../../shared/identifiers.ts';
import type { Claims, SyntaxRule } from '../claims.ts';
import { contentOfSet, printStartTag, withoutProps } from '../html-element.ts';
import type { Piece } from '../scan/findings.ts';
import type { Format } from '../scan/scan.ts';
import { BREAKS_PROP, placeholderName, tagNode, type Props } from '../tag-node.ts';
import { isBlank, isJsx, mapNodes, type Reparse, type TreeNode } from '../tree.ts';

const pieces = new WeakMap<TreeNode, Piece>();

/** What a node was built of, if it is one of ours. */
export function pieceOf(node: TreeNode): Piece | undefined {
  return pieces.get(node);
}

/** The props of a piece's tag, and whether its label goes into the slot `label` as well as into the prop `title`. */
export function propsOfPiece(
  piece: Piece,
  rule: SyntaxRule | undefined,
  { title, hasMarkup }: { title: string; hasMarkup: boolean },
): { props: Props; fillsSlot: boolean } {
  // Later ones win: an alert's own type, then the options, then the author.
  const props: Props = new Map([
    ...(piece.kind === 'alert' ? [['type', piece.name] as const] : []),
    ...Object.entries(rule?.props ?? {}),
    ...(title ? [['title', title] as const] : []),
    ...piece.props,
  ]);
  // A framework component gets a named slot as a prop, so the slot would displace a prop of that name.
  return { props, fillsSlot: hasMarkup && !rule?.isElement && !props.has('label') };
}

/** The node for a tag, a directive or an alert. `label` is the title of a container or an alert. */
export function buildTag(
  piece: Piece,
  { label, children }: Record<'label' | 'children', TreeNode[]>,
  { claims, format, reparse }: { claims: Claims; format: Format; reparse: Reparse },
): TreeNode {
  const build = (name: string, props: Props, nodes: TreeNode[]): TreeNode => {
    const node = tagNode(name, props, nodes, reparse);
    pieces.set(node, piece);
    return node;
  };
  const rule = piece.key && claims.syntax.get(piece.key)!;
  const hasMarkup = label.some(({ type }) => type !== 'text');
  const { props, fillsSlot } = propsOfPiece(piece, rule, { title: plainText(label), hasMarkup });
  const slot = fillsSlot ? [tagNode('Fragment', new Map([['slot', 'label']]), label, reparse)] : [];
  const name = piece.key ? placeholderName(piece.key) : piece.name;
  if (format === 'mdx') return build(name, props, [...slot, ...children]);

  // All HTML stays raw HTML, so that a sanitiser and the site's other plugins see it as they see any other.
  const set = contentOfSet(props, claims.isUntrusted);
  const written = piece.key ? children : children.flatMap(withoutParagraphOfElements);
  const inner = set === undefined ? written : [{ type: 'html', value: set }];
  const rest = withoutProps(props, 'set:html', 'set:text');
  if (!isElementName(name)) return build(name, rest, [...slot, ...inner]);
  // `<b slot="a">…</b>` becomes `<Fragment slot="a"><b>…</b></Fragment>`.
  const attributes = claims.isUntrusted ? harmlessAttributes(rest) : withoutProps(rest, 'slot', BREAKS_PROP);
  const open = { type: 'html', value: `${printStartTag(name, attributes)}>` };
  const close = VOID_ELEMENT.test(name) ? [] : [{ type: 'html', value: `</${name}>` }];
  const outer = new Map([...props].filter(([key]) => key === 'slot' || key === BREAKS_PROP));
  return build('Fragment', outer, [open, ...inner, ...close]);
}

/** As in MDX, `<a href="/">Home</a>` alone in a component gets no paragraph. */
function withoutParagraphOfElements(node: TreeNode): TreeNode[] {
  if (node.type !== 'paragraph') return [node];
  const kept: TreeNode[] = [];
  let [depth, hasElement] = [0, false];
  for (const child of node.children ?? []) {
    const [tag, slash, name = ''] =
      (child.type === 'html' && /^<(\/?)([a-z][^\s/>]*)[^]*/.exec(child.value!)) || [];
    if (depth === 0 && isBlank(child)) continue;
    if (depth === 0 && (tag ? slash : !isJsx(child))) return [node];
    if (tag && !tag.endsWith('/>') && !VOID_ELEMENT.test(name)) depth += slash ? -1 : 1;
    hasElement ||= tag !== undefined;
    kept.push(child);
  }
  return depth === 0 && hasElement ? kept : [node];
}

/** A title without its markup. An MDX expression stays as it was written. */
function plainText(label: TreeNode[]): string {
  const written = mapNodes(label, ({ type, value }) =>
    type === 'mdxTextExpression' ? [{ type: 'text', value: `{${value}}` }] : undefined,
  );
  return toString(written, { includeHtml: false }).trim();
}
