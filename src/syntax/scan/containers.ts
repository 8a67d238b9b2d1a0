import type { Piece } from './findings.ts';
import type { LineCursor } from './line-cursor.ts';

/** A block that holds other blocks. Quotes and items are the parser's. Directives and tags are ours to pair. */
export type Container =
  | { kind: 'quote'; isEmpty: boolean }
  /** A list item or a footnote. `width` is the indent of its content. */
  | { kind: 'item'; width: number; isEmpty: boolean }
  /** `opener` is left out if its name is not claimed. */
  | { kind: 'directive'; colons: number; opener?: Piece }
  /** `outdent` is the indent of its first child, which is taken off all of them. */
  | { kind: 'tag'; opener: Piece; outdent?: number };

export const THEMATIC_BREAK = /^([-*_])[ \t]*(?:\1[ \t]*){2,}$/;
const ITEM = /^(?:[-+*]|(\d{1,9})[.)])(?=[ \t]|$)/;
const FOOTNOTE = /^\[\^[^\]\s]+\]:/;

/** Whether a line goes on with a container. If so, the cursor passes that container's part of the line. */
export function continues(container: Container, line: LineCursor, maxIndent: number): boolean {
  switch (container.kind) {
    case 'quote':
      return line.indent <= maxIndent && skipQuoteMark(line);
    case 'item':
      if (line.isBlank) return !container.isEmpty;
      if (line.indent < container.width) return false;
      line.skip(container.width);
      return true;
    case 'tag':
      if (!line.isBlank) container.outdent ??= line.indent;
      if (container.outdent) line.cut(container.outdent);
      return true;
    case 'directive':
      return true;
  }
}

/** The quote or item that starts at the cursor, if any. The cursor passes its marker. */
export function openContainer(
  line: LineCursor,
  maxIndent: number,
  interruptsParagraph: boolean,
): Container | undefined {
  const { indent, rest } = line;
  if (indent > maxIndent) return undefined;
  if (skipQuoteMark(line)) return { kind: 'quote', isEmpty: true };

  const footnote = FOOTNOTE.exec(rest)?.[0];
  if (footnote) {
    line.skipMarker(footnote.length);
    line.skip(line.indent);
    return { kind: 'item', width: 4, isEmpty: false };
  }
  const [marker, number = '1'] = ITEM.exec(rest) ?? [];
  if (!marker || THEMATIC_BREAK.test(rest)) return undefined;
  const isEmpty = !/[^ \t]/.test(rest.slice(marker.length));
  if (interruptsParagraph && (isEmpty || Number(number) !== 1)) return undefined;
  line.skipMarker(marker.length);
  const gap = isEmpty || line.indent > 4 ? 1 : line.indent;
  line.skip(gap);
  return { kind: 'item', width: indent + marker.length + gap, isEmpty };
}

/** What a line must start with to be inside all these containers. */
export function prefixFor(containers: readonly Container[]): string {
  return containers
    .map((container) =>
      container.kind === 'quote' ? '> ' : container.kind === 'item' ? ' '.repeat(container.width) : '',
    )
    .join('');
}

function skipQuoteMark(line: LineCursor): boolean {
  if (!line.rest.startsWith('>')) return false;
  line.skipMarker(1);
  line.skip(1);
  return true;
}
