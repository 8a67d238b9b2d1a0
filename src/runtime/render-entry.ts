import { holdImages } from './images.ts';
import { loadModule, loadModuleOnce, newSheets, type LazyModule, type Stylesheet } from './load-module.ts';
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
  modules: readonly LazyModule[];
  /** The entry has a fault, which fails the pages that render it. */
  error?: ErrorFields;
}

interface ErrorFields {
  message: string;
  hint: string;
  loc?: object;
}

type Factory = (result: object, props: { components?: Passed }, slots: object) => unknown;
type Render = (entry: Entry, ...rest: unknown[]) => Promise<{ Content: Factory }>;

/** What Astro's content runtime uses to render an MDX entry with its styles. */
export interface ContentRuntime extends Astro {
  createComponent(factory: Factory | { factory: Factory; propagation: 'self' }): Factory;
  createHeadAndContent(head: unknown, content: unknown): unknown;
  renderSlotToString(result: object, slot: () => unknown): Promise<string>;
  renderUniqueStylesheet(result: object, sheet: Stylesheet): string;
}

export interface RenderParts {
  astro: ContentRuntime;
  AstroError: new (message: string, hint: string) => Error;
  /** The `render` of `astro:content`. */
  render: Render;
  servesLoaders: boolean;
  isDev: boolean;
  /** For a release of Astro whose propagated modules are not as we know them. */
  habitError: ErrorFields;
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
  isDev,
  habitError,
  findComponents,
}: RenderParts): Render {
  const toError = ({ message, hint, loc }: ErrorFields): Error =>
    Object.assign(new AstroError(message, hint), { loc });
  return async (entry, ...rest) => {
    const html = entry?.deferredRender ? undefined : entry?.rendered?.html;
    if (typeof html !== 'string' || !(servesLoaders || entry.filePath?.endsWith('.md'))) {
      return render(entry, ...rest);
    }
    const found = await findComponents(entry, html);
    if (found?.error) throw toError(found.error);
    const renderWith = (other: string): ReturnType<Render> =>
      render({ ...withoutMethod(entry), rendered: { ...entry.rendered, html: other } }, ...rest);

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
        const module = modules[index]!;
        // Habit "incremental record": rendering an entry records its `filePath` as a dependency of the page.
        if (module.path) await render({ filePath: module.path });
        const loaded = await (isDev ? loadModule : loadModuleOnce)(module);
        if (!loaded) throw toError(habitError);
        values[index] = loaded.value;
        for (const sheet of newSheets(result, loaded.sheets)) {
          head += astro.renderUniqueStylesheet(result, sheet);
        }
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

/** Astro 5 would call an entry's own `render`, and later releases log an error if that is so much as read. */
function withoutMethod(entry: Entry): Entry {
  const copy = { ...entry };
  delete copy.render;
  return copy;
}

/** For Astro 5's `entry.render()`, which does not go through `astro:content`. Takes what any getter gives. */
export function withOurRender<T>(found: T, render: Render): T {
  for (const entry of [found].flat() as (Entry | undefined)[]) {
    if (typeof entry?.render !== 'function' || !entry.rendered) continue;
    const fields = withoutMethod(entry);
    entry.render = () => render(fields);
  }
  return found;
}
