import type { ArrayExpression, Node, ObjectExpression } from 'estree-jsx';
import { endOf, startOf } from '../../shared/parse-script.ts';
import { insertion, type TextEdit } from '../../shared/text.ts';
import { columns, type Style } from '../code-style.ts';

/** Gives an item's code, for a line that is indented so. */
export type Printer = (indent: string) => string;

/** Adds items at the end of a literal. One on a single line stays so if they fit. */
export function appendItems(
  text: string,
  style: Style,
  literal: ArrayExpression | ObjectExpression,
  printers: Printer[],
): TextEdit[] {
  if (printers.length === 0) return [];
  const items = (
    literal.type === 'ArrayExpression' ? literal.elements : literal.properties
  ) as (Node | null)[];
  const last = items.at(-1);
  const close = endOf(literal) - 1;
  // Between the last item and the bracket there can be only comments, parentheses and a comma.
  const tail = last
    ? text.slice(endOf(last), close).replace(/\/\*[^]*?\*\/|\/\/.*/g, (comment) => ' '.repeat(comment.length))
    : '';
  const comma = last && !tail.includes(',') ? [insertion(endOf(last) + tail.lastIndexOf(')') + 1, ',')] : [];
  const indent = indentAt(text, close);
  const newLine = style.lineEnd + indent + style.unit;
  const ownLines = printers.map((print) => `${newLine}${print(indent + style.unit)},`).join('');
  const spaceBefore = (offset: number, replacement: string): TextEdit => ({
    start: text.slice(0, offset).trimEnd().length,
    end: offset,
    text: replacement,
  });
  const end = spaceBefore(close, '').start;
  if (text.slice(end, close).includes('\n')) return [...comma, insertion(end, ownLines)];

  const pad = last || literal.type === 'ObjectExpression' ? ' ' : '';
  const inline = pad + printers.map((print) => print(indent)).join(', ') + (last || end < close ? '' : pad);
  const fits = !inline.includes('\n') && columns(`${lineAt(text, close)},${inline}`) <= style.width;
  if (fits || text.slice(startOf(literal), close).includes('\n')) return [...comma, insertion(end, inline)];
  return [
    ...items.flatMap((item) => (item ? [spaceBefore(startOf(item), newLine)] : [])),
    ...comma,
    spaceBefore(close, ownLines + style.lineEnd + indent),
  ];
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(lineAt(text, offset))![0];
}

function lineAt(text: string, offset: number): string {
  return /^.*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))![0];
}
