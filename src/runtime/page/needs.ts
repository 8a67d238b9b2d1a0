import { mapPictures, type Picture } from '../../shared/pictures.ts';
import type { Problem } from '../../shared/problem.ts';
import { directiveIn, type WrittenTag } from '../../syntax/written-tag.ts';
import { localImages } from './images.ts';
import { readDiagnostics, type StoredProblem } from './markers.ts';
import { parseHtml } from './parse-html.ts';
import { allParts, slotsOf, type Part } from './parts.ts';

/** A component as a document uses it. An island needs a module of its own for each directive and number of slots. */
export interface NeededComponent {
  name: string;
  /** Such as `client:load` or `server:defer`. */
  directive?: string;
  slots?: number;
}

/** The components, elements and pictures that a document's HTML uses. It has no prose, so it fits in a module's id. */
export interface Needs {
  components: NeededComponent[];
  /** The elements that Markdown made. */
  elements: string[];
  pictures: Picture[];
  /** Each use of a component, in the order of the text. */
  tags: WrittenTag[];
  diagnostics: StoredProblem[];
}

export function neededComponent(part: Part): NeededComponent {
  const { name, props, island } = part;
  const directive = island?.directive ?? directiveIn(props);
  return directive ? { name, directive, slots: slotsOf(part).size } : { name };
}

export function componentKey({ name, directive, slots }: NeededComponent): string {
  return directive ? `${name} ${directive} ${slots}` : name;
}

export function picturesIn({ name, props }: Part): Picture[] {
  const found: Picture[] = [];
  for (const [prop, value] of Object.entries(props)) {
    mapPictures(name, prop, value, (picture) => found.push(picture));
  }
  return found;
}

/** Listing the elements means looking at every tag, so it is done only on request. */
export function readNeeds(html: string, withElements: boolean): Needs {
  const parts = allParts(parseHtml(html, withElements ? () => true : undefined));
  const markers = parts.filter(({ isElement }) => !isElement);
  const components = markers.map(neededComponent);
  const pictures = markers.flatMap(picturesIn);
  return {
    components: [...new Map(components.map((component) => [componentKey(component), component])).values()],
    elements: [...new Set(parts.filter(({ isElement }) => isElement).map(({ name }) => name))],
    pictures: [...pictures, ...localImages(html).map((path) => ({ tag: 'img', prop: 'src', path }))],
    tags: markers.filter(({ name }) => name !== 'Fragment').map(toWrittenTag),
    diagnostics: readDiagnostics(html),
  };
}

/** No literal type is longer, and the code of a fence would fill the id. */
const LONGEST_VALUE = 100;

function toWrittenTag(part: Part): WrittenTag {
  const props = Object.entries(part.props).map(
    ([prop, value]) => [prop, typeof value === 'string' ? value.slice(0, LONGEST_VALUE) : value] as const,
  );
  const slots = slotsOf(part);
  const inner = allParts(part.children).filter((other) => !other.isElement && !directiveIn(other.props));
  return {
    name: part.name,
    props: Object.fromEntries(props),
    hasChildren: slots.delete('default'),
    slots: [...slots.keys()],
    inner: [...new Set(inner.map(({ name }) => name))],
  };
}

export function undeclaredIsland(name: string, directive: string): Problem {
  return {
    message: `${name} is not an island with ${directive} here, so it shows without its script.`,
    hint: `Declare it ahead: markdown: { islands: { ${name}: '${directive}' } }.`,
  };
}
