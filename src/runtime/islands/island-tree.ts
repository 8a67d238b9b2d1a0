// An island with several parts gets them as data, in its prop `tree`. Whatever else lies between them, such as
// Markdown or an Astro component, is rendered by Astro and arrives as a slot.

export interface TreeElement {
  /** A part's tag, or the name of an HTML element. */
  type: string;
  props: Record<string, unknown>;
  /** Its `children`, and any other prop that holds tags. */
  nodes: Record<string, TreeChild[]>;
}

export type TreeChild =
  TreeElement | { slot: string } | TreeChild[] | string | number | boolean | null | undefined;

/** How to read the nodes of one format. */
export interface TreeReader<Node> {
  /** `code` is an expression that has parts in it. Nothing is what only Astro can render. */
  kindOf(node: Node): 'part' | 'element' | 'fragment' | 'code' | undefined;
  childrenOf(node: Node): Node[];
  /** For plain text only. */
  textOf(node: Node): string | undefined;
  slotOf(node: Node): string | undefined;
  hasAsChild(node: Node): boolean;
}

/** A node that joins the tree, with its children by the prop that they fill. */
export interface JoinedNode<Node> {
  node: Node;
  nodes: Record<string, (JoinedNode<Node> | { slot: string } | string)[]>;
}

/** Splits what a tag holds into the tree and the slots. */
export function splitIsland<Node>(
  root: Node,
  reader: TreeReader<Node>,
): { tree: JoinedNode<Node>; slots: Map<string, Node[]>; hasParts: boolean } {
  const slots = new Map<string, Node[]>();
  const isBlank = (node: Node): boolean => /^[ \t\r\n]*$/.test(reader.textOf(node) ?? '.');

  /** An element joins if there is a part inside it, as `<p>` does around a tooltip's trigger. */
  function hasPart(node: Node): boolean {
    const kind = reader.kindOf(node);
    return (
      kind === 'part' || kind === 'code' || (kind !== undefined && reader.childrenOf(node).some(hasPart))
    );
  }

  function readRun(run: Node[], isAmongText: boolean): JoinedNode<Node>['nodes'][string] {
    const texts = run.map((node) => reader.textOf(node));
    if (texts.includes(undefined)) {
      const slot = `slot${slots.size}`;
      slots.set(slot, run);
      return [{ slot }];
    }
    const text = texts.join('');
    return text === '' || (run.every(isBlank) && text.includes('\n') && !isAmongText) ? [] : [text];
  }

  function readChildren(children: Node[], takesElement: boolean): JoinedNode<Node>['nodes'][string] {
    const isAmongText = children.some((child) => reader.textOf(child) !== undefined && !isBlank(child));
    const read: JoinedNode<Node>['nodes'][string] = [];
    let run: Node[] = [];
    for (const child of children) {
      if (hasPart(child) || (takesElement && reader.kindOf(child) === 'element')) {
        read.push(...readRun(run, isAmongText), join(child));
        run = [];
      } else {
        run.push(child);
      }
    }
    return [...read, ...readRun(run, isAmongText)];
  }

  function join(node: Node): JoinedNode<Node> {
    const byProp: Record<string, Node[]> = Object.create(null) as Record<string, Node[]>;
    for (const child of reader.childrenOf(node)) {
      const isFragment = reader.kindOf(child) === 'fragment';
      const slot = reader.slotOf(child) ?? 'default';
      (byProp[slot === 'default' ? 'children' : slot] ??= []).push(
        ...(isFragment ? reader.childrenOf(child) : [child]),
      );
    }
    // With `asChild`, a part gives its props to its one child, which must be an element for that.
    const nodes = Object.entries(byProp).map(
      ([prop, children]) => [prop, readChildren(children, reader.hasAsChild(node))] as const,
    );
    return { node, nodes: Object.fromEntries(nodes) };
  }

  return { tree: join(root), slots, hasParts: reader.childrenOf(root).some(hasPart) };
}
