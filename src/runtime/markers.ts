// In a document's HTML, a component is a pair of comments around its children:
// `<!--auto-import:…--><p>Children</p><!--/auto-import-->`. So whoever reads the HTML as it is, as a feed does,
// sees just the children. The data is in Base64, which no text can break out of.
//
// All of `runtime/` is bundled into the site and runs on any server, so it imports nothing from outside itself.

export interface Marker {
  /** A tag as written, such as `Card.Title`, or the key of a piece of syntax, such as `directive:tip`. */
  name: string;
  props: Record<string, unknown>;
  /** The props that hold the path of an image. */
  pictures?: string[];
}

/** A fault or a warning from the time when the document was rendered, kept so that a warm build has it too. */
export interface Note {
  message: string;
  hint: string;
  line?: number;
  column?: number;
  isError?: boolean;
  /** For a tag that nothing supplies. */
  name?: string;
}

export const CLOSE_MARKER = '<!--/auto-import-->';
/** Marks an `<a>` that the author typed, so that it is not taken for one of Markdown's own. */
export const TYPED = 'data-auto-import-typed';

export function openMarker(marker: Marker): string {
  return `<!--auto-import:${encode(marker)}-->`;
}

export function notesMarker(notes: Note[]): string {
  return notes.length > 0 ? `<!--auto-import-notes:${encode(notes)}-->` : '';
}

export function hasMarkers(html: string): boolean {
  return html.includes('<!--auto-import') || html.includes(TYPED);
}

/** Gives nothing for any other comment. A loader may store HTML that only looks like ours. */
export function readMarker(comment: string): Marker | undefined {
  const { name, props, pictures } = Object(
    decode(/^<!--auto-import:(.*)-->$/.exec(comment)?.[1]),
  ) as Partial<Marker>;
  if (typeof name !== 'string' || typeof props !== 'object' || !props) return undefined;
  return { name, props, pictures: Array.isArray(pictures) ? pictures : [] };
}

export function readNotes(html: string): Note[] {
  const notes = Array.from(html.matchAll(/<!--auto-import-notes:([\w+/=]*)-->/g), (match) =>
    decode(match[1]),
  ).flat();
  return (notes as (Note | undefined)[]).filter((note): note is Note => typeof note?.message === 'string');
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
