import type { Problem } from '../../shared/problem.ts';
import type { UnknownSyntax } from '../../syntax/scan/findings.ts';

// In a document's HTML, a component is a pair of comments around its children:
// `<!--auto-import:…--><p>Children</p><!--/auto-import-->`. So whoever reads the HTML as it is, as a feed does,
// sees just the children. The data is in Base64, which no text can break out of.
//
// All of `runtime/` is bundled into the site and runs on any server, so it must use nothing of Node's.

export interface Marker {
  /** A tag as written, such as `Card.Title`, or the key of a piece of syntax, such as `directive:tip`. */
  name: string;
  props: Record<string, unknown>;
}

/** What the render found wrong, kept in the HTML so that a warm build reports it too. */
export interface StoredProblem extends Problem {
  line?: number;
  column?: number;
  /** Whether this gets a warning, and with what hint, depends on the site's names. So that is decided later. */
  unknown?: Omit<UnknownSyntax, 'offset'>;
}

export const CLOSE_MARKER = '<!--/auto-import-->';
/** Marks an `<a>` that the author typed, so that it is not taken for one of Markdown's own. */
export const TYPED = 'data-auto-import-typed';

export function openMarker(marker: Marker): string {
  return `<!--auto-import:${encode(marker)}-->`;
}

export function diagnosticsMarker(diagnostics: StoredProblem[]): string {
  return diagnostics.length > 0 ? `<!--auto-import-notes:${encode(diagnostics)}-->` : '';
}

export function hasMarkers(html: string): boolean {
  return html.includes('<!--auto-import') || html.includes(TYPED);
}

/** Gives nothing for any other comment. A loader may store HTML that only looks like ours. */
export function readMarker(comment: string): Marker | undefined {
  const { name, props } = Object(decode(/^<!--auto-import:(.*)-->$/.exec(comment)?.[1])) as Partial<Marker>;
  return typeof name === 'string' && typeof props === 'object' && props ? { name, props } : undefined;
}

export function readDiagnostics(html: string): StoredProblem[] {
  if (!html.includes('<!--auto-import-notes:')) return [];
  return Array.from(html.matchAll(/<!--auto-import-notes:([\w+/=]*)-->/g))
    .flatMap(([, data]) => decode(data) as StoredProblem[])
    .filter((item) => typeof item?.message === 'string');
}

/** `btoa` takes no character beyond Latin-1, so those are written as JSON's escapes. */
export function encode(data: unknown): string {
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return btoa(JSON.stringify(data).replace(/[\u0080-\uffff]/g, escape));
}

export function decode(text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : JSON.parse(atob(text));
  } catch {
    return undefined;
  }
}
