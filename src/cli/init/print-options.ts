import { isIdentifierName, quote } from '../../shared/identifiers.ts';

/** How a config file is written, so that what we add looks like the rest. */
export interface Style {
  quote: string;
  unit: string;
  lineEnd: string;
  semicolon: string;
}

const WIDTH = 90;

export function styleOf(text: string): Style {
  return {
    quote: /\bfrom\s*(["'])/.exec(text)?.[1] ?? "'",
    unit: /^(?:\t| {2,4})(?=[^\s*])/m.exec(text)?.[0] ?? '  ',
    lineEnd: /\r?\n/.exec(text)?.[0] ?? '\n',
    semicolon: /^\uFEFF?import .*['"][ \t]*(?:\/\/.*)?$/m.test(text) ? '' : ';',
  };
}

/** Strings, booleans, lists and objects as code, on one line if they fit. */
export function printValue(value: unknown, style: Style, indent: string): string {
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'string') {
    return /['\\\p{C}\u2028\u2029]/u.test(value) || style.quote === '"' ? quote(value) : `'${value}'`;
  }
  const inner = indent + style.unit;
  const isList = Array.isArray(value);
  const parts = Object.entries(value as object).map(([key, item]) =>
    isList ? printValue(item, style, inner) : printField(key, item, style, inner),
  );
  const line = isList ? `[${parts.join(', ')}]` : `{ ${parts.join(', ')} }`;
  if (!line.includes('\n') && indent.length + line.length <= WIDTH) return line;
  const lines = parts.map((part) => `${inner}${part},`);
  return [isList ? '[' : '{', ...lines, indent + (isList ? ']' : '}')].join(style.lineEnd);
}

export function printField(key: string, value: unknown, style: Style, indent: string): string {
  return `${isIdentifierName(key) ? key : printValue(key, style, indent)}: ${printValue(value, style, indent)}`;
}

export function printCall(name: string, options: object, style: Style, indent: string): string {
  return `${name}(${Object.keys(options).length > 0 ? printValue(options, style, indent) : ''})`;
}
