import { Fault } from '../shared/fault.ts';
import { suggest } from '../shared/nearest.ts';
import type { Config, Override, SetConfig } from './config.ts';
import {
  expectBoolean,
  expectFields,
  expectIdentifier,
  expectList,
  expectTexts,
  isRecord,
  wrongShape,
} from './expect.ts';
import { normalizeImports, normalizeSpecifier } from './normalize-imports.ts';
import type { AutoImportOptions, ImportSet } from './options.ts';

const FIELDS = [
  'imports',
  'sets',
  'directoryFile',
  'elements',
  'explicitTags',
  'fences',
  'unknownTags',
  'provided',
] satisfies (keyof AutoImportOptions)[];
const SET_FIELDS = ['layout', 'files', 'when', 'imports', 'elements', 'fences'] satisfies (keyof ImportSet)[];
const SET_EXAMPLE = `{ layout: 'Blog', imports: ['./src/blog/*.astro'] }`;

export function normalizeOptions(input: unknown): Config {
  const {
    imports,
    sets = [],
    directoryFile = '_autoimports.ts',
    elements,
    explicitTags = false,
    fences,
    unknownTags = 'warn',
    provided = [],
  } = expectFields('', input, FIELDS, `autoImport({ imports: ['./src/components/*.astro'] })`);
  return {
    base: {
      option: 'imports',
      entries:
        imports === undefined
          ? [{ kind: 'default', option: 'default imports' }]
          : normalizeImports('imports', imports),
      elements: normalizeElements('elements', elements),
      fences: normalizeFences('fences', fences),
    },
    sets: expectList('sets', sets, `sets: [${SET_EXAMPLE}]`).map((set, index) =>
      normalizeSet(`sets[${index}]`, set),
    ),
    directoryFile: normalizeDirectoryFile(directoryFile),
    explicitTags: expectBoolean('explicitTags', explicitTags),
    unknownTags: normalizeUnknownTags(unknownTags),
    provided: new Set(
      expectList('provided', provided, `provided: ['Button']`).map((name, index) =>
        expectIdentifier(`provided[${index}]`, name, (mended) => `'${mended}'`),
      ),
    ),
  };
}

function normalizeSet(option: string, input: unknown): SetConfig {
  const {
    layout,
    files,
    when,
    imports = [],
    elements,
    fences,
  } = expectFields(option, input, SET_FIELDS, SET_EXAMPLE);
  if (layout === undefined && files === undefined && when === undefined) {
    const hint = 'Give it `layout`, `files` or `when`. Names for every file go in the top-level `imports`.';
    throw new Fault(option, 'This set has no condition.', hint);
  }
  if (when !== undefined && typeof when !== 'function') {
    throw wrongShape(`${option}.when`, when, 'a function', 'when: ({ frontmatter }) => frontmatter.wide');
  }
  return {
    option,
    layouts: expectTexts(`${option}.layout`, layout, `layout: 'Blog'`)?.map((item) =>
      normalizeSpecifier(option, item),
    ),
    files: expectTexts(`${option}.files`, files, `files: 'src/content/docs/**'`),
    when: when as ImportSet['when'],
    entries: normalizeImports(`${option}.imports`, imports),
    elements: normalizeElements(`${option}.elements`, elements),
    fences: normalizeFences(`${option}.fences`, fences),
  };
}

function normalizeElements(option: string, input: unknown): Map<string, Override> {
  const elements = normalizeOverrides(option, input, `elements: { a: 'Link' }`);
  for (const [key, override] of elements) {
    if (/^[a-z][\w-]*$/.test(key)) continue;
    const hint = 'Keys are lower-case HTML names such as `a` or `h2`. Components go in `imports`.';
    throw new Fault(override.option, `'${key}' is not the name of an element.`, hint);
  }
  return elements;
}

function normalizeFences(option: string, input: unknown): Map<string, Override> {
  return normalizeOverrides(option, input, `fences: { mermaid: 'Diagram' }`);
}

function normalizeOverrides(option: string, input: unknown, example: string): Map<string, Override> {
  if (input === undefined) return new Map();
  if (!isRecord(input)) throw wrongShape(option, input, 'an object', example);
  return new Map(
    Object.entries(input).map(([key, value]) => {
      const at = `${option}.${key}`;
      if (typeof value !== 'string') {
        throw wrongShape(at, value, `a component's name or path, as a string`, example);
      }
      return [key, { option: at, value: normalizeSpecifier(at, value) }];
    }),
  );
}

function normalizeDirectoryFile(value: unknown): Config['directoryFile'] {
  if (value === false || (typeof value === 'string' && /^[^\\/]+\.(?:m?[jt]s|[jt]sx)$/.test(value))) {
    return value;
  }
  const wanted = `false, or a script's file name with no folder`;
  throw wrongShape('directoryFile', value, wanted, `directoryFile: '_components.ts'`);
}

function normalizeUnknownTags(value: unknown): Config['unknownTags'] {
  if (value === 'error' || value === 'warn' || value === 'ignore') return value;
  if (typeof value !== 'string') {
    throw wrongShape('unknownTags', value, `'error', 'warn' or 'ignore'`, `unknownTags: 'error'`);
  }
  const choices = ['error', 'warn', 'ignore'];
  throw new Fault('unknownTags', `'${value}' is not one of its values.`, suggest(value, choices));
}
