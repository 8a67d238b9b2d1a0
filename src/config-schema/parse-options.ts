import { inspect } from 'node:util';
import type { z } from 'zod';
import { Diagnostic } from '../shared/diagnostic.ts';
import { isRecord } from '../shared/maps.ts';
import { suggest } from '../shared/nearest.ts';
import { EXPAND_FIELDS, MODULE, OPTIONS, SET_CONDITIONS, type ParsedOptions } from './schema.ts';

/** Validates one call's options. The first mistake is thrown, with its path and its cure. */
export function parseOptions(input: unknown): ParsedOptions {
  const result = OPTIONS.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  const issue = closestIssue(result.error.issues[0]!);
  const option = printPath(issue.path);
  if (issue.code === 'unrecognized_keys') {
    const [key = ''] = issue.keys;
    const fields = issue.input ?? {};
    const place = printPath([...issue.path, key]);
    const unknown = `There is no option '${key}'.`;
    throw (
      misplaced(place, key, fields[key], firstModule(fields.imports)) ??
      new Diagnostic(place, unknown, suggest(key, issue.message.split(' ')))
    );
  }
  const [message = '', hint = ''] = issue.message.split('\n');
  const module = String(issue.path.find((_, index) => isModuleKey(issue.path, index)) ?? MODULE);
  throw (
    (issue.path.at(-1) === module ? misplaced(option, module, issue.input) : undefined) ??
    new Diagnostic(
      option,
      message,
      hint.replaceAll(`'${MODULE}'`, () => `'${module}'`),
    )
  );
}

/** Of a union, only the form that the value has is worth a message: a list is not told that it is no string. */
function closestIssue(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  const forms = issue.code === 'invalid_union' ? issue.errors.map(([first]) => closestIssue(first!)) : [];
  const inner = issue.code === 'invalid_key' ? issue.issues[0] : forms.find((form) => !isOtherForm(form));
  return inner ? { ...inner, path: [...issue.path, ...inner.path] } : issue;
}

function isOtherForm({ code, path }: z.core.$ZodIssue): boolean {
  return path.length === 0 && ['invalid_type', 'invalid_value', 'invalid_union'].includes(code);
}

/** Such as `sets[0].imports[1]['./src/ui'].prefix`. */
function printPath(path: PropertyKey[]): string {
  const steps = path.map((key, index) => {
    if (typeof key === 'number') return `[${key}]`;
    return isModuleKey(path, index) ? `['${String(key)}']` : `.${String(key)}`;
  });
  return steps.join('').slice(1) || 'autoImport()';
}

function isModuleKey(path: PropertyKey[], index: number): boolean {
  return path[index - 2] === 'imports' && typeof path[index - 1] === 'number';
}

function firstModule(imports: unknown): string | undefined {
  const entries: unknown[] = Array.isArray(imports) ? imports : [];
  const modules = entries.flatMap((entry) => (isRecord(entry) ? Object.keys(entry) : []));
  return modules[0] ?? entries.find((entry) => typeof entry === 'string');
}

/** The error for a real option in the wrong place, with the line that has it in the right one. */
export function misplaced(
  option: string,
  key: string,
  value: unknown,
  module = MODULE,
): Diagnostic | undefined {
  const field = `${key}: ${typeof value === 'function' ? String(value) : inspect(value, { breakLength: Infinity })}`;
  const homes: [readonly string[], string, string][] = [
    [
      EXPAND_FIELDS,
      'in an entry of `imports`, with the module that it is for',
      `imports: [{ '${module}': { ${field} } }]`,
    ],
    [SET_CONDITIONS, 'in one of `sets`', `sets: [{ ${field}, imports: […] }]`],
    [Object.keys(OPTIONS.shape), 'at the top level', `autoImport({ ${field} })`],
  ];
  const [, home, line] = homes.find(([fields]) => fields.includes(key)) ?? [];
  return home ? new Diagnostic(option, `'${key}' belongs ${home}.`, `Write: ${line}`) : undefined;
}
