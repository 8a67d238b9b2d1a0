import type { ArrayExpression, Node, ObjectExpression } from 'estree-jsx';
import { endOf, startOf, withoutTypes } from '../../shared/estree.ts';
import { insertion, type TextEdit } from '../../shared/text.ts';
import { columns } from '../rewrite/code-style.ts';
import { fieldOf, type ConfigSource } from './config-source.ts';
import { printField, printValue, type Printer } from './print-options.ts';

/** Adds items to a list. One that is no literal, such as `getThem()`, is spread into a new one. */
export function appendToList(source: ConfigSource, node: Node, printers: Printer[], label = ''): TextEdit[] {
  let value = withoutTypes(node);
  while (value.type === 'CallExpression' && value.callee.type === 'MemberExpression') {
    if (!/^(?:filter|flat)$/.test(source.textOf(value.callee.property))) break;
    value = withoutTypes(value.callee.object);
  }
  if (value.type === 'ArrayExpression') return appendItems(source, value, printers);
  const isSimple = /^(?:Identifier|CallExpression|MemberExpression)$/.test(node.type);
  const items = printers.map((print) => print(indentAt(source.text, endOf(node))));
  return [
    insertion(startOf(node), `${label}[...${isSimple ? '' : '('}`),
    insertion(endOf(node), `${isSimple ? '' : ')'}, ${items.join(', ')}]`),
  ];
}

/** Adds values to the lists of an object, by key. A key that it lacks is added. */
export function appendToFields(
  source: ConfigSource,
  object: ObjectExpression,
  lists: Record<string, unknown[]>,
): TextEdit[] {
  const { style } = source;
  const edits: TextEdit[] = [];
  const newFields: Printer[] = [];
  for (const [key, values] of Object.entries(lists)) {
    const field = fieldOf(object, key);
    const printers = values.map((value) => (indent: string) => printValue(value, style, indent));
    if (field) edits.push(...appendToList(source, field.value, printers, field.shorthand ? `${key}: ` : ''));
    else newFields.push((indent) => printField(key, values, style, indent));
  }
  return [...edits, ...appendItems(source, object, newFields)];
}

/** Adds items at the end of a literal. One on a single line stays so if they fit. */
function appendItems(
  { text, style }: ConfigSource,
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
