import type { SyntaxKey } from '../config-schema/config.ts';

export type SyntaxKind = 'fence' | 'directive' | 'alert';

/** How one fence, directive or alert becomes a tag. */
export interface SyntaxRule {
  /** The `props` of the options. */
  props: Record<string, unknown>;
  /** It becomes a plain HTML element, which has no slots. */
  isElement: boolean;
  /** It is to stay what Markdown makes of it. */
  isOff?: boolean;
}

/** What is ours in one document. All other text is left to the parser. */
export interface Claims {
  syntax: ReadonlyMap<SyntaxKey, SyntaxRule>;
  /**
   * For `.md`, whose parser knows no components: the names that are tags. A `strict` tag must be closed. A
   * `lenient` one that is not stays raw HTML, with a warning.
   */
  tags: ReadonlyMap<string, 'strict' | 'lenient'>;
  /** The text may be a stranger's, so we make no HTML of it that Markdown would not make. */
  isUntrusted?: boolean;
  /** For a `.md` file: what the attributes of its HTML may read. */
  frontmatter?: object;
}

/** The props that we give the component of each kind of syntax unasked, so it is no mistake if that lacks them. */
export function impliedProps(tag: string): string[] {
  if (tag.startsWith('fence:')) return ['code', 'lang', 'meta'];
  return tag.startsWith('alert:') ? ['type', 'meta', 'collapsible', 'open'] : [];
}

export const NO_CLAIMS: Claims = { syntax: new Map(), tags: new Map() };

export function splitKey(key: SyntaxKey): [kind: SyntaxKind, name: string] {
  const colon = key.indexOf(':');
  return [key.slice(0, colon) as SyntaxKind, key.slice(colon + 1)];
}

/** The key that claims a fence's language, a directive's name or an alert's type. Its own goes before `'*'`. */
export function findKey(claims: Claims, kind: SyntaxKind, name: string): SyntaxKey | undefined {
  const key = findListed(claims, kind, name);
  return key && !claims.syntax.get(key)!.isOff ? key : undefined;
}

/** The same, but a key that is switched off counts too. */
export function findListed({ syntax }: Claims, kind: SyntaxKind, name: string): SyntaxKey | undefined {
  const keys: SyntaxKey[] = [`${kind}:${name}`, `${kind}:*`];
  return keys.find((key) => syntax.has(key));
}

/** A quick look that spares most documents the scanner. */
export function mayHaveSyntax(keys: Iterable<SyntaxKey>, text: string): boolean {
  for (const [kind, name] of Array.from(keys, splitKey)) {
    if (kind === 'fence' && (name === '*' || text.includes(name))) return true;
    if (kind === 'alert' && text.includes('[!')) return true;
    if (kind === 'directive' && (text.includes(':::') || text.includes(`:${name}`))) return true;
  }
  return false;
}

/** What a quick look at a text shows. Most documents mention nothing, and are spared the scanner. */
export interface Mentions {
  /** In `.md`: the capitalised names that are written like a tag. */
  tags: string[];
  /** It may have a fence, a directive or an alert that some list claims. */
  hasSyntax: boolean;
}

export function mentionedTags(text: string): string[] {
  return [...new Set(text.match(/(?<=<\/?)\p{Lu}[\p{L}\p{N}_]*/gu))];
}

export function isSyntaxKey(name: string): name is SyntaxKey {
  return /^(?:fence|directive|alert):/.test(name);
}
