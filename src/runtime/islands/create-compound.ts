/// <reference lib="dom" />
import type { TreeChild, TreeElement } from './island-tree.ts';

// Runs on the server and in the browser, as the one component of an island that has several parts.

/** What React and Preact have in common. */
interface Framework {
  createElement: (type: unknown, props: object | null, ...children: unknown[]) => unknown;
  Fragment: unknown;
  useState: <T>(create: () => T) => [T, (value: T) => void];
  useEffect: (effect: () => void, dependencies: []) => void;
}

interface IslandProps {
  tree: TreeElement;
  /** Astro has rendered nothing of it on the server, not even its slots. */
  isClientOnly?: boolean;
  /** Its parts are to be rendered in the browser alone. */
  waitsForBrowser?: boolean;
  /** Astro gives each slot as a prop: `slot0`, `slot1` and so on. */
  [slot: string]: unknown;
}

/**
 * A slot's DOM is made once, and is moved to wherever the slot shows next. So its scripts run once and keep their
 * elements, and an island in it keeps its state, while a tab or a dialog is closed.
 */
interface Slots {
  island: IslandProps;
  /** Those that some part has rendered, and the element that now holds the DOM of each. */
  rendered: Set<string>;
  holders: Map<string, Element>;
}

export function createCompound(
  { createElement, Fragment, useEffect, useState }: Framework,
  parts: Record<string, unknown>,
): (props: IslandProps) => unknown {
  function Slot({ name, slots }: { name: string; slots: Slots }): unknown {
    slots.rendered.add(name);
    const [{ isFirst, ref }] = useState(() => {
      const first = !slots.holders.has(name);
      return {
        isFirst: first,
        ref: (wrapper: Element | null): void => {
          if (wrapper) adopt(wrapper, name, slots, first);
        },
      };
    });
    return createElement(
      'auto-import-slot',
      { ref, style: { display: 'contents' } },
      isFirst ? slots.island[name] : null,
    );
  }

  /** It comes after the tree, and so knows which slots start hidden. Their scripts must find them in the page. */
  function HiddenSlots({ slots }: { slots: Slots }): unknown {
    const [hidden] = useState(() =>
      Object.keys(slots.island).filter((name) => /^slot\d+$/.test(name) && !slots.rendered.has(name)),
    );
    const children = hidden.map((name) => createElement(Slot, { name, slots }));
    return hidden.length > 0
      ? createElement('auto-import-slots', { style: { display: 'none' } }, ...children)
      : null;
  }

  function toElement(child: TreeChild, slots: Slots): unknown {
    if (Array.isArray(child)) {
      return createElement(Fragment, null, ...child.map((item) => toElement(item, slots)));
    }
    if (typeof child !== 'object' || child === null) return child;
    if ('slot' in child) return createElement(Slot, { name: child.slot, slots });
    const { children = [], ...named } = child.nodes;
    const isPart = Object.hasOwn(parts, child.type);
    const props = isPart ? { ...child.props } : toDomProps(child.props);
    for (const [name, nodes] of Object.entries(named)) {
      props[name] = toElement(nodes.length === 1 ? nodes[0] : nodes, slots);
    }
    return createElement(
      isPart ? parts[child.type] : child.type,
      props,
      ...children.map((item) => toElement(item, slots)),
    );
  }

  return function Compound(island) {
    const [slots] = useState<Slots>(() => ({ island, rendered: new Set(), holders: new Map() }));
    const [isReady, setReady] = useState(() => !island.waitsForBrowser);
    useEffect(() => setReady(true), []);
    return createElement(
      Fragment,
      null,
      isReady ? toElement(island.tree, slots) : null,
      createElement(HiddenSlots, { slots }),
    );
  };
}

function adopt(wrapper: Element, name: string, { holders, island }: Slots, isFirst: boolean): void {
  const holder = (isFirst && wrapper.firstElementChild) || wrapper;
  const earlier = holders.get(name);
  holders.set(name, holder);
  if (earlier && earlier !== holder) holder.replaceChildren(...Array.from(earlier.childNodes));
  // The server has rendered nothing of such an island, and a script that comes by `innerHTML` does not run.
  if (earlier || !island.isClientOnly) return;
  for (const script of Array.from(holder.querySelectorAll('script'))) {
    script.replaceWith(document.createRange().createContextualFragment(script.outerHTML));
  }
}

/** HTML's attributes, as React wants them. */
function toDomProps({
  class: className,
  for: htmlFor,
  style,
  ...others
}: Record<string, unknown>): Record<string, unknown> {
  return { className, htmlFor, ...others, style: typeof style === 'string' ? parseStyle(style) : style };
}

function parseStyle(css: string): Record<string, string> {
  const declarations = css.matchAll(/([\w-]+)\s*:\s*((?:\([^)]*\)|[^;])+)/g);
  return Object.fromEntries(
    Array.from(declarations, ([, name = '', value = '']) => [
      name.startsWith('--') ? name : name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()),
      value.trim(),
    ]),
  );
}
