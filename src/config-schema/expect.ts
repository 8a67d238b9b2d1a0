import { inspect } from 'node:util';
import { Diagnostic } from '../shared/diagnostic.ts';
import { isIdentifier } from '../shared/identifiers.ts';
import { suggest } from '../shared/nearest.ts';
import { misplaced } from './misplaced.ts';

// Each check returns the value with its type narrowed, or throws a fault that shows a valid example.

export function wrongShape(option: string, value: unknown, wanted: string, example: string): Diagnostic {
  const found = inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 4, maxStringLength: 60 });
  return new Diagnostic(option, `Expected ${wanted}, but got ${found}.`, `For example: ${example}`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function expectFields<Field extends string>(
  option: string,
  value: unknown,
  fields: readonly Field[],
  example: string,
): Partial<Record<Field, unknown>> {
  if (!isRecord(value)) throw wrongShape(option || 'autoImport()', value, 'an object', example);
  const known: readonly string[] = fields;
  const stray = Object.keys(value).find((key) => !known.includes(key));
  if (stray === undefined) return value as Partial<Record<Field, unknown>>;
  const at = option ? `${option}.${stray}` : stray;
  throw (
    misplaced(at, stray, value[stray], firstModule(value.imports)) ??
    new Diagnostic(at, `There is no option '${stray}'.`, suggest(stray, known))
  );
}

function firstModule(imports: unknown): string | undefined {
  const entries: unknown[] = Array.isArray(imports) ? imports : [];
  const modules = entries.flatMap((entry) => (isRecord(entry) ? Object.keys(entry) : []));
  return modules[0] ?? entries.find((entry) => typeof entry === 'string');
}

export function expectList(option: string, value: unknown, example: string): unknown[] {
  if (!Array.isArray(value)) throw wrongShape(option, value, 'a list', example);
  return Array.from(value);
}

export function expectText(option: string, value: unknown, example: string): string {
  if (typeof value !== 'string' || !value.trim()) {
    throw wrongShape(option, value, 'a string with text', example);
  }
  return value;
}

/** One string or a list of them, if given at all. */
export function expectTexts(option: string, value: unknown, example: string): string[] | undefined {
  if (value === undefined) return undefined;
  if (!Array.isArray(value)) return [expectText(option, value, example)];
  return value.map((item, index) => expectText(`${option}[${index}]`, item, example));
}

export function expectBoolean(option: string, value: unknown): boolean {
  if (typeof value !== 'boolean') throw wrongShape(option, value, 'true or false', 'true, with no quotes');
  return value;
}

export function expectIdentifier(option: string, value: unknown, cure: (name: string) => string): string {
  const text = expectText(option, value, cure('Card'));
  if (isIdentifier(text)) return text;
  const words = text.split(/[^\p{L}\p{N}]+/u).map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  const mended = words.join('');
  const name = isIdentifier(mended) && text !== 'default' ? mended : `My${mended}`;
  throw new Diagnostic(
    option,
    `'${text}' cannot be a name in JavaScript.`,
    `Use an identifier: ${cure(name)}`,
  );
}
