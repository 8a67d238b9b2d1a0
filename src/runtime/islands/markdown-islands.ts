import { own } from '../../shared/maps.ts';
import { directiveIn } from '../../syntax/written-tag.ts';
import type { ComponentTable } from '../page/component-table.ts';
import { decodeReferences } from '../page/html-tokens.ts';
import { componentKey, neededComponent } from '../page/needs.ts';
import { slotOf, slotsOf, type Child, type Part } from '../page/parts.ts';
import { splitIsland, type JoinedNode, type TreeElement, type TreeReader } from './island-tree.ts';

/** The key in a table of the island that renders a tag together with its parts. */
export function compoundKey(tag: string, directive: string): string {
  return `${tag} ${directive} compound`;
}

/**
 * Gives the parts of a `.md` document their default directives, and joins those of a compound component. The
 * elements that neither join an island nor are `isOverridden` become HTML again.
 */
export function applyIslands(
  parsed: Child[],
  table: ComponentTable,
  isOverridden: (element: string) => boolean,
): Child[] {
  const applyAll = (children: Child[]): Child[] => children.flatMap(apply);

  function apply(child: Child): Child | Child[] {
    if (typeof child === 'string') return child;
    if (child.isElement && (child.isTyped || !isOverridden(child.name))) {
      return [child.tags![0], ...applyAll(child.children), child.tags![1]].filter(Boolean);
    }
    const listed = child.isElement ? undefined : own(table.islands ?? {}, child.name);
    if (!listed) return { ...child, children: applyAll(child.children) };

    // A stranger's directive that the site has not declared is not in the table.
    const written = own(table.components, componentKey(neededComponent(child))) && directiveIn(child.props);
    const island = written
      ? {
          directive: written,
          value: written === 'client:only' && child.props[written] === true ? listed.framework : undefined,
        }
      : { directive: listed.directive, value: listed.value };
    const canJoin = own(table.components, compoundKey(child.name, island.directive)) !== undefined;
    const split = canJoin ? splitIsland<Child>(child, readerFor(listed.parts)) : undefined;
    const hasPlain = own(table.components, componentKey(neededComponent({ ...child, island }))) !== undefined;
    if (!split || (hasPlain && !split.hasParts)) {
      return { ...child, island, children: applyAll(child.children) };
    }
    const children = Array.from(split.slots, ([slot, run]): Part => ({
      name: 'Fragment',
      props: { slot },
      isElement: false,
      children: applyAll(run),
    }));
    return { ...child, island, children, tree: split.tree };
  }

  return applyAll(parsed);
}

function readerFor(parts: string[]): TreeReader<Child> {
  return {
    kindOf(child) {
      if (typeof child === 'string') return undefined;
      if (child.isElement) return 'element';
      if (child.name === 'Fragment') return 'fragment';
      return parts.includes(child.name) && !directiveIn(child.props) ? 'part' : undefined;
    },
    childrenOf: (child) => (typeof child === 'string' ? [] : [...slotsOf(child).values()].flat()),
    textOf(child) {
      const isPlain = typeof child === 'string' && !/<|&(?!#|(?:amp|lt|gt|quot|apos);)/.test(child);
      return isPlain ? decodeReferences(child) : undefined;
    },
    slotOf,
    hasAsChild: (child) => typeof child !== 'string' && Boolean(child.props.asChild),
  };
}

/** The parts and elements that have joined an island, its root among them. */
export function joinedParts({ node, nodes }: JoinedNode<Child>): Part[] {
  const inner = Object.values(nodes).flat();
  return [
    node as Part,
    ...inner.flatMap((child) => (typeof child === 'object' && 'node' in child ? joinedParts(child) : [])),
  ];
}

/** The island's prop `tree`. `read` gives what a part gets: its props, and the names of the slots that it may take. */
export function toTree(
  { node, nodes }: JoinedNode<Child>,
  read: (part: Part) => { props: Record<string, unknown>; slots: Map<string, unknown> },
): TreeElement {
  const { props, slots } = read(node as Part);
  const filled = Object.entries(nodes)
    .filter(([prop]) => slots.has(prop === 'children' ? 'default' : prop))
    .map(
      ([prop, children]) =>
        [
          prop,
          children.map((child) =>
            typeof child === 'object' && 'node' in child ? toTree(child, read) : child,
          ),
        ] as const,
    );
  const given = Object.entries(props).filter(([prop]) => !/^(?:slot$|client:|server:)/.test(prop));
  return { type: (node as Part).name, props: Object.fromEntries(given), nodes: Object.fromEntries(filled) };
}

export function compoundProps({ island, props }: Part, tree: TreeElement): Record<string, unknown> {
  const { directive } = island!;
  return {
    tree,
    [directive]: props[directive] ?? true,
    ...(directive === 'client:only' && { isClientOnly: true }),
  };
}
