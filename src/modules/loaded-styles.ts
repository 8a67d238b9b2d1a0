import { attempt } from '../shared/diagnostic.ts';
import { createCache } from '../shared/maps.ts';
import { isFile, isStylesheet } from '../shared/paths.ts';
import type { ModuleGraph } from './module-graph.ts';
import { importsOf } from './read-imports.ts';

/** What Astro, Vue and Svelte leave unscoped even in a scoped style. */
const ESCAPES = /(?:^|[{},;]|\*\/)\s*(?::global\b|:root\b|(?:html|body)\s*[{,]|@import\b|@font-face\b)/;

const cached = createCache<Promise<string[]>>();

/** The files with styles for the whole page that loading a module brings along, in the order of loading. */
export function globalStyles(graph: ModuleGraph, start: string): Promise<string[]> {
  return cached(graph, start, async () => {
    const seen = new Set<string>();
    const found: string[] = [];
    const load = async (id: string): Promise<void> => {
      if (seen.has(id)) return;
      seen.add(id);
      for (const next of await importsOf(graph, id)) await load(next);
      if (await isGlobal(graph, id)) found.push(id);
    };
    await load(start);
    return found;
  });
}

/** A component with a `<style>` of any kind that loading a module brings along, if there is one. */
export async function findStyledComponent(
  graph: ModuleGraph,
  id: string,
  seen = new Set<string>(),
): Promise<string | undefined> {
  if (seen.has(id)) return undefined;
  seen.add(id);
  const isComponent = /\.(?:astro|vue|svelte)$/.test(id) && isFile(id);
  if (isComponent && (await attempt(() => graph.files.read(id, hasStyle))) === true) return id;
  for (const next of await importsOf(graph, id)) {
    const found = await findStyledComponent(graph, next, seen);
    if (found) return found;
  }
  return undefined;
}

function hasStyle(text: string): boolean {
  return /<style\b(?![^>]*is:inline)/.test(text);
}

async function isGlobal(graph: ModuleGraph, id: string): Promise<boolean> {
  if (isStylesheet(id)) return !/\.module\.\w+$/.test(id);
  const isComponent = /\.(?:astro|vue|svelte)$/.test(id) && isFile(id);
  return isComponent && (await attempt(() => graph.files.read(id, hasGlobalStyle))) === true;
}

function hasGlobalStyle(text: string, file: string): boolean {
  return [...text.matchAll(/<style\b([^>]*)>([^]*?)<\/style>/g)].some(([, attributes = '', css = '']) => {
    // An inline style shows only where its component is rendered.
    if (attributes.includes('is:inline')) return false;
    const isScoped = file.endsWith('.vue')
      ? /\b(?:scoped|module)\b/.test(attributes)
      : !/\bglobal\b/.test(attributes);
    return !isScoped || ESCAPES.test(css);
  });
}
