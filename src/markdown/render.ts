// Runs when a page is rendered, on any server. It imports nothing: the module that uses it has Astro's functions.

/** What one pair of markers stands for. */
export interface Part {
  /** A component, or the name of an element. Left out for a `Fragment`, and `null` for `client:only`. */
  component?: unknown;
  name: string;
  props: Record<string, string | true>;
  /** An `element`'s start tag has its props. A `fence` has a fallback for children, which is not shown. */
  kind?: 'element' | 'fence';
}

export interface Astro {
  render(strings: string[], ...values: unknown[]): unknown;
  renderComponent(result: unknown, name: string, component: unknown, props: object, slots: object): unknown;
  unescapeHTML(html: string): unknown;
}

type Child = string | { part: Part; children: Child[] };

const REFERENCES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function markersOf(key: string): RegExp {
  return new RegExp(`<!--${key}([+/])(\\d+)-->`, 'g');
}

export function stripMarkers(html: string, key: string): string {
  return html.replace(markersOf(key), '');
}

/** A document's HTML with each marked stretch rendered as its component. */
export function renderMarked(
  astro: Astro,
  result: unknown,
  html: string,
  key: string,
  parts: Part[],
): unknown {
  const join = (children: Child[]): unknown =>
    astro.render(
      Array.from({ length: children.length + 1 }, () => ''),
      ...children.map(renderChild),
    );

  function renderChild(child: Child): unknown {
    if (typeof child === 'string') return astro.unescapeHTML(child);
    const { component, name, kind } = child.part;
    const { slot: _, ...own } = child.part.props;
    const { props, children } =
      kind === 'element' ? unwrap(child.children) : { props: own, children: kind ? [] : child.children };
    if (component === undefined) return join(children);

    const groups = new Map<string, Child[]>();
    for (const inner of children) {
      const slot = typeof inner === 'string' ? undefined : inner.part.props.slot;
      const group = typeof slot === 'string' ? slot : 'default';
      groups.set(group, [...(groups.get(group) ?? []), inner]);
    }
    const slots = [...groups]
      .filter(([, group]) => group.some((inner) => typeof inner !== 'string' || inner.trim()))
      .map(([slot, group]) => [slot, () => join(group)] as const);
    return astro.renderComponent(result, name, component, props, Object.fromEntries(slots));
  }

  return join(parse(html, key, parts));
}

function parse(html: string, key: string, parts: Part[]): Child[] {
  const open: Child[][] = [[]];
  let done = 0;
  for (const { 0: marker, 1: side, 2: number, index } of html.matchAll(markersOf(key))) {
    open.at(-1)!.push(html.slice(done, index));
    done = index + marker.length;
    if (side === '/') {
      open.pop();
      continue;
    }
    const children: Child[] = [];
    open.at(-1)!.push({ part: parts[Number(number)]!, children });
    open.push(children);
  }
  return [...open[0]!, html.slice(done)];
}

/** Takes an element's tags off its children. Read this late, its attributes have the heading's id and the image's files. */
function unwrap([first, ...rest]: Child[]): { props: Part['props']; children: Child[] } {
  const [tag = '', name, attributes = ''] =
    /^\s*<([^\s/>]+)((?:"[^"]*"|[^">])*)>/.exec(first as string) ?? [];
  const children = [(first as string).slice(tag.length), ...rest];
  children.push((children.pop() as string).replace(new RegExp(`</${name}>\\s*$`), ''));
  const entries = [...attributes.matchAll(/([^\s"=/]+)(?:="([^"]*)")?/g)].map(
    ([, key, value]) => [key!, value === undefined ? key !== 'alt' || '' : decode(value)] as const,
  );
  return { props: Object.fromEntries(entries), children };
}

function decode(value: string): string {
  return value.replace(/&(?:#(x?[\da-f]+)|(\w+));/gi, (reference, code: string | undefined, name: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (REFERENCES[name] ?? reference),
  );
}
