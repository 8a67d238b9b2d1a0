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

export interface NegationEntry extends EntryBase {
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
export interface DefaultEntry {
  kind: 'default';
  option: string;
}

export type Entry = PathEntry | NegationEntry | NamedEntry | ExpandEntry | DefaultEntry;

/** The component for an element or a fence: a name in scope, or a module. */
export interface Override {
  option: string;
  value: string;
}

export interface ListConfig {
  /** `imports` or `sets[1]`. */
  option: string;
  entries: Entry[];
  elements: Map<string, Override>;
  fences: Map<string, Override>;
}

export interface SetConfig extends ListConfig {
  layouts: string[] | undefined;
  files: string[] | undefined;
  when: ImportSet['when'];
}

export interface Config {
  base: ListConfig;
  sets: SetConfig[];
  directoryFile: string | false;
  explicitTags: boolean;
  unknownTags: NonNullable<AutoImportOptions['unknownTags']>;
  provided: Set<string>;
}
