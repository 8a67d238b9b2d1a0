import { quote } from '../../shared/identifiers.ts';

/** How a file is written, so that what we add looks like the rest. */
export interface Style {
  quote: string;
  /** One level of indentation. */
  unit: string;
  lineEnd: string;
  semicolon: string;
  width: number;
}

export const DEFAULT_STYLE: Style = { quote: "'", unit: '  ', lineEnd: '\n', semicolon: ';', width: 80 };

/** What the code does not show is taken from `fallback`. */
export function styleOf(code: string, fallback = DEFAULT_STYLE): Style {
  const anImport = /^\uFEFF?import\s[^'"]*(['"]).*?\1(;?)/m.exec(code);
  // A formatter leaves long comments and strings as they are, so only lines that it could have broken count.
  const breakable = code.split('\n').filter((line) => /^(?!\s*(?:\/\/|\/?\*)).*[[{(].*, /.test(line));
  const longest = Math.max(0, ...breakable.map((line) => columns(line.replace(/\s\/\/.*|\r/, ''))));
  return {
    quote: anImport?.[1] ?? fallback.quote,
    unit: /^(?:\t| {2,4})(?=[^\s*])/m.exec(code)?.[0] ?? fallback.unit,
    lineEnd: /\r?\n/.exec(code)?.[0] ?? fallback.lineEnd,
    semicolon: anImport?.[2] ?? fallback.semicolon,
    width: [fallback.width, 100].find((width) => longest <= width) ?? 120,
  };
}

/** How wide a line is, with two columns for a tab. */
export function columns(line: string): number {
  return line.replaceAll('\t', '  ').length;
}

export function printString(text: string, style: Style): string {
  return /['\\\p{C}\u2028\u2029]/u.test(text) || style.quote === '"' ? quote(text) : `'${text}'`;
}

/** Takes the statements that the build prints, each on a line with double quotes, and writes them in a style. */
export function restyle(code: string, style: Style): string {
  return code
    .replace(/"(?:[^"\\]|\\.)*"/g, (literal) => printString(JSON.parse(literal) as string, style))
    .replace(/;$/gm, style.semicolon)
    .replace(/^import \{ (.*, .*) \}( from .*)/gm, (line, names: string, rest: string) => {
      if (line.length <= style.width) return line;
      return ['import {', ...names.split(', ').map((name) => `${style.unit}${name},`), `}${rest}`].join('\n');
    });
}
