import { isIdentifierName } from '../../shared/identifiers.ts';
import { columns, printString, type Style } from '../rewrite/code-style.ts';

/** Gives an item's code, for a line that is indented so. */
export type Printer = (indent: string) => string;

/** An item of a list that gets a comment on the line above it. */
export class Commented {
  readonly value: unknown;
  readonly comment: string;

  constructor(value: unknown, comment: string) {
    this.value = value;
    this.comment = comment;
  }
}

/**
 * Strings, booleans, lists, objects and printers as code, on one line if they fit. The line begins with `indent`, and
 * `taken` more of its columns are in use.
 */
export function printValue(value: unknown, style: Style, indent: string, taken = 0): string {
  if (value instanceof Commented) {
    return `// ${value.comment}${style.lineEnd}${indent}${printValue(value.value, style, indent)}`;
  }
  if (typeof value === 'function') return (value as Printer)(indent);
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'string') return printString(value, style);
  const inner = indent + style.unit;
  const isList = Array.isArray(value);
  const parts = Object.entries(value as object).map(([key, item]) =>
    isList ? printValue(item, style, inner) : printField(key, item, style, inner),
  );
  const line = isList ? `[${parts.join(', ')}]` : `{ ${parts.join(', ')} }`;
  if (!line.includes('\n') && columns(`${indent}${line},`) + taken <= style.width) return line;
  const lines = parts.map((part) => `${inner}${part},`);
  return [isList ? '[' : '{', ...lines, indent + (isList ? ']' : '}')].join(style.lineEnd);
}

export function printField(key: string, value: unknown, style: Style, indent: string): string {
  const head = `${isIdentifierName(key) ? key : printString(key, style)}: `;
  return head + printValue(value, style, indent, head.length);
}

/** `head` is all that comes before the parenthesis, such as `const auto = autoImport`. */
export function printCall(head: string, options: object, style: Style, indent: string): string {
  const isEmpty = Object.keys(options).length === 0;
  return `${head}(${isEmpty ? '' : printValue(options, style, indent, head.length + 2)})`;
}
