import type { Allowance } from '../screen/screen-props.ts';

/** Where a component or a picture comes from: a module, the `components` prop, or HTML itself. */
export interface ComponentSource {
  /** An index into the modules that come with the table. */
  module?: number;
  /** Its tag, such as `Card.Title`. If the prop has a `Card`, that wins over the module. */
  prop?: string;
  element?: string;
  /** The members to follow from the module: `['Title']` for `<Card.Title>`. */
  path?: string[];
  /** The modules that must be loaded with it, such as a barrel's stylesheet. */
  effects?: number[];
  /** The module is an island's wrapper, which takes `{ props, slots }`. */
  isIsland?: boolean;
  /** The wrapper of a compound island has this many slots, which is more than it needs. */
  slotCount?: number;
}

/** The emitted plan of a `.md` document. */
export interface ComponentTable {
  /** By `componentKey`, by the element's name, and by `pictureKey`. */
  components: Record<string, ComponentSource>;
  elements: Record<string, ComponentSource>;
  pictures: Record<string, ComponentSource>;
  /** The modules in the order of loading, which is that of their CSS. */
  order: number[];
  /** Its text comes from a loader, so no mistake in it may fail a page. */
  hasNoFile?: boolean;
  /** For text that we do not trust: by tag, what each component may be given. */
  allowances?: Record<string, Allowance>;
  /** By tag, what the option `islands` gives it, and the tags that may join it. */
  islands?: Record<string, { directive: string; value: unknown; framework?: string; parts: string[] }>;
  /** By tag, the module that gives a partial's `getHeadings`. */
  partials?: Record<string, number>;
  listsPartials?: boolean;
}
