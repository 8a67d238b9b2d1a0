import type { AutoImportOptions, ImportSet } from './options.ts';

// The options in their normal form. Every part keeps the option path it came from, for messages.

interface EntryBase {
  option: string;
  specifier: string;
}

/** A path or a glob. Which of the two depends on the disk: `[slug].astro` can be either. */
export interface PathEntry extends EntryBase {
  kind: 'path';
}

interface NegationEntry extends EntryBase {
  kind: 'negation';
}

export interface NamedEntry extends EntryBase {
  kind: 'named';
  name: string;
  /** `null` is the whole namespace. */
  exported: string | null;
}

export interface ExpandEntry extends EntryBase {
  kind: 'expand';
  prefix: string;
  include: string[] | undefined;
  exclude: string[];
  direct: boolean;
}

/** What stands in for `imports` when it is left out. */
interface DefaultEntry {
  kind: 'default';
  option: string;
}

export type Entry = PathEntry | NegationEntry | NamedEntry | ExpandEntry | DefaultEntry;

/** Markdown's own syntax that can become a tag, such as `fence:mermaid`, `directive:tip` or `alert:*`. */
export type SyntaxKey = `${'fence' | 'directive' | 'alert'}:${string}`;

/** The component for an element or for syntax: a name in scope, or a module. */
export interface Override {
  option: string;
  value: string;
  /** For syntax: what the component gets besides the author's attributes. */
  props?: Record<string, unknown>;
  /** It was `false`, and takes away what a weaker rule gives. `alerts: false` is `all`: it does so for every type. */
  isOff?: true | 'all';
}

/** The directive that a component gets where its tag has none. */
export interface IslandRule {
  option: string;
  /** Such as `client:media`. */
  directive: string;
  /** It is `true` for a directive with no value. */
  value: unknown;
}

/** One call of `autoImport()`. */
export interface Call {
  /** What `list` and messages call it. */
  title: string;
  /** The file from which its modules resolve. */
  importer: string;
  /** It has a `base`, so it ranks below the site's own calls. */
  isTheme: boolean;
}

/** The top level of a call, or one of its sets. A top level has no conditions. */
export interface ListConfig {
  /** `imports` or `sets[1]`. No two lists have the same. */
  option: string;
  call: Call;
  entries: Entry[];
  elements: Map<string, Override>;
  /** Its fences, directives and alerts. */
  syntax: Map<SyntaxKey, Override>;
  /** By name. `false` takes away what a weaker rule gives. */
  islands: Map<string, IslandRule | false>;
  layouts?: string[];
  files?: string[];
  when?: ImportSet['when'];
}

interface MarkdownConfig {
  /** The `.md` files that are served, if not all. */
  files: string[] | undefined;
  /** By collection, what text with no file gets: all top-level names, or just these. `*` stands for any other text. */
  loaders: Record<string, boolean | string[]>;
  /** The collections whose text with no file is trusted as a file is. */
  trusted: boolean | string[];
  /** By component and by prop, the TypeScript type of what a stranger's text may give it. */
  props: Record<string, Record<string, string>>;
  strict: boolean;
  /** The tags, directives and alerts that get no warning for being unknown. */
  ignore: string[];
  /** For text with no file: the directives that each component may have, and the module with the plugins. */
  islands: Record<string, string[]>;
  plugins: string | false | undefined;
}

/** What holds for the whole site, and is the site's alone to set. */
export interface Switches {
  directoryFile: string | false;
  explicitTags: boolean;
  markdown: false | MarkdownConfig;
  /** Which props may hold the path of a picture: none, any, or just these. */
  images: boolean | string[];
  /** The endings of the other files that those props may name, if the site has chosen them. */
  fileTypes: string[] | undefined;
  unwrapImages: boolean;
  partialHeadings: boolean;
  /** If it is not set, MDX warns, as a prop may still bring the tag, and a `.md` file fails. */
  unknownTags: AutoImportOptions['unknownTags'];
}

export interface CallConfig {
  call: Call;
  /** The top level, then each set. */
  lists: ListConfig[];
  /** It is a bare `autoImport()`. */
  hasNoOptions: boolean;
  switches: Partial<Switches>;
  provided: string[];
}

/** Every call, joined. */
export interface Config extends Switches {
  /** Lowest precedence first. */
  lists: ListConfig[];
  provided: Set<string>;
}

export function isSet({ layouts, files, when }: ListConfig): boolean {
  return Boolean(layouts ?? files ?? when);
}

export function servesLoaders({ markdown }: Config): boolean {
  return markdown && Object.values(markdown.loaders).some(Boolean);
}

export function hasIslands({ lists }: Config): boolean {
  return lists.some(({ islands }) => islands.size > 0);
}
