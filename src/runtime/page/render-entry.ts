import { own } from '../../shared/maps.ts';
import { pictureKey } from '../../shared/pictures.ts';
import type { Heading } from '../partials/outline.ts';
import { layOutStored } from '../partials/stored-partials.ts';
import { logOnceAt } from '../screen/log.ts';
import { astro, headAndContent, template, type Factory, type Page } from './astro-runtime.ts';
import { toError, type EntryComponents, type EntryName } from './entry-tables.ts';
import { holdImages } from './images.ts';
import { loadParts } from './load-parts.ts';
import { hasMarkers } from './markers.ts';
import { parseWithElements, renderParts, type ComponentsProp, type RenderContext } from './render-parts.ts';

/** The fields of a content entry that we read. */
export interface ContentEntry extends EntryName {
  deferredRender?: boolean;
  rendered?: {
    html: string;
    metadata?: { imagePaths?: string[]; frontmatter?: object; headings?: Heading[] };
  };
  data?: object;
  /** Astro 5 gives this to the entries of a collection that has no loader. */
  render?: unknown;
}

type EntryProps = { components?: ComponentsProp };

type Render = (entry: ContentEntry, ...rest: unknown[]) => Promise<{ Content: Factory<EntryProps> }>;

interface EntryRenderOptions {
  /** The `render` of `astro:content`. */
  render: Render;
  servesLoaders: boolean;
  isDev: boolean;
  findComponents: (entry: ContentEntry, html: string) => Promise<EntryComponents | undefined>;
}

const NO_COMPONENTS: EntryComponents = {
  table: { components: {}, elements: {}, pictures: {}, order: [] },
  modules: [],
};

/** Makes a `render()` that gives an entry's stored HTML its components. Any other entry is left to Astro. */
export function createRender({ render, servesLoaders, isDev, findComponents }: EntryRenderOptions): Render {
  return async (entry, ...rest) => {
    const byAstro: Render = (other) => render(other, ...rest);
    if (entry?.deferredRender && entry.filePath?.endsWith('.md')) return withLateHead(await byAstro(entry));
    const html = entry?.deferredRender ? undefined : entry?.rendered?.html;
    if (typeof html !== 'string') return byAstro(entry);
    if (entry.id && !entry.collection) warnOfLiveEntry(html);
    if (!servesLoaders && !entry.filePath?.endsWith('.md') && !hasMarkers(html)) return byAstro(entry);

    const found = await findComponents(entry, html);
    if (found?.error) throw toError(found.error);
    const components = found ?? NO_COMPONENTS;
    const frontmatter = frontmatterOf(entry);
    const written = { headings: entry.rendered?.metadata?.headings ?? [], frontmatter };
    const { headings, layout } = await layOutStored(html, written, components, isDev);
    const stored: EntryToRender = { entry, components, frontmatter, headings, layout, byAstro, isDev };

    // An entry with no component is Astro's to render, unless it is given a `components` prop.
    if (!found && !hasMarkers(html)) {
      const plain = await byAstro(entry);
      const Content = astro.createComponent<EntryProps>((page, props, slots) =>
        props.components
          ? template([renderContent(page, props, stored).then(({ content }) => content)])
          : plain.Content(page, props, slots),
      );
      return { ...plain, Content };
    }
    const factory: Factory<EntryProps> = async (page, props) => {
      const { head, content } = await renderContent(page, props, stored);
      return headAndContent(page, astro.unescapeHTML(head), content);
    };
    const Content = astro.createComponent({ factory, propagation: 'self' });
    return { ...(await byAstro(withHtml(entry, ''))), headings, Content };
  };
}

interface EntryToRender extends Pick<RenderContext, 'layout'> {
  entry: ContentEntry;
  components: EntryComponents;
  frontmatter: object;
  headings: Heading[];
  byAstro: Render;
  isDev: boolean;
}

