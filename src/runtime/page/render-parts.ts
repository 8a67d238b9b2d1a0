import { astro, template, type Page, type Renderable } from './astro-runtime.ts';
import { HELD_IMAGE, imageAttributes } from './images.ts';
import { withScriptsInPlace } from './scripts-in-place.ts';
import { resolveLookups, type DocumentData } from '../../shared/prop-lookups.ts';
import { componentKey, neededComponent, picturesIn, RESERVED_PROP } from './needs.ts';
import { parseHtml, slotsOf, type Child, type Part } from './parse-html.ts';
import { mapPictures, pictureKey, type Picture } from '../../shared/pictures.ts';

/** Where a component or a picture comes from: a module, the `components` prop, or HTML itself. */
export interface Source {
  /** An index into the modules that come with the table. */
  module?: number;
  /** Its tag, such as `Card.Title`. If the prop has a `Card`, that wins over the module. */
  prop?: string;
  element?: string;
  /** The members to follow from the module: `['Title']` for `<Card.Title>`. */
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
  /** For an entry: by tag, the module that gives a partial's headings. */
  partials?: Record<string, number>;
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

function sourceOf(part: Part, { components, elements }: ComponentTable): Source | undefined {
  return part.isElement ? own(elements, part.name) : own(components, componentKey(neededComponent(part)));
}

/** The modules that a part needs: its component, what must load with that, and its pictures. */
export function modulesOf(part: Part, table: ComponentTable): (number | undefined)[] {
  const { module, effects = [] } = sourceOf(part, table) ?? {};
  const pictures = [...picturesIn(part), ...heldImage(part)];
  return [module, ...effects, ...pictures.map((picture) => own(table.pictures, pictureKey(picture))?.module)];
}

export interface RenderContext {
  table: ComponentTable;
  /** The default export of each module. */
  values: readonly unknown[];
  passed: Passed;
  document: DocumentData;
  /** Stands around each component, to catch what it throws. */
  guard?: (part: Part, render: () => unknown) => unknown;
}

/** Renders parsed HTML, with each part as its component. */
export function renderParts(
  page: Page,
  parsed: Child[],
  { table, values, passed, document, guard }: RenderContext,
): Renderable {
  const renderAll = (children: Child[], isInComponent = false): Renderable =>
    template(
      children.map((child) => {
        if (typeof child === 'string') return astro.unescapeHTML(child);
        const render = (): unknown => renderPart(child, isInComponent);
        return guard ? guard(child, render) : render();
      }),
    );

  function valueOf({ module, prop = '', element, path = [] }: Source): unknown {
    const [name = '', ...members] = prop.split('.');
    const given = own(passed, name);
    return given ? memberOf(given, members) : (element ?? memberOf(values[module ?? -1], path));
  }

  function renderPart(part: Part, isInComponent: boolean): unknown {
    const { name, isElement } = part;
    const source = sourceOf(part, table);
    const component = (isElement && own(passed, name)) || (source && valueOf(source));
    if (source?.prop !== undefined && source.module === undefined && !component)
      warnOfMissingProp(source.prop);
    // This is a `Fragment`, or a name that the document was not given. Astro reports a module's missing export.
    if (!component && source?.module === undefined) return renderAll(part.children, isInComponent);

    const imported = (picture: Picture): unknown => {
      const found = own(table.pictures, pictureKey(picture));
      return found ? valueOf(found) : picture.path;
    };
    const props = Object.fromEntries(
      Object.entries(propsOf(part))
        .filter(([prop]) =>
          /^(?:client|server):/.test(prop) ? source?.isIsland && !RESERVED_PROP.test(prop) : true,
        )
        .filter(([prop]) => prop !== 'slot' || isElement || !isInComponent)
        .map(([prop, value]) => [prop, resolveLookups(mapPictures(name, prop, value, imported), document)]),
    );
    for (const picture of heldImage(part)) props.src = imported(picture);
    const slots = [...slotsOf(part)].map(([slot, children]) => {
      const fill = (): Renderable => renderAll(children, isInComponent || !isElement);
      const hasParts = children.some((child) => typeof child !== 'string');
      return [slot, hasParts ? () => withScriptsInPlace(page, fill()) : fill] as const;
    });
    if (!source?.isIsland) {
      return astro.renderComponent(page, name, component, props, Object.fromEntries(slots));
    }
    const numbered = Object.fromEntries(slots.map(([, fill], index) => [`slot${index}`, fill]));
    return astro.renderComponent(
      page,
      name,
      component,
      { props, slots: slots.map(([slot]) => slot) },
      numbered,
    );
  }

  return renderAll(parsed);
}

/** The image of Markdown's own `![](…)`, if a component is to get it imported. */
function heldImage({ props: { [HELD_IMAGE]: held } }: Part): Picture[] {
  return typeof held === 'string' ? [{ tag: 'img', prop: 'src', path: imageAttributes(held).src }] : [];
}

function propsOf({ props: { [HELD_IMAGE]: image, ...written } }: Part): Record<string, unknown> {
  return typeof image === 'string' ? { ...written, ...imageAttributes(image) } : written;
}

const missingProps = new Set<string>();

function warnOfMissingProp(name: string): void {
  if (missingProps.has(name)) return;
  missingProps.add(name);
  console.warn(
    `[astro-mdx-auto-import] <${name}> is in \`provided\`, but a .md document was rendered without it, so only its children show.\nHint: Pass it: <Content components={{ ${name} }} />`,
  );
}

function memberOf(value: unknown, path: string[]): unknown {
  return path.reduce((holder, member) => (holder as Passed | undefined)?.[member], value);
}
