import { unlessBroken } from '../shared/diagnostic.ts';
import { createCache } from '../shared/maps.ts';
import { isFile, isStylesheet } from '../shared/paths.ts';
import type { ModuleGraph } from './module-graph.ts';
import { importsOf } from './read-imports.ts';

/** Which elements a file's styles can match: any on the page, those within its own, or just its own. */
type Reach = 'page' | 'children' | 'own';

/** Files that have styles, in the order of loading. */
export type LoadedStyles = Map<string, Reach>;

/** What Astro, Vue and Svelte leave unscoped even in a scoped style. */
const ESCAPES = /(?:^|[{},;]|\*\/)\s*(?::global\b|:root\b|(?:html|body)\s*[{,]|@import\b|@font-face\b)/;

/** As in `.list :global(li)`. */
const REACHES_CHILDREN = /:(?:global|deep|slotted)\b/;

/** In `:global(.dark) .card` it is only a condition, and the rule still styles the component's own element. */
const GLOBAL_CONDITION = /(?::global\([^()]*\)[\s>+~]+)+(?=[.#a-z])/g;

const cached = createCache<Promise<LoadedStyles>>();

/** The styles that loading a module brings along. */
export function loadedStyles(graph: ModuleGraph, start: string): Promise<LoadedStyles> {
  return cached(graph, start, async () => {
    const seen = new Set<string>();
    const found: LoadedStyles = new Map();
    const load = async (id: string): Promise<void> => {
      if (seen.has(id)) return;
      seen.add(id);
      for (const next of await importsOf(graph, id)) await load(next);
      const reach = await reachOfFile(graph, id);
      if (reach) found.set(id, reach);
    };
    await load(start);
    return found;
  });
}

async function reachOfFile(graph: ModuleGraph, id: string): Promise<Reach | undefined> {
  if (isStylesheet(id)) return /\.module\.\w+$/.test(id) ? 'own' : 'page';
  const isComponent = /\.(?:astro|vue|svelte)$/.test(id) && isFile(id);
  return isComponent ? unlessBroken(() => graph.files.read(id, reachOfComponent)) : undefined;
}

function reachOfComponent(text: string, file: string): Reach | undefined {
  const reaches = [...text.matchAll(/<style\b([^>]*)>([^]*?)<\/style>/g)]
    // An inline style stays where its component is rendered.
    .filter(([, attributes = '']) => !attributes.includes('is:inline'))
    .map(([, attributes = '', css = '']): Reach => {
      const isVue = file.endsWith('.vue');
      const isScoped = isVue ? /\b(?:scoped|module)\b/.test(attributes) : !/\bglobal\b/.test(attributes);
      // Vue makes the whole selector global.
      const rules = isVue ? css : css.replace(GLOBAL_CONDITION, '');
      if (!isScoped || ESCAPES.test(rules)) return 'page';
      return REACHES_CHILDREN.test(rules) ? 'children' : 'own';
    });
  return (['page', 'children', 'own'] as const).find((reach) => reaches.includes(reach));
}
