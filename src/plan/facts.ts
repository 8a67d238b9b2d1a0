import type { SyntaxKey } from '../config-schema/config.ts';
import type { Picture } from '../shared/pictures.ts';
import type { WrittenTag } from '../syntax/written-tag.ts';

/** `client` for `client:load` and its kin, and `server` for `server:defer`. */
export type IslandKind = 'client' | 'server';

/** One place where a document uses a name, as a tag or as a value in its code. */
export interface Use {
  name: string;
  isTag: boolean;
  /** `['Card']` for `<UI.Card>`. */
  members: string[];
  /** It is inside one of the document's own exports, where the `components` map does not reach. */
  inEsm: boolean;
  /** It is inside an `{expression}` or an export, where Astro looks for no island. */
  inCode?: boolean;
  island?: IslandKind;
}

/** What one import must be fit for, if it serves all these uses. */
export function islandOf(uses: readonly { island?: IslandKind }[]): IslandKind | undefined {
  return uses.some(({ island }) => island === 'client')
    ? 'client'
    : uses.find(({ island }) => island)?.island;
}

export function islandKind(prop: string): IslandKind | undefined {
  if (prop.startsWith('client:')) return 'client';
  return prop === 'server:defer' ? 'server' : undefined;
}

/** All that planning needs to know of a document. It holds no nodes, so the dev server can keep it. */
export interface Facts {
  declared: Set<string>;
  uses: Use[];
  /** The elements that Markdown makes, and those typed as tags. */
  elements: Set<string>;
  typedElements: Set<string>;
  /** The fences, directives and alerts that await a component, and whether each is ever an island. */
  syntax: Map<SyntaxKey, IslandKind | undefined>;
  /** The props that look like the path of an image. */
  pictures: Picture[];
  /** Each tag, directive, alert and fence in the text, in order. */
  tags: WrittenTag[];
  /** Its own `export const components`. */
  own: OwnComponents | undefined;
}

export function emptyFacts(): Facts {
  return {
    declared: new Set(),
    uses: [],
    elements: new Set(),
    typedElements: new Set(),
    syntax: new Map(),
    pictures: [],
    tags: [],
    own: undefined,
  };
}

/** Notes a fence, a directive or an alert. */
export function addSyntax({ syntax }: Facts, key: SyntaxKey, island: IslandKind | undefined): void {
  syntax.set(key, islandOf([{ island }, { island: syntax.get(key) }]));
}

/** A document's own `components` export. */
export interface OwnComponents {
  /** The keys that the document spells out, and those of them that stand in the export's own literal. */
  keys: Set<string>;
  literalKeys: Set<string>;
  /** It may have more: it spreads something, or is no object literal. */
  isOpen: boolean;
  /** It is a plain `export const components = …`, so that keys can be added in place. */
  isPlain: boolean;
  /** A plugin made it as a syntax tree, with no text to add keys to. */
  isGenerated: boolean;
}

/** Such as `Card` or `UI.Card`. */
export function tagOfUse({ name, members }: Use): string {
  return [name, ...members].join('.');
}
