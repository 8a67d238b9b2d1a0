/** An export by its own name, or `[export, name]` to rename it. `['default', 'Card']` works too. */
export type NamedImport = string | readonly [exported: string, name: string];

/** How to expand a barrel, a folder or a glob into names. */
export interface ExpandOptions {
  /** Goes before every name: with `'Icon'`, the export `Camera` is `<IconCamera />`. */
  prefix?: string;
  /** Only these exports. Names or patterns such as `'Arrow*'`, without the prefix. */
  include?: string | readonly string[];
  /** Not these exports. Names or patterns such as `'Lucide*'`, without the prefix. */
  exclude?: string | readonly string[];
  /**
   * `false` imports through the barrel instead of straight from the defining file,
   * for modules whose siblings depend on load order.
   * @default true
   */
  direct?: boolean;
}

/**
 * One source of names. A module is anything Vite resolves; relative paths start at Astro's `root`.
 *
 * @example
 * './src/components/Callout.astro'          // the default export, named after the file
 * './src/widgets/*.{astro,tsx}'             // a glob; start with ! to take files out
 * { 'astro:assets': ['Image', ['Picture', 'Photo']] }   // named and renamed exports
 * { './src/charts': 'Chart' }               // a namespace: <Chart.Bar />
 * { './src/ui': '*' }                       // every export of a barrel, or every file of a folder
 * { '@lucide/astro': { prefix: 'Icon' } }   // the same, with options
 */
export type ImportEntry = string | Readonly<Record<string, string | readonly NamedImport[] | ExpandOptions>>;

/**
 * What renders a fence, a directive or an alert: a component's name or path, or an HTML element such as `'main'`.
 * `false` leaves it to Markdown, whatever a weaker rule says.
 */
export type SyntaxComponent =
  | false
  | string
  | {
      component: string;
      /** Data for the component. An author's attribute wins over it. */
      props?: Readonly<Record<string, unknown>>;
    };

/**
 * How a component becomes an island: a directive as on a tag, or an object for one with a value. `false` is no island.
 *
 * @example
 * 'client:visible'
 * 'client:media="(max-width: 50em)"'
 * { 'client:visible': { rootMargin: '200px' } }
 */
export type IslandDirective = false | string | Readonly<Record<string, unknown>>;

/** What a set's `when` is told about a document. */
export interface DocumentInfo {
  frontmatter: Record<string, unknown>;
  /** Relative to the root, with forward slashes: `src/content/blog/launch.mdx`. */
  path: string;
}

/** Names for some documents only. A set with several conditions needs all of them. */
export interface ImportSet {
  /** Documents whose frontmatter names this layout: a module, a bare name such as `'Blog'`, or a list. */
  layout?: string | readonly string[];
  /** Documents that match this glob or list of globs, relative to the root: `'src/content/docs/**'`. */
  files?: string | readonly string[];
  /** Documents for which this returns a truthy value. */
  when?: (document: DocumentInfo) => unknown;
  /** Names for these documents, in the forms of the top-level `imports`. */
  imports?: readonly ImportEntry[];
  /** Element overrides for these documents, as in the top-level `elements`. `{ table: false }` switches one off. */
  elements?: AutoImportOptions['elements'];
  /** Fence components for these documents, as in the top-level `fences`. */
  fences?: AutoImportOptions['fences'];
  /** Directive components for these documents, as in the top-level `directives`. */
  directives?: AutoImportOptions['directives'];
  /** Alert components for these documents, as in the top-level `alerts`. `false` switches them all off. */
  alerts?: AutoImportOptions['alerts'];
  /** Islands for these documents, as in the top-level `islands`. `{ Counter: false }` switches one off. */
  islands?: AutoImportOptions['islands'];
}

/** The components that text with no file may use: all top-level names, none, or just these. */
export type LoaderNames = boolean | readonly string[];

export interface MarkdownOptions {
  /**
   * Only the `.md` files that match this glob or lie in this folder, from the root. One value or a list; `!` excludes.
   * @default every `.md` file
   */
  files?: string | readonly string[];
  /**
   * The components for text that has no file, such as a CMS's, and for `<Markdown>`. It may be a stranger's text.
   * An object gives each collection its own, and its `'*'` serves all other text.
   * @default false
   *
   * @example
   * loaders: ['Callout', 'Video']
   * loaders: { posts: true, '*': ['Kbd'] }
   */
  loaders?: LoaderNames | Readonly<Record<string, LoaderNames>>;
  /**
   * Whether a warning about a `.md` document fails the build.
   * @default false
   */
  strict?: boolean;
  /**
   * The collections whose text is trusted as a file is, although it has none. `true` is all of them. Any other such
   * text can give a component only the props that it declares.
   * @default false
   */
  trusted?: boolean | readonly string[];
  /**
   * More props that a stranger's text may give a component, each with its TypeScript type. It is for components whose
   * source does not show them.
   *
   * @example
   * props: { Chart: { title: 'string', values: 'number[]' } }
   */
  props?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** Tags, directives and alerts that are meant to stay as they are, and so get no warning: `['Placeholder']`. */
  ignore?: readonly string[];
  /**
   * The components that may be islands in `<Markdown>` and in a loader's untrusted text, each with its directive or a list of them.
   *
   * @example
   * islands: { Counter: 'client:load' }
   */
  islands?: Readonly<Record<string, string | readonly string[]>>;
  /**
   * A module whose exports `<Markdown>` runs: `remarkPlugins` and `rehypePlugins`, or `mdastPlugins` and `hastPlugins`,
   * and Shiki's `transformers`. `false` says that it is meant to run none.
   *
   * @example
   * plugins: './src/markdown.js'
   */
  plugins?: string | false;
}

