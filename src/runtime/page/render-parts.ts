import { own } from '../../shared/maps.ts';
import { mapPictures, pictureKey, type Picture } from '../../shared/pictures.ts';
import { resolveLookups, type DocumentData } from '../../shared/prop-lookups.ts';
import {
  applyIslands,
  compoundKey,
  compoundProps,
  joinedParts,
  toTree,
} from '../islands/markdown-islands.ts';
import { renderIsland } from '../islands/render-island.ts';
import { PROP_TEXT, SLOT, slotName, usesOfPartials } from '../partials/markdown-partial.ts';
import { ownerMarks, withMergedPartials } from '../partials/merge-html.ts';
import type { HeadingLayout } from '../partials/outline.ts';
import { catchErrors } from '../screen/catch-errors.ts';
import type { LogMistake } from '../screen/log.ts';
import { screenPart } from '../screen/screen-props.ts';
import { astro, slotContent, template, type Page, type Renderable } from './astro-runtime.ts';
import type { ComponentSource, ComponentTable } from './component-table.ts';
import { HELD_IMAGE, imageAttributes } from './images.ts';
import { componentKey, neededComponent, picturesIn } from './needs.ts';
import { parseHtml } from './parse-html.ts';
import { slotsOf, type Child, type Part } from './parts.ts';
import { withScriptsInPlace } from './scripts-in-place.ts';

/** The `components` prop of `<Content />`. */
export type ComponentsProp = Record<string, unknown>;

export function parseWithElements(html: string, table: ComponentTable, passed: ComponentsProp): Child[] {
  const names = new Set([
    ...Object.keys(table.elements),
    ...Object.keys(passed).filter((name) => passed[name] && /^[a-z]/.test(name)),
  ]);
  const isOverridden = (name: string): boolean => names.has(name);
  // Any element may join a compound island, so only then must every one be parsed.
  const hasCompound = Object.values(table.islands ?? {}).some(({ parts }) => parts.length > 0);
  const parsed = hasCompound
    ? parseHtml(html, () => true, { withTyped: true })
    : parseHtml(html, names.size > 0 ? isOverridden : undefined);
  return table.islands ? applyIslands(parsed, table, isOverridden) : parsed;
}

/** An island that the table lacks shows without its script. */
function sourceOf(part: Part, { components, elements }: ComponentTable): ComponentSource | undefined {
  if (part.isElement) return own(elements, part.name);
  if (part.tree) return own(components, compoundKey(part.name, part.island!.directive));
  return own(components, componentKey(neededComponent(part))) ?? own(components, part.name);
}

/** The modules that a part needs: its component, what must load with that, and its pictures. */
export function modulesOf(part: Part, table: ComponentTable): (number | undefined)[] {
  const { module, effects = [] } = sourceOf(part, table) ?? {};
  const pictures = (part.tree ? joinedParts(part.tree) : [part]).flatMap((one) => [
    ...picturesIn(one),
    ...heldImage(one),
  ]);
  return [module, ...effects, ...pictures.map((picture) => own(table.pictures, pictureKey(picture))?.module)];
}

export interface RenderContext {
  table: ComponentTable;
  /** The default export of each module. */
  values: readonly unknown[];
  passed: ComponentsProp;
  document: DocumentData;
  /** For a document with partials. */
  layout?: HeadingLayout;
  /** For a document that is a partial: what it was given. */
  slots?: object;
  /** For text with no file, which must not fail a page: is told what was left out, and what a component threw. */
  report?: LogMistake;
}

/** Tells the marks of one document from those of another inside it. */
let documentCount = 0;

