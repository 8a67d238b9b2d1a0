import { encode } from './markers.ts';
import { readNeeds, type Needs } from './needs.ts';
import type { Entry } from './render-entry.ts';
import {
  parseWithElements,
  renderParts,
  type Astro,
  type ComponentTable,
  type Passed,
} from './render-parts.ts';

// What the modules that we generate import.

export { hasMarkers } from './markers.ts';
export { createRender, withOurRender } from './render-entry.ts';

/** Renders the HTML of a page or an imported `.md` file, whose module imports its components itself. */
export async function renderModule(
  astro: Astro,
  result: object,
  html: string | Promise<string>,
  table: ComponentTable,
  values: readonly unknown[],
  passed: Passed = {},
): Promise<unknown> {
  return renderParts(astro, result, parseWithElements(await html, table, passed), { table, values, passed });
}

/** What the dev server is asked, in a module's id, each time an entry is rendered. */
export interface EntryRequest extends Pick<Entry, 'collection' | 'id' | 'filePath'> {
  needs: Needs;
}

export function entryRequest({ collection, id, filePath }: Entry, html: string): string {
  const request: EntryRequest = { collection, id, filePath, needs: readNeeds(html, true) };
  return encode(request).replaceAll('/', '_').replaceAll('+', '-').replaceAll('=', '');
}
