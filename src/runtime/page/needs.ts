import { mapPictures, type Picture } from '../../shared/pictures.ts';
import { localImages } from './images.ts';
import { readDiagnostics, type StoredDiagnostic } from './markers.ts';
import { allParts, parseHtml, slotsOf, type Part } from './parse-html.ts';

/** A component as a document uses it. An island needs a module of its own for each directive and number of slots. */
export interface NeededComponent {
  name: string;
  /** Such as `client:load` or `server:defer`. */
  directive?: string;
  slots?: number;
}

/** The components, elements and pictures that a document's HTML uses. It has no text, so it fits in a module's id. */
export interface Needs {
  components: NeededComponent[];
  /** The elements that Markdown made. */
  elements: string[];
  pictures: Picture[];
  diagnostics: StoredDiagnostic[];
}

/** Astro's compiler adds props such as `client:component-path` to an island. An author may not. */
const RESERVED_PROP = /^(?:client|server):(?:component-|display-name)/;

export function neededComponent(part: Part): NeededComponent {
  const { name, props } = part;
  const directive = Object.keys(props).find(
    (prop) => /^(?:client:[\w-]+|server:defer)$/.test(prop) && !RESERVED_PROP.test(prop),
  );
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
    diagnostics: readDiagnostics(html),
  };
}

export function undeclaredIsland(name: string, directive: string): { message: string; hint: string } {
  return {
    message: `${name} is not an island with ${directive} here, so it shows without its script.`,
    hint: `Declare it ahead: markdown: { islands: { ${name}: '${directive}' } }.`,
  };
}
