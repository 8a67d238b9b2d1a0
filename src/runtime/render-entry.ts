import { holdImages } from './images.ts';
import { hasMarkers } from './markers.ts';
import { allParts } from './parse-html.ts';
import { pictureKey } from './picture-key.ts';
import {
  own,
  parseWithElements,
  picturesOf,
  renderParts,
  sourceOf,
  type Astro,
  type ComponentTable,
  type Passed,
} from './render-parts.ts';

export interface Entry {
  collection?: string;
  id?: string;
  filePath?: string;
  deferredRender?: boolean;
  rendered?: { html: string; metadata?: { imagePaths?: string[] } };
  /** Astro 5 gives this to the entries of a collection that has no loader. */
  render?: unknown;
}

/** What the host has worked out for one entry. */
export interface EntryComponents {
  table: ComponentTable;
  /** `path` is that of a propagated module, from the root, if Astro's incremental build is to know of it. */
  modules: readonly { load(): Promise<{ default: object }>; path?: string }[];
  /** The entry has a fault, which fails the pages that render it. */
  error?: { message: string; hint: string; loc?: object };
}

type Factory = (result: object, props: { components?: Passed }, slots: object) => unknown;
type Render = (entry: Entry, ...rest: unknown[]) => Promise<{ Content: Factory }>;

/** What Astro's content runtime uses to render an MDX entry with its styles. */
export interface ContentRuntime extends Astro {
  createComponent(factory: Factory | { factory: Factory; propagation: 'self' }): Factory;
  createHeadAndContent(head: unknown, content: unknown): unknown;
  renderSlotToString(result: object, slot: () => unknown): Promise<string>;
  renderUniqueStylesheet(result: object, sheet: object): string;
}

/** Habit "propagated assets": what astro/dist/content/vite-plugin-content-assets.js makes of `?astroPropagatedAssets`. */
interface Propagated {
  getMod(): Promise<{ default: unknown }>;
  collectedStyles: (string | { id?: string; content: string })[];
  collectedLinks: string[];
}

export interface RenderParts {
  astro: ContentRuntime;
  AstroError: new (message: string, hint: string) => Error;
  /** The `render` of `astro:content`. */
  render: Render;
  servesLoaders: boolean;
  findComponents: (entry: Entry, html: string) => Promise<EntryComponents | undefined>;
}

const NOTHING: EntryComponents = {
  table: { components: {}, elements: {}, pictures: {}, order: [] },
  modules: [],
};

/** Makes a `render()` that gives an entry's stored HTML its components. Any other entry is left to Astro. */
export function createRender({
  astro,
  AstroError,
  render,
  servesLoaders,
  findComponents,
}: RenderParts): Render {
  return async (entry, ...rest) => {
    const html = entry?.deferredRender ? undefined : entry?.rendered?.html;
    if (typeof html !== 'string' || !(servesLoaders || entry.filePath?.endsWith('.md'))) {
      return render(entry, ...rest);
    }
    const found = await findComponents(entry, html);
    if (found?.error) {
      throw Object.assign(new AstroError(found.error.message, found.error.hint), { loc: found.error.loc });
    }
    const renderWith = (other: string): ReturnType<Render> => {
      const { render: _, ...fields } = entry;
      return render({ ...fields, rendered: { ...entry.rendered, html: other } }, ...rest);
    };

    async function renderContent(
      result: object,
      passed: Passed,
    ): Promise<{ head: string; content: unknown }> {
      const { table, modules } = found ?? NOTHING;
      let ready = html!;
      if (entry.rendered?.metadata?.imagePaths?.length) {
        const isImported = (path: string): boolean =>
          Boolean(
            (passed.img ?? table.elements.img) &&
            own(table.pictures, pictureKey({ tag: 'img', prop: 'src', path })),
          );
        const { Content } = await renderWith(holdImages(ready, isImported));
        ready = String(await astro.renderSlotToString(result, () => Content(result, {}, {})));
      }
      const parsed = parseWithElements(ready, table, passed);
      // Entries may share a table, so only what this one uses is loaded.
      const sources = allParts(parsed).flatMap((part) => [
        sourceOf(part, table),
        ...picturesOf(part, table).map(([, source]) => source),
      ]);
      const used = new Set(sources.flatMap((source) => [source?.module, ...(source?.effects ?? [])]));
      const values: unknown[] = [];
      let head = '';
      for (const index of table.order.filter((other) => used.has(other))) {
        const { path, ...module } = modules[index]!;
        // Habit "incremental record": rendering an entry records its `filePath` as a dependency of the page.
        if (path) await render({ filePath: path });
        const { default: loaded } = await module.load();
        values[index] = 'getMod' in loaded ? (await (loaded as Propagated).getMod()).default : loaded;
        if ('getMod' in loaded) head += renderStyles(astro, result, loaded as Propagated);
      }
      return { head, content: renderParts(astro, result, parsed, { table, values, passed }) };
    }

    if (!found && !hasMarkers(html)) {
      const plain = await render(entry, ...rest);
      const Content = astro.createComponent((result, props, slots) =>
        props.components
          ? astro.render(
              ['', ''],
              renderContent(result, props.components).then(({ content }) => content),
            )
          : plain.Content(result, props, slots),
      );
      return { ...plain, Content };
    }
    const factory: Factory = async (result, props) => {
      const { head, content } = await renderContent(result, props.components ?? {});
      return astro.createHeadAndContent(astro.unescapeHTML(head), content);
    };
    return { ...(await renderWith('')), Content: astro.createComponent({ factory, propagation: 'self' }) };
  };
}

/** By page, the styles that it has been given. Two components may import the same stylesheet. */
const givenStyles = new WeakMap<object, Set<string>>();

function renderStyles(
  astro: ContentRuntime,
  result: object,
  { collectedStyles, collectedLinks }: Propagated,
): string {
  const given = givenStyles.get(result) ?? new Set<string>();
  givenStyles.set(result, given);
  const isNew = (key: string): boolean => !given.has(key) && Boolean(given.add(key));
  // These are still placeholders, and no lists, in a module whose chunk has no styles filled in.
  const styles = (Array.isArray(collectedStyles) ? collectedStyles : [])
    .map((style) => (typeof style === 'string' ? { content: style } : style))
    .filter(({ content }) => isNew(content))
    .map(({ id, content }) => ({ type: 'inline', content, viteDevId: id }));
  const links = (Array.isArray(collectedLinks) ? collectedLinks : [])
    .filter(isNew)
    .map((link) => ({ type: 'external', src: /^(?:\/|[a-z]+:)/i.test(link) ? link : `/${link}` }));
  return [...styles, ...links].map((sheet) => astro.renderUniqueStylesheet(result, sheet)).join('');
}

/** For Astro 5's `entry.render()`, which does not go through `astro:content`. Takes what any getter gives. */
export function withOurRender<T>(found: T, render: Render): T {
  for (const entry of [found].flat() as (Entry | undefined)[]) {
    if (typeof entry?.render !== 'function' || !entry.rendered) continue;
    const { render: _, ...fields } = entry;
    entry.render = () => render(fields);
  }
  return found;
}
