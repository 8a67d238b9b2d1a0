import { withForwardSlashes } from '../shared/paths.ts';
import type { Entry, ExpandEntry, NamedEntry } from './config.ts';
import {
  expectBoolean,
  expectFields,
  expectIdentifier,
  expectList,
  expectText,
  expectTexts,
  isRecord,
  wrongShape,
} from './expect.ts';
import { EXPAND_FIELDS, misplaced } from './misplaced.ts';

const PATH_EXAMPLE = `'./src/components/Callout.astro'`;

/** Decides which form each entry has, then validates that form alone. */
export function normalizeImports(option: string, imports: unknown): Entry[] {
  return expectList(option, imports, `imports: [${PATH_EXAMPLE}]`).flatMap((entry, index): Entry[] => {
    const at = `${option}[${index}]`;
    if (isRecord(entry)) {
      return Object.entries(entry).flatMap(([key, value]) => normalizeModule(at, key, value));
    }
    if (typeof entry !== 'string') {
      throw wrongShape(at, entry, 'a path or an object', `${PATH_EXAMPLE} or { './src/ui': '*' }`);
    }
    return entry.startsWith('!')
      ? [{ kind: 'negation', option: at, specifier: normalizeSpecifier(at, entry.slice(1)) }]
      : [{ kind: 'path', option: at, specifier: normalizeSpecifier(at, entry) }];
  });
}

export function normalizeSpecifier(option: string, value: unknown): string {
  return withForwardSlashes(expectText(option, value, PATH_EXAMPLE));
}

function normalizeModule(entryOption: string, key: string, value: unknown): Entry[] {
  const specifier = normalizeSpecifier(entryOption, key);
  const option = `${entryOption}['${key}']`;
  if (value === '*') return [normalizeExpansion(option, specifier, {})];
  if (isRecord(value)) return [normalizeExpansion(option, specifier, value)];
  if (Array.isArray(value)) {
    return value.map((item, index) => normalizeNamed(`${option}[${index}]`, specifier, item));
  }
  if (typeof value !== 'string') {
    const example = `{ '${key}': ['Card'] } or { '${key}': '*' }`;
    throw (
      misplaced(option, key, value) ??
      wrongShape(option, value, `a list of exports, a namespace's name, '*' or an object`, example)
    );
  }
  const name = expectIdentifier(option, value, (mended) => `{ '${key}': '${mended}' }`);
  return [{ kind: 'named', option, specifier, name, exported: null }];
}

function normalizeNamed(option: string, specifier: string, item: unknown): NamedEntry {
  if (item === '*') {
    throw wrongShape(option, item, 'the name of one export', `{ '${specifier}': '*' } takes them all`);
  }
  const pair: unknown = typeof item === 'string' ? [item, item] : item;
  if (!Array.isArray(pair) || pair.length !== 2) {
    throw wrongShape(option, item, 'a name or an [export, name] pair', `'Image' or ['Picture', 'Photo']`);
  }
  const exported = expectText(option, pair[0], `['Picture', 'Photo']`);
  const name = expectIdentifier(option, pair[1], (mended) => `['${exported}', '${mended}']`);
  return { kind: 'named', option, specifier, name, exported };
}

function normalizeExpansion(option: string, specifier: string, value: unknown): ExpandEntry {
  const {
    prefix = '',
    include,
    exclude,
    direct = true,
  } = expectFields(option, value, EXPAND_FIELDS, `{ prefix: 'Icon' }`);
  return {
    kind: 'expand',
    option,
    specifier,
    prefix:
      prefix === '' ? '' : expectIdentifier(`${option}.prefix`, prefix, (mended) => `prefix: '${mended}'`),
    include: expectTexts(`${option}.include`, include, `include: ['Camera', 'Arrow*']`),
    exclude: expectTexts(`${option}.exclude`, exclude, `exclude: ['Lucide*']`) ?? [],
    direct: expectBoolean(`${option}.direct`, direct),
  };
}
