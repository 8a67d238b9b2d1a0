import { unlessBroken } from '../shared/diagnostic.ts';
import { createCache } from '../shared/maps.ts';
import { isFile, isStylesheet } from '../shared/paths.ts';
import type { ModuleGraph } from './module-graph.ts';
import { importsOf } from './read-imports.ts';

/** What we know of one file's styles. */
interface Styles {
  /** Which elements they can match: any on the page, those within their own, or just their own. */
  reach: 'page' | 'children' | 'own';
  /** Whether all their rules are in cascade layers, or none. It is left out if that is not so, or not known. */
  isLayered?: boolean;
}

/** Files that have styles, in the order of loading. */
export type LoadedStyles = Map<string, Styles>;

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
      const styles = await stylesOfFile(graph, id);
      if (styles) found.set(id, styles);
    };
    await load(start);
    return found;
  });
}

/** Whether the order of two files may decide which rule wins. Between a layer and a rule outside one, it never does. */
export function mayCompete(one: Styles, other: Styles): boolean {
  const areApart = one.isLayered !== undefined && other.isLayered === !one.isLayered;
  return !areApart && (one.reach !== 'own' || other.reach !== 'own');
}

async function stylesOfFile(graph: ModuleGraph, id: string): Promise<Styles | undefined> {
  if (isStylesheet(id)) return { reach: /\.module\.\w+$/.test(id) ? 'own' : 'page' };
  const isComponent = /\.(?:astro|vue|svelte)$/.test(id) && isFile(id);
  return isComponent ? unlessBroken(() => graph.files.read(id, stylesOfComponent)) : undefined;
}

function stylesOfComponent(text: string, file: string): Styles | undefined {
  const blocks = [...text.matchAll(/<style\b([^>]*)>([^]*?)<\/style>/g)]
    .map(([, attributes = '', css = '']) => ({ attributes, css }))
    // An inline style stays where its component is rendered.
    .filter(({ attributes }) => !attributes.includes('is:inline'));
  const reaches = blocks.map(({ attributes, css }) => reachOf(attributes, css, file.endsWith('.vue')));
  const reach = (['page', 'children', 'own'] as const).find((widest) => reaches.includes(widest));
  return reach && { reach, isLayered: isLayered(blocks.map(({ css }) => css).join('\n')) };
}

function reachOf(attributes: string, css: string, isVue: boolean): Styles['reach'] {
  const isScoped = isVue ? /\b(?:scoped|module)\b/.test(attributes) : !/\bglobal\b/.test(attributes);
  // Vue makes the whole selector global.
  const rules = isVue ? css : css.replace(GLOBAL_CONDITION, '');
  if (!isScoped || ESCAPES.test(rules)) return 'page';
  return REACHES_CHILDREN.test(rules) ? 'children' : 'own';
}

function isLayered(css: string): boolean | undefined {
  if (!/@(?:layer|import|use)\b/.test(css)) return false;
  // Each block gives way to a `;`, from the inside out. Of `@layer a { b { top: 0 } }`, that leaves `@layer a ;`.
  let top = css.replace(/\/\*[^]*?\*\//g, '');
  while (/\{[^{}]*\}/.test(top)) top = top.replace(/\{[^{}]*\}/g, ';');
  return /^(?:\s*@layer\b[^;]*;)+\s*$/.test(top) || undefined;
}
