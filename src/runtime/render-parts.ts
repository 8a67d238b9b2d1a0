import { HELD_IMAGE, imageAttributes } from './images.ts';
import { componentKey, neededComponent, RESERVED_PROP } from './needs.ts';
import { parseHtml, slotsOf, type Child, type Part } from './parse-html.ts';
import { pictureKey } from './picture-key.ts';

/** Where a component or a picture comes from: a module, the `components` prop, or HTML itself. */
export interface Source {
  /** An index into the modules that come with the table. */
  module?: number;
  prop?: string;
  element?: string;
  /** The members to follow from there: `['Title']` for `<Card.Title>`. */
  path?: string[];
  /** The modules that must be loaded with it, such as a barrel's stylesheet. */
  effects?: number[];
  /** The module is an island's wrapper, which takes `{ props, slots }`. */
  isIsland?: boolean;
}

/** The emitted plan of a `.md` document. */
export interface ComponentTable {
  /** By `componentKey`, by the element's name, and by `pictureKey`. */
  components: Record<string, Source>;
  elements: Record<string, Source>;
  pictures: Record<string, Source>;
  /** The modules in the order of loading, which is that of their CSS. */
  order: number[];
}

/** The functions of astro/runtime/server/index.js that every compiled component calls. */
export interface Astro {
  render(strings: string[], ...values: unknown[]): unknown;
  renderComponent(result: object, name: string, component: unknown, props: object, slots: object): unknown;
  unescapeHTML(html: string): unknown;
}

/** The `components` prop of `<Content />`. */
export type Passed = Record<string, unknown>;

export function own<T>(record: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

export function parseWithElements(html: string, { elements }: ComponentTable, passed: Passed): Child[] {
  const names = new Set([
    ...Object.keys(elements),
    ...Object.keys(passed).filter((name) => passed[name] && /^[a-z]/.test(name)),
  ]);
  return parseHtml(html, names.size > 0 ? (name) => names.has(name) : undefined);
}

export function sourceOf(part: Part, { components, elements }: ComponentTable): Source | undefined {
  return part.isElement ? own(elements, part.name) : own(components, componentKey(neededComponent(part)));
}

/** The pictures of a part, by prop. */
export function picturesOf({ name, props, pictures = [] }: Part, table: ComponentTable): [string, Source][] {
  const held = props[HELD_IMAGE];
  const paths =
    typeof held === 'string'
      ? [['src', imageAttributes(held).src]]
      : pictures.map((prop) => [prop, props[prop]]);
  return (paths as [string, string][]).flatMap(([prop, path]): [string, Source][] => {
    const source = own(table.pictures, pictureKey({ tag: name, prop, path }));
    return source ? [[prop, source]] : [];
  });
}

/** Renders parsed HTML, with each part as its component. `values` has the default export of each module. */
export function renderParts(
  astro: Astro,
  result: object,
  parsed: Child[],
  { table, values, passed }: { table: ComponentTable; values: readonly unknown[]; passed: Passed },
): unknown {
  const renderAll = (children: Child[]): unknown =>
    astro.render(
      Array.from({ length: children.length + 1 }, () => ''),
      ...children.map((child) => (typeof child === 'string' ? astro.unescapeHTML(child) : renderPart(child))),
    );

  function valueOf({ module, prop, element, path = [] }: Source): unknown {
    const start = module === undefined ? (element ?? own(passed, prop!)) : values[module];
    return path.reduce((value, member) => (value as Passed | undefined)?.[member], start);
  }

  function renderPart(part: Part): unknown {
    const { name, isElement } = part;
    const source = sourceOf(part, table);
    const component = (isElement && own(passed, name)) || (source && valueOf(source));
    if (source?.prop !== undefined && !component) warnOfMissingProp(source.prop);
    // This is a `Fragment`, or a name that the document was not given. Astro reports a module's missing export.
    if (!component && source?.module === undefined) return renderAll(part.children);

    const props = propsOf(part, Boolean(source?.isIsland));
    for (const [prop, picture] of picturesOf(part, table)) props[prop] = valueOf(picture);
    const slots = [...slotsOf(part)].map(([slot, children]) => [slot, () => renderAll(children)] as const);
    if (!source?.isIsland) {
      return astro.renderComponent(result, name, component, props, Object.fromEntries(slots));
    }
    const numbered = Object.fromEntries(slots.map(([, fill], index) => [`slot${index}`, fill]));
    return astro.renderComponent(
      result,
      name,
      component,
      { props, slots: slots.map(([slot]) => slot) },
      numbered,
    );
  }

  return renderAll(parsed);
}

function propsOf({ props, isElement }: Part, isIsland: boolean): Record<string, unknown> {
  const { [HELD_IMAGE]: image, ...written } = props;
  const isKept = (name: string): boolean =>
    /^(?:client|server):/.test(name) ? isIsland && !RESERVED_PROP.test(name) : isElement || name !== 'slot';
  const all = typeof image === 'string' ? { ...written, ...imageAttributes(image) } : written;
  return Object.fromEntries(Object.entries(all).filter(([name]) => isKept(name)));
}

const missingProps = new Set<string>();

function warnOfMissingProp(name: string): void {
  if (missingProps.has(name)) return;
  missingProps.add(name);
  console.warn(
    `[astro-mdx-auto-import] <${name}> is in \`provided\`, but a .md document was rendered without it, so only its children show.\nHint: Pass it: <Content components={{ ${name} }} />`,
  );
}
