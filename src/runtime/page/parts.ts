import { groupBy } from '../../shared/maps.ts';
import type { JoinedNode } from '../islands/island-tree.ts';
import type { Marker } from './markers.ts';

/** HTML that is passed on as it is, or a part that a component renders. */
export type Child = string | Part;

/** A marker, or an element such as `<a>` with its attributes for props. */
export interface Part extends Marker {
  isElement: boolean;
  children: Child[];
  /** For an element: its start tag and its end tag, and whether the author typed them. */
  tags?: [start: string, end: string];
  isTyped?: boolean;
  /** What the option `islands` gives it. With no `value`, it keeps that of its own prop. */
  island?: { directive: string; value: unknown };
  /** For a compound island: the parts that have joined it. Its `children` are then the slots between those. */
  tree?: JoinedNode<Child>;
}

/** Every part, in the order of the text. */
export function allParts(children: Child[], found: Part[] = []): Part[] {
  for (const child of children) {
    if (typeof child === 'string') continue;
    found.push(child);
    allParts(child.children, found);
  }
  return found;
}

/** What is left with no component rendered. */
export function plainHtmlOf(child: Child): string {
  return typeof child === 'string' ? child : child.children.map(plainHtmlOf).join('');
}

export function slotOf(child: Child): string | undefined {
  return typeof child === 'object' && !child.isElement && typeof child.props.slot === 'string'
    ? child.props.slot
    : undefined;
}

/** A part's children, by the slot that they fill. The white space between tags fills no slot of a component. */
export function slotsOf({ name, children, isElement }: Part): Map<string, Child[]> {
  // The children of a fence are its code, for those who read the HTML as it is.
  const slots = groupBy(
    name.startsWith('fence:') ? [] : children,
    (child) => (!isElement && slotOf(child)) || 'default',
  );
  const inDefault = slots.get('default') ?? [];
  const isBlank = inDefault.every((child) => typeof child === 'string' && !/[^ \t\r\n]/.test(child));
  if (
    isBlank &&
    !isElement &&
    (slots.size > 1 || inDefault.some((child) => (child as string).includes('\n')))
  ) {
    slots.delete('default');
  }
  return slots;
}
