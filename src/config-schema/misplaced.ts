import { inspect } from 'node:util';
import { Diagnostic } from '../shared/diagnostic.ts';
import type { AutoImportOptions, ExpandOptions, ImportSet } from './options.ts';

const LIST_FIELDS = ['imports', 'elements', 'fences', 'directives', 'alerts'] as const;
const CONDITIONS = ['layout', 'files', 'when'] as const;

export const TOP_FIELDS = [
  ...LIST_FIELDS,
  'sets',
  'base',
  'directoryFile',
  'explicitTags',
  'markdown',
  'images',
  'unwrapImages',
  'partialHeadings',
  'unknownTags',
  'provided',
] as const satisfies (keyof AutoImportOptions)[];
export const SET_FIELDS = [...CONDITIONS, ...LIST_FIELDS] as const satisfies (keyof ImportSet)[];
export const EXPAND_FIELDS = [
  'prefix',
  'include',
  'exclude',
  'direct',
] as const satisfies (keyof ExpandOptions)[];

/** The fault for a real option in the wrong place, with the line that has it in the right one. */
export function misplaced(
  option: string,
  key: string,
  value: unknown,
  module = './src/ui',
): Diagnostic | undefined {
  const field = `${key}: ${typeof value === 'function' ? String(value) : inspect(value, { breakLength: Infinity })}`;
  const homes: [readonly string[], string, string][] = [
    [
      EXPAND_FIELDS,
      'in an entry of `imports`, with the module that it is for',
      `imports: [{ '${module}': { ${field} } }]`,
    ],
    [CONDITIONS, 'in one of `sets`', `sets: [{ ${field}, imports: […] }]`],
    [TOP_FIELDS, 'at the top level', `autoImport({ ${field} })`],
  ];
  const [, home, line] = homes.find(([fields]) => fields.includes(key)) ?? [];
  return home ? new Diagnostic(option, `'${key}' belongs ${home}.`, `Write: ${line}`) : undefined;
}
