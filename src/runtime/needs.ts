import { localImages } from './images.ts';
import { readNotes, type Note } from './markers.ts';
import { allParts, parseHtml, slotsOf, type Part } from './parse-html.ts';

/** A component as a document uses it. An island needs a module of its own for each directive and number of slots. */
export interface NeededComponent {
  name: string;
  /** Such as `client:load` or `server:defer`. */
  directive?: string;
  slots?: number;
}

/** What a document's HTML asks for, with none of its text. */
export interface Needs {
  components: NeededComponent[];
  /** The elements that Markdown made. */
  elements: string[];
  pictures: { tag: string; prop: string; path: string }[];
  notes: Note[];
}

/** Astro's compiler adds props such as `client:component-path` to an island. An author may not. */
export const RESERVED_PROP = /^(?:client|server):(?:component-|display-name)/;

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

/** Listing the elements means looking at every tag, so it is done only on request. */
export function readNeeds(html: string, withElements: boolean): Needs {
  const parts = allParts(parseHtml(html, withElements ? () => true : undefined));
  const markers = parts.filter(({ isElement }) => !isElement);
  const components = markers.map(neededComponent);
  const pictures = markers.flatMap(({ name: tag, props, pictures: names = [] }) =>
    names.map((prop) => ({ tag, prop, path: String(props[prop]) })),
  );
  return {
    components: [...new Map(components.map((component) => [componentKey(component), component])).values()],
    elements: [...new Set(parts.filter(({ isElement }) => isElement).map(({ name }) => name))],
    pictures: [...pictures, ...localImages(html).map((path) => ({ tag: 'img', prop: 'src', path }))],
    notes: readNotes(html),
  };
}