export interface ImageOptions {
  /**
   * Only these props.
   * @default every prop but `alt` and `title`
   */
  props?: readonly string[];
  /**
   * The other files to import, for which the prop gets a URL: `['mp4', 'zip']`. `true` takes the usual formats of
   * downloads too, and `false` takes none. A missing file of a kind that you ask for stops the build.
   * @default video, sound, subtitles and PDFs that exist
   */
  files?: boolean | readonly string[];
}

export interface AutoImportOptions {
  /**
   * For themes: the file or folder, as a URL or a path, from which this call's modules resolve.
   * Such a call ranks below the site's own, and has no default folder of components.
   *
   * @example
   * base: import.meta.url
   */
  base?: string | URL;
  /**
   * Names that every document may use. A document imports only those it does use.
   * When left out: every component under `<srcDir>/components`, at any depth.
   *
   * @example
   * imports: ['./src/components/*.astro', { 'astro:assets': ['Image'] }, { './src/ui': '*' }]
   */
  imports?: readonly ImportEntry[];
  /**
   * More names for some documents only. Sets beat `imports`, and a later set beats an earlier one.
   *
   * @example
   * sets: [{ layout: 'Blog', imports: ['./src/blog/*.astro'] }]
   */
  sets?: readonly ImportSet[];
  /**
   * The file whose exports serve the documents in its folder and below. `false` turns the look-up off.
   * @default '_autoimports.ts'
   */
  directoryFile?: string | false;
  /**
   * Components for the elements that Markdown makes, as `export const components` gives one document.
   * A value is a name in the document's scope, or a module whose default export is meant.
   *
   * @example
   * elements: { a: 'Link', img: './src/components/Figure.astro' }
   */
  elements?: Readonly<Record<string, string | false>>;
  /**
   * Whether element overrides also apply to a typed tag such as `<a href="/">`.
   * @default false
   */
  explicitTags?: boolean;
  /**
   * Components for fenced code, by language. Each gets the string props `code`, `lang` and `meta`.
   * `'*'` takes every other code block.
   *
   * @example
   * fences: { mermaid: 'Diagram' }
   */
  fences?: Readonly<Record<string, SyntaxComponent>>;
  /**
   * Components for `:::name`, `::name` and `:name`. Every other colon stays prose.
   *
   * @example
   * directives: { tip: { component: 'Callout', props: { type: 'tip' } }, youtube: './src/embeds/YouTube.astro' }
   */
  directives?: Readonly<Record<string, SyntaxComponent>>;
  /**
   * The component for block quotes that start with `[!NOTE]` or the like. It gets `type`, and `title` if there is one.
   * A map gives each type its own, and its `'*'` takes the other types.
   *
   * @example
   * alerts: 'Callout'
   * alerts: { warning: { component: 'Aside', props: { type: 'caution' } }, '*': 'Aside' }
   */
  alerts?: SyntaxComponent | Readonly<Record<string, SyntaxComponent>>;
  /**
   * The directive that a component gets where its tag has none. The React or Preact tags inside such an island join
   * it, so that the parts of a compound component share their context.
   *
   * @example
   * islands: { Counter: 'client:visible', Map: 'client:only', Cart: 'server:defer' }
   */
  islands?: Readonly<Record<string, IslandDirective>>;
  /**
   * Whether plain `.md` files get components too. An object also turns that on.
   * @default false
   */
  markdown?: boolean | MarkdownOptions;
  /**
   * Whether a prop that holds the path of an image, as in `<Figure src="./chart.png" />`, gets that image imported.
   * A list limits it to those props. Video, sound, subtitles and PDFs are imported too.
   * @default false
   */
  images?: boolean | readonly string[] | ImageOptions;
  /**
   * Whether a picture that is alone in its paragraph loses the `<p>`, so that `elements.img` may render a `<figure>`.
   * @default false
   */
  unwrapImages?: boolean;
  /**
   * Whether the headings of a partial, which is a `.md` or `.mdx` file that is used as a component, count as the page's.
   * @default false
   */
  partialHeadings?: boolean;
  /**
   * What a tag that nothing supplies does. By default it fails the build of a `.md` file. In MDX it may still arrive as
   * a prop, so there the default is a warning, and the page fails only if it does not arrive.
   */
  unknownTags?: 'error' | 'warn' | 'ignore';
  /** Names that arrive by `<Content components={…} />`. They are never imported and never unknown. */
  provided?: readonly string[];
}
