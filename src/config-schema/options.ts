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

/** What renders a fence, a directive or an alert: a name in scope, a module, or an HTML element such as `'main'`. */
export type SyntaxComponent =
  | string
  | {
      component: string;
      /** Data for the component. An author's attribute wins over it. */
      props?: Readonly<Record<string, unknown>>;
    };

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
  /** Element overrides for these documents, as in the top-level `elements`. */
  elements?: Readonly<Record<string, string>>;
  /** Fence components for these documents, as in the top-level `fences`. */
  fences?: AutoImportOptions['fences'];
  /** Directive components for these documents, as in the top-level `directives`. */
  directives?: AutoImportOptions['directives'];
  /** Alert components for these documents, as in the top-level `alerts`. */
  alerts?: AutoImportOptions['alerts'];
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
   * Names that every MDX document may use. A document imports only those it does use.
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
  elements?: Readonly<Record<string, string>>;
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
   * directives: { tip: 'Callout', youtube: './src/embeds/YouTube.astro' }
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
   * Whether plain `.md` files get components too. `{ loaders: true }` also gives the top-level names and syntax to
   * Markdown that has no file, such as a CMS's text, and `{ loaders: ['Callout'] }` gives it only those components.
   * @default false
   */
  markdown?: boolean | { loaders?: boolean | readonly string[] };
  /**
   * Whether a prop that holds the path of an image, as in `<Figure src="./chart.png" />`, gets that image imported.
   * A list limits it to those props.
   * @default false
   */
  images?: boolean | readonly string[];
  /**
   * What a tag that nothing supplies does. It may still arrive as a prop, so the default only warns.
   * @default 'warn'
   */
  unknownTags?: 'error' | 'warn' | 'ignore';
  /** Names that arrive by `<Content components={…} />`. They are never imported and never unknown. */
  provided?: readonly string[];
}