/** Gives the entry's content, and the styles that the page needs for it. */
async function renderContent(
  page: Page,
  props: EntryProps,
  stored: EntryToRender,
): Promise<{ head: string; content: unknown }> {
  const { entry, components, frontmatter, headings, layout, byAstro, isDev } = stored;
  const { table } = components;
  const passed = props.components ?? {};
  const parsed = parseWithElements(await withImages(page, passed, stored), table, passed);
  // Internal "incremental record": rendering an entry records its `filePath` as a dependency of the page.
  const record = (filePath: string): Promise<unknown> => byAstro({ filePath });
  // A site may render a part of the entry's HTML, so only what is there is loaded.
  const { head, values } = await loadParts(page, parsed, components, { isDev, record });
  const content = renderParts(page, parsed, {
    table,
    values,
    passed,
    layout,
    document: { frontmatter, headings, props: table.allowances ? {} : props },
    report: table.hasNoFile ? logOnceAt(`${entry.collection}:${entry.id}`) : undefined,
  });
  return { head, content };
}

/** Astro optimises the pictures of `![](…)` as it renders an entry, so the HTML goes through that first. */
async function withImages(
  page: Page,
  passed: ComponentsProp,
  { entry, components, byAstro }: EntryToRender,
): Promise<string> {
  const { html, metadata } = entry.rendered!;
  if (!metadata?.imagePaths?.length) return html;
  const { elements, pictures } = components.table;
  const isImported = (path: string): boolean =>
    Boolean((passed.img ?? elements.img) && own(pictures, pictureKey({ tag: 'img', prop: 'src', path })));
  const { Content } = await byAstro(withHtml(entry, holdImages(html, isImported)));
  return astro.renderToString(page, Content, {}, {});
}

function withHtml(entry: ContentEntry, html: string): ContentEntry {
  return { ...withoutMethod(entry), rendered: { ...entry.rendered, html } };
}

let hasWarnedOfLiveEntry = false;

/** A live loader has rendered its text without us, and nothing of that was compiled into the site. */
function warnOfLiveEntry(html: string): void {
  if (hasWarnedOfLiveEntry || hasMarkers(html) || !/<\p{Lu}\p{Ll}|<p>:::/u.test(html)) return;
  hasWarnedOfLiveEntry = true;
  console.warn(
    '[astro-mdx-auto-import] An entry of a live collection has tags or directives, and `render()` cannot give it components.\nHint: Keep its Markdown in `data`, and show that with <Markdown content={entry.data.text} />.',
  );
}

/** Text with no file seldom has frontmatter of its own, so the entry's data stands for that. */
function frontmatterOf({ filePath, data, rendered }: ContentEntry): object {
  const { frontmatter } = rendered?.metadata ?? {};
  return filePath && frontmatter ? frontmatter : { ...data, ...frontmatter };
}

/**
 * Astro collects the styles of an entry with `deferRender` itself. `headAndContent` keeps them if the head is
 * already sent.
 */
function withLateHead(rendered: Awaited<ReturnType<Render>>): Awaited<ReturnType<Render>> {
  const factory: typeof rendered.Content = (...args) => {
    const result = rendered.Content(...args);
    const { head, content } = Object(result) as { head?: unknown; content?: unknown };
    return head === undefined ? result : headAndContent(args[0], head, content);
  };
  return { ...rendered, Content: astro.createComponent({ factory, propagation: 'self' }) };
}

/** Astro 5 would call an entry's own `render`, and later releases log an error if that is so much as read. */
function withoutMethod(entry: ContentEntry): ContentEntry {
  const copy = { ...entry };
  delete copy.render;
  return copy;
}

/** For Astro 5's `entry.render()`, which does not go through `astro:content`. Takes what any getter gives. */
export function withOurRender<T>(found: T, render: Render): T {
  for (const entry of [found].flat() as (ContentEntry | undefined)[]) {
    if (typeof entry?.render !== 'function' || !entry.rendered) continue;
    const fields = withoutMethod(entry);
    entry.render = () => render(fields);
  }
  return found;
}