/** Renders parsed HTML, with each part as its component. */
export function renderParts(page: Page, parsed: Child[], context: RenderContext): Renderable {
  const { table, passed, report, layout } = context;
  const uses = layout && usesOfPartials(parsed, (tag) => Object.hasOwn(table.partials ?? {}, tag));
  const key = layout ? `md${++documentCount}` : '';
  const marked = (content: unknown, use?: number): Renderable => {
    const [start, end] = ownerMarks(key, use).map((mark) => astro.unescapeHTML(mark));
    return template([start, content, end]);
  };
  const renderAll = (children: Child[], isInComponent = false): Renderable =>
    template(
      children.map((child) => {
        if (typeof child === 'string') return astro.unescapeHTML(child);
        const render = (): unknown => renderPart(child, isInComponent);
        const content = report ? catchErrors(child, render, report) : render();
        return uses?.has(child) ? marked(content, uses.get(child)) : content;
      }),
    );

  function renderPart(part: Part, isInComponent: boolean): unknown {
    const { name, isElement } = part;
    if (name === PROP_TEXT) return resolveLookups(part.props.value, context.document);
    if (name === SLOT) {
      return slotContent(page, context.slots ?? {}, slotName(part)) ?? renderAll(part.children);
    }
    const source = sourceOf(part, table);
    const component = (isElement && own(passed, name)) || (source && loadedValue(source, context));
    if (source?.prop !== undefined && source.module === undefined && !component) {
      warnOfMissingProp(source.prop);
    }
    // This is a `Fragment`, or a name that the document was not given. Astro reports a module's missing export.
    if (!component && source?.module === undefined) return renderAll(part.children, isInComponent);

    const read = (one: Part): { props: Record<string, unknown>; slots: Map<string, Child[]> } => {
      const given = { props: resolveProps(one, source, isInComponent, context), slots: slotsOf(one) };
      // The screen comes last, so that it judges just what the component will get.
      return table.allowances && !one.isElement
        ? screenPart(one.name, given, table.allowances, report)
        : given;
    };
    const { props, slots } = part.tree
      ? { props: compoundProps(part, toTree(part.tree, read)), slots: slotsOf(part) }
      : read(part);
    const fills = [...slots].map(([slot, children]) => {
      const content = (): Renderable => renderAll(children, isInComponent || !isElement);
      const fill = uses?.has(part) ? () => marked(content()) : content;
      const hasParts = children.some((child) => typeof child !== 'string');
      return [slot, hasParts ? () => withScriptsInPlace(page, fill()) : fill] as const;
    });
    if (!source?.isIsland) {
      return astro.renderComponent(page, name, component, props, Object.fromEntries(fills));
    }
    const ofSite = part.island?.value === undefined ? {} : { [part.island.directive]: part.island.value };
    return renderIsland(page, name, component, { ...props, ...ofSite }, fills, source.slotCount);
  }

  return layout ? template([withMergedPartials(page, renderAll(parsed), key, layout)]) : renderAll(parsed);
}

function loadedValue(
  { module, prop = '', element, path = [] }: ComponentSource,
  { passed, values }: RenderContext,
): unknown {
  const [name = '', ...members] = prop.split('.');
  const given = own(passed, name);
  return given ? memberOf(given, members) : (element ?? memberOf(values[module ?? -1], path));
}

/** The props as they are written, with pictures imported and the document looked up. */
function resolveProps(
  part: Part,
  source: ComponentSource | undefined,
  isInComponent: boolean,
  context: RenderContext,
): Record<string, unknown> {
  const { name, isElement } = part;
  const imported = (picture: Picture): unknown => {
    const found = own(context.table.pictures, pictureKey(picture));
    return found ? loadedValue(found, context) : picture.path;
  };
  const [image] = heldImage(part);
  if (image) {
    const { [HELD_IMAGE]: json, ...others } = part.props;
    return { ...others, ...imageAttributes(json as string), src: imported(image) };
  }
  const { directive } = neededComponent(part);
  const isGiven = (prop: string): boolean => {
    if (/^(?:client|server):/.test(prop)) return Boolean(source?.isIsland) && prop === directive;
    return prop !== 'slot' || isElement || !isInComponent;
  };
  const props = Object.entries(part.props)
    .filter(([prop]) => isGiven(prop))
    .map(([prop, value]) => [
      prop,
      resolveLookups(mapPictures(name, prop, value, imported), context.document),
    ]);
  return Object.fromEntries(props) as Record<string, unknown>;
}

/** The image of Markdown's own `![](…)`, if a component is to get it imported. */
function heldImage({ name, isElement, props: { [HELD_IMAGE]: held } }: Part): Picture[] {
  const isHeld = isElement && name === 'img' && typeof held === 'string';
  return isHeld ? [{ tag: 'img', prop: 'src', path: imageAttributes(held).src }] : [];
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
  return path.reduce((holder, member) => (holder as ComponentsProp | undefined)?.[member], value);
}
