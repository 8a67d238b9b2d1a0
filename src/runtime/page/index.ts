import type { ErrorFields } from '../../shared/to-astro-error.ts';
import { withPartialSyntax } from '../partials/markdown-partial.ts';
import type { GetHeadings } from '../partials/outline.ts';
import { astro, template, type Page } from './astro-runtime.ts';
import { toError } from './entry-tables.ts';
import { encode } from './markers.ts';
import { readNeeds, type Needs } from './needs.ts';
import type { ContentEntry } from './render-entry.ts';
import { parseWithElements, renderParts, type ComponentsProp, type RenderContext } from './render-parts.ts';

// What the modules that we generate import.

export { indexTables } from './entry-tables.ts';
export { readSheetOrder } from './stylesheets.ts';
export { createMergeComponent } from '../partials/merge-html.ts';
export { withPartials } from '../partials/outline.ts';
export { hasMarkers } from './markers.ts';
export { createRender, withOurRender } from './render-entry.ts';

interface ModuleRender extends Pick<RenderContext, 'table' | 'values'> {
  props?: { components?: ComponentsProp };
  slots?: object;
  frontmatter?: object;
  getHeadings?: GetHeadings;
  /** Some tag of the site means this file. */
  isPartial?: boolean;
}

/** Renders the HTML of a page or an imported `.md` file, whose module imports its components itself. */
export function renderModule(page: Page, html: string | Promise<string>, module: ModuleRender): unknown {
  const { table, values, props = {}, slots = {}, frontmatter, getHeadings } = module;
  const { components: passed = {}, ...given } = props;
  // In any other document, `{props.name}` is prose. Astro adds a prop for scoped styles.
  const isPartial =
    module.isPartial ||
    Object.keys({ ...given, ...slots }).some((name) => !/^(?:data-astro-|class$|server:)/.test(name));
  const render = (text: string): unknown =>
    renderParts(page, parseWithElements(isPartial ? withPartialSyntax(text, props) : text, table, passed), {
      table,
      values,
      passed,
      slots,
      layout: table.partials && getHeadings?.layout?.(),
      document: { frontmatter, headings: getHeadings?.(), props },
    });
  if (typeof html === 'string') return render(html);
  // The HTML waits for its images. Astro waits for a component like this before it writes the head, to which ours may add.
  const factory = async (): Promise<unknown> => template([render(await html)]);
  return astro.renderComponent(
    page,
    'Content',
    astro.createComponent({ factory, propagation: 'self' }),
    {},
    {},
  );
}

/** What the dev server is asked, in a module's id, each time an entry is rendered. */
export interface EntryRequest extends Pick<ContentEntry, 'collection' | 'id' | 'filePath'> {
  content: Needs;
}

export function entryRequest({ collection, id, filePath }: ContentEntry, html: string): string {
  const request: EntryRequest = { collection, id, filePath, content: readNeeds(html, true) };
  return encode(request).replaceAll('/', '_').replaceAll('+', '-').replaceAll('=', '');
}

/** Stands for a tag that nothing supplies, and for its members such as the `Title` of `<Card.Title>`. */
export function missingComponent(error: ErrorFields, members: string[]): object {
  const component = astro.createComponent(() => {
    throw toError(error);
  });
  return Object.assign(component, Object.fromEntries(members.map((member) => [member, component])));
}
