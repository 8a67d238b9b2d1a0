import { findKey, findListed, type Claims } from '../claims.ts';
import type { Props } from '../tag-node.ts';
import { BLOCK_MARKER, readDirectiveLine } from './block-directive.ts';
import { PROBLEMS } from './problems.ts';
import type { Piece } from './findings.ts';
import { LineCursor } from './line-cursor.ts';
import { OpenBlocks } from './open-blocks.ts';

/** `[!type]`, with Obsidian's `|metadata` and its fold mark. `[!type](…)` is a link. */
const ALERT = /^\[!([^\]\s|]+)(?:\|([^\]]*))?\](?!\()([+-]?)[ \t]*/;

/** Reads the lines that start a directive or an alert. Each method says whether it has taken its line. */
export class DirectiveLines {
  readonly #blocks: OpenBlocks;
  readonly #claims: Claims;
  /** Each `::name` that a `::` line may yet be meant to close. One that is not listed has no piece. */
  readonly #leafDirectives: (Piece | undefined)[] = [];

  constructor(blocks: OpenBlocks, claims: Claims) {
    this.#blocks = blocks;
    this.#claims = claims;
  }

  /** Is given a line that starts with `::`. */
  readDirective(line: LineCursor, depth: number): boolean {
    const blocks = this.#blocks;
    const { rest } = line;
    const closed = rest.trimEnd() === '::' && this.#leafDirectives.pop();
    if (closed) {
      blocks.findings.diagnostics.push({ offset: closed.start, ...PROBLEMS.twoColonContainer(closed.name) });
    }
    const [marker, { length: colons } = '', , name = ''] = BLOCK_MARKER.exec(rest) ?? [];
    if (!marker) return false;
    const isContainer = colons > 2;
    const key = findKey(this.#claims, 'directive', name);
    const details = key && readDirectiveLine(rest, marker.length, isContainer);
    let opener: Piece | undefined;
    if (details) {
      blocks.startBlock(depth);
      const kind = isContainer ? 'container' : 'leaf';
      opener = this.#addLabelledLine(line, { kind, name, key, props: details.props }, details.label);
    } else {
      // To the parser it is text, unless another plugin knows it. Either way it has a closing line of its own.
      this.#noteWhyText(line, marker, name, isContainer);
      blocks.startBlock(depth, { kind: 'paragraph' });
      blocks.noteLine('paragraph', line.content, line.end);
      blocks.scanText(line.content + marker.length, line.end);
    }
    if (!isContainer) this.#leafDirectives.push(opener);
    else if (opener || !/:::\s*$/.test(rest)) blocks.open({ kind: 'directive', colons, opener });
    return true;
  }

  /** Is given a line that starts with `[!`, such as the `[!NOTE] A title` of a quote. */
  readAlert(line: LineCursor, depth: number): boolean {
    const blocks = this.#blocks;
    const quote = blocks.containers[depth - 1];
    const [marker, type = '', meta, fold] = ALERT.exec(line.rest) ?? [];
    if (!marker || quote?.kind !== 'quote' || !quote.isEmpty) return false;
    const name = type.toLowerCase();
    if (!findListed(this.#claims, 'alert', name)) {
      blocks.findings.unknown.push({ offset: line.content, kind: 'alert', name, written: `[!${type}]` });
    }
    const key = findKey(this.#claims, 'alert', name);
    if (!key) return false;

    const props: Props = new Map();
    if (meta) props.set('meta', meta);
    if (fold) props.set('collapsible', true);
    if (fold === '+') props.set('open', true);
    // The title ends before a hard line break.
    const end = Math.max(marker.length, line.rest.replace(/(?:(?<![ \t])[ \t]+|\\)$/, '').length);
    blocks.startBlock(depth, { kind: 'paragraph', followsAlertTitle: true });
    quote.alert = this.#addLabelledLine(
      line,
      { kind: 'alert', name, key, props },
      { start: marker.length, end },
    );
    return true;
  }

  /** For a line that looks like a directive, and is none of ours. */
  #noteWhyText(
    { rest, content: offset }: LineCursor,
    marker: string,
    name: string,
    isContainer: boolean,
  ): void {
    const claims = this.#claims;
    const { diagnostics, unknown } = this.#blocks.findings;
    if (findKey(claims, 'directive', name)) {
      diagnostics.push({ offset, ...PROBLEMS.malformedDirective(marker) });
    } else if (findKey(claims, 'directive', name.toLowerCase())) {
      diagnostics.push({ offset, ...PROBLEMS.wrongCase(marker) });
    } else if (
      !findListed(claims, 'directive', name) &&
      readDirectiveLine(rest, marker.length, isContainer)
    ) {
      unknown.push({ offset, kind: 'directive', name, written: marker });
    }
  }

  /** Adds the piece that starts a line and, if the line has a label, the piece that follows that. */
  #addLabelledLine(
    { content, end }: LineCursor,
    fields: Pick<Piece, 'kind' | 'name' | 'key' | 'props'>,
    label: { start: number; end: number } | undefined,
  ): Piece {
    const opener: Piece = { ...fields, start: content, end, role: 'open', isBlock: true };
    this.#blocks.findings.pieces.push(opener);
    if (!label) return opener;
    opener.end = content + label.start;
    const start = content + label.end;
    this.#blocks.findings.pieces.push({
      ...opener,
      kind: 'label',
      role: 'close',
      start,
      end,
      isBlock: false,
      opener,
    });
    this.#blocks.scanText(opener.end, start);
    return opener;
  }
}
