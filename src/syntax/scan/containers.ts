import type { Piece } from './findings.ts';
import type { LineCursor } from './line-cursor.ts';

/** A block that holds other blocks. Quotes and items are the parser's. Directives and tags are ours to pair. */
export type Container =
  /** `alert` is set if it is one. */
  | { kind: 'quote'; isEmpty: boolean; alert?: Piece }
  /** A list item or a footnote. `cut` is the indent of its marker that the parser does not see, and `width` the rest. */
  | { kind: 'item'; cut: number; width: number; isEmpty: boolean }
  /** `opener` is left out if its name is not claimed. */
  | { kind: 'directive'; colons: number; opener?: Piece }
  /** `firstIndent` is that of its first child. */
  | { kind: 'tag'; opener: Piece; firstIndent?: number; isInHtml: boolean };

export const THEMATIC_BREAK = /^([-*_])[ \t]*(?:\1[ \t]*){2,}$/;
const ITEM = /^(?:[-+*]|(\d{1,9})[.)])(?=[ \t]|$)/;
const FOOTNOTE = /^\[\^[^\]\s]+\]:/;

/** The piece that opened a container, if that is a tag, a directive or an alert of ours. */
export function openerOf(container: Container): Piece | undefined {
  if (container.kind === 'item') return undefined;
  return container.kind === 'quote' ? container.alert : container.opener;
}

/** How many containers a line goes on with. The cursor passes their part of the line. */
export function matchContainers(
  containers: readonly Container[],
  line: LineCursor,
  maxIndent: number,
): number {
  let isInTag = false;
  for (const [depth, container] of containers.entries()) {
    if (container.kind === 'tag') isInTag = true;
    else if (container.kind === 'quote') {
      if (isInTag && line.rest.startsWith('>')) line.cut(line.indent);
      if (line.indent > maxIndent || !skipQuoteMark(line)) return depth;
    } else if (container.kind === 'item') {
      if (line.isBlank ? container.isEmpty : line.indent < container.cut + container.width) return depth;
      line.cut(container.cut);
      line.skip(container.width);
    }
  }
  return containers.length;
}

/** The quote or item that starts at the cursor, if any. The cursor passes its marker. */
export function openContainer(
  line: LineCursor,
  maxIndent: number,
  interruptsParagraph: boolean,
  cut: number,
): Container | undefined {
  const { indent, rest } = line;
  if (indent > maxIndent) return undefined;
  if (skipQuoteMark(line)) return { kind: 'quote', isEmpty: true };

  const footnote = FOOTNOTE.exec(rest)?.[0];
  if (footnote) {
    line.skipMarker(footnote.length);
    line.skip(line.indent);
    return { kind: 'item', cut, width: 4, isEmpty: false };
  }
  const [marker, number = '1'] = ITEM.exec(rest) ?? [];
  if (!marker || THEMATIC_BREAK.test(rest)) return undefined;
  const isEmpty = !/[^ \t]/.test(rest.slice(marker.length));
  if (interruptsParagraph && (isEmpty || Number(number) !== 1)) return undefined;
  line.skipMarker(marker.length);
  const gap = isEmpty || line.indent > 4 ? 1 : line.indent;
  line.skip(gap);
  return { kind: 'item', cut, width: indent + marker.length + gap, isEmpty };
}

/** What a line must start with to be inside all these containers. */
export function prefixFor(containers: readonly Container[]): string {
  return containers
    .map((container) =>
      container.kind === 'quote' ? '> ' : container.kind === 'item' ? ' '.repeat(container.width) : '',
    )
    .join('');
}

/** A line of colons closes the innermost directive with as many, or else the outermost with fewer. */
export function findDirective(containers: readonly Container[], colons: number): number {
  const counts = containers.map((container) =>
    container.kind === 'directive' ? container.colons : Infinity,
  );
  const exact = counts.lastIndexOf(colons);
  return exact === -1 ? counts.findIndex((count) => count < colons) : exact;
}

function skipQuoteMark(line: LineCursor): boolean {
  if (!line.rest.startsWith('>')) return false;
  line.skipMarker(1);
  line.skip(1);
  return true;
}
