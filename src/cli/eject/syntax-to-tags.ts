import { decodeHTML } from 'entities/decode';
import { Lexer, type Token } from 'marked';
import type { SyntaxKey } from '../../config-schema/config.ts';
import { bodyStartOf } from '../../plan/skim-document.ts';
import { printWithLookups } from '../../shared/prop-lookups.ts';
import { applyEdits, insertion, type TextEdit } from '../../shared/text.ts';
import { findKey, type Claims } from '../../syntax/claims.ts';
import { readFence } from '../../syntax/fences.ts';
import type { Findings, Piece } from '../../syntax/scan/findings.ts';
import { scan, type Format } from '../../syntax/scan/scan.ts';
import { propsOfPiece } from '../../syntax/unmask/build-tag.ts';

interface Conversion {
  claims: Claims;
  format: Format;
  /** The tag for each fence, directive and alert. */
  names: ReadonlyMap<SyntaxKey, string>;
  lineEnd: string;
}

export function printProps(props: Iterable<[string, unknown]>): string {
  return Array.from(new Map(props), ([name, value]) => {
    if (value === true) return ` ${name}`;
    return typeof value === 'string' && !/["&\n|]/.test(value)
      ? ` ${name}="${value}"`
      : ` ${name}={${printWithLookups(value)}}`;
  }).join('');
}

/** Writes the fences, directives and alerts of a document as the tags that they stand for. */
export function syntaxToTags(source: string, conversion: Conversion): string {
  const findings = scan(source, bodyStartOf(source), conversion.format, conversion.claims);
  // Those within a line go first, as a title may hold one.
  const inLine = findings.pieces.filter(({ kind, key }) => kind === 'text' && conversion.names.has(key!));
  if (inLine.length > 0) {
    const edits = inLine.flatMap((piece) => directiveEdits(source, piece, findings, conversion));
    return syntaxToTags(applyEdits(source, edits), conversion);
  }
  // One at a time, as an alert takes a `>` off the lines of those inside it.
  const alert = findings.pieces.find(({ kind }) => kind === 'alert');
  if (alert) {
    return syntaxToTags(applyEdits(source, alertEdits(source, alert, findings, conversion)), conversion);
  }
  const directives = findings.pieces.filter(({ key, kind }) => key && kind !== 'label');
  return applyEdits(source, [
    ...directives.flatMap((piece) => directiveEdits(source, piece, findings, conversion)),
    ...fenceEdits(source, findings, conversion),
  ]);
}

function directiveEdits(
  source: string,
  piece: Piece,
  findings: Findings,
  conversion: Conversion,
): TextEdit[] {
  const name = conversion.names.get(piece.key!);
  if (!name) return [];
  const { start, end } = piece;
  if (piece.role === 'close') return [{ start, end, text: `</${name}>` }];
  if (piece.kind === 'container') return openingEdits(source, piece, findings, conversion);

  const labelEnd = labelEndOf(piece, findings);
  const tag = `<${name}${printProps([...optionProps(piece.key!, conversion), ...piece.props])}`;
  // A text directive keeps its paragraph, and MDX takes a tag out of one that holds nothing else.
  const isAlone = findings.blocks.some(
    ({ kind, lines, prefix }) =>
      kind === 'paragraph' &&
      !prefix &&
      lines[0]!.start === start &&
      lines.at(-1)!.end === (labelEnd?.end ?? end),
  );
  const [before, after] = isAlone ? ['<p>', '</p>'] : ['', ''];
  return labelEnd
    ? [
        { start, end, text: `${before}${tag}>` },
        { ...labelEnd, text: `</${name}>${after}` },
      ]
    : [{ start, end, text: `${before}${tag} />${after}` }];
}

/** For the first line of a container or an alert. Its label becomes the `title`, and a slot too if it has markup. */
function openingEdits(source: string, piece: Piece, findings: Findings, conversion: Conversion): TextEdit[] {
  const labelEnd = labelEndOf(piece, findings);
  const label = labelEnd ? source.slice(piece.end, labelEnd.start).trim() : '';
  const tokens = Lexer.lexInline(label);
  const { props, fillsSlot } = propsOfPiece(piece, conversion.claims.syntax.get(piece.key!), {
    title: withoutMarkup(tokens).trim(),
    hasMarkup: tokens.some(({ type }) => type !== 'text' && type !== 'escape'),
  });
  const indent = prefixAt(source, piece.start).replace(piece.kind === 'alert' ? /> ?\s*$/ : '', '');
  const slot = fillsSlot
    ? `${conversion.lineEnd}${indent}<Fragment slot="label">${label}</Fragment>${conversion.lineEnd}${indent}`
    : '';
  const text = `<${conversion.names.get(piece.key!)}${printProps(props)}>${slot.trimEnd() && slot.replace(/ +$/, '')}`;
  return [{ start: piece.start, end: (labelEnd ?? piece).end, text }];
}

function alertEdits(source: string, alert: Piece, findings: Findings, conversion: Conversion): TextEdit[] {
  const prefix = prefixAt(source, alert.start);
  const outer = prefix.slice(0, prefix.lastIndexOf('>'));
  const ownMark = new RegExp(String.raw`^((?:[ \t]*>){${outer.split('>').length - 1}}[ \t]*)> ?`);
  const edits = openingEdits(source, alert, findings, conversion);
  edits[0]!.start -= prefix.length - outer.length;

  let { end } = edits[0]!;
  for (const { 1: line = '', 0: whole, index } of source.slice(end).matchAll(/\r?\n(.*)/g)) {
    const start = edits[0]!.end + index + whole.length - line.length;
    const [marks, before = ''] = ownMark.exec(line) ?? [];
    // A paragraph may go on in a line without the mark.
    const isLazy = findings.blocks.some(({ lines }) => lines[0]!.start < start && lines.at(-1)!.end > start);
    if (!marks && !isLazy) break;
    if (marks) edits.push({ start: start + before.length, end: start + marks.length, text: '' });
    end = start + line.length;
  }
  return [...edits, insertion(end, `${conversion.lineEnd}${outer}</${conversion.names.get(alert.key!)}>`)];
}

function fenceEdits(source: string, { blocks }: Findings, conversion: Conversion): TextEdit[] {
  return blocks.flatMap((block) => {
    const fence = block.kind === 'fence' && readFence(source, block);
    const key = fence && findKey(conversion.claims, 'fence', fence.lang);
    if (!key) return [];
    const written = Object.entries(fence).filter(([, value]) => value);
    const props = printProps([...Object.entries(fence), ...optionProps(key, conversion), ...written]);
    const { start } = block.lines[0]!;
    const indent = source.slice(start).search(/\S/);
    return {
      start: start + indent,
      end: block.lines.at(-1)!.end,
      text: `<${conversion.names.get(key)}${props} />`,
    };
  });
}

function optionProps(key: SyntaxKey, { claims }: Conversion): [string, unknown][] {
  return Object.entries(claims.syntax.get(key)!.props);
}

function labelEndOf(piece: Piece, { pieces }: Findings): Piece | undefined {
  return pieces.find(({ kind, opener }) => kind === 'label' && opener === piece);
}

/** What a new line must start with to stand where the text at this offset stands. */
export function prefixAt(source: string, offset: number): string {
  return source.slice(source.lastIndexOf('\n', offset) + 1, offset).replace(/[^>\t]/g, ' ');
}

/** A label as its reader sees it. */
function withoutMarkup(tokens: Token[]): string {
  const texts = tokens.map((token) => {
    if (token.type === 'html') return '';
    if ('tokens' in token && token.tokens) return withoutMarkup(token.tokens);
    return token.type === 'text' ? decodeHTML(token.raw) : 'text' in token ? String(token.text) : '';
  });
  return texts.join('');
}
