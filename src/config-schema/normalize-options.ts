import { Fault } from '../shared/fault.ts';
import { suggest } from '../shared/nearest.ts';
import { withForwardSlashes } from '../shared/paths.ts';
import type { Call, CallConfig, ListConfig, Switches } from './config.ts';
import {
  expectBoolean,
  expectFields,
  expectIdentifier,
  expectList,
  expectTexts,
  isRecord,
  wrongShape,
} from './expect.ts';
import { SET_FIELDS, TOP_FIELDS } from './misplaced.ts';
import { normalizeImports, normalizeSpecifier } from './normalize-imports.ts';
import { normalizeElements, normalizeSyntax } from './normalize-overrides.ts';
import type { ImportSet } from './options.ts';

const SET_EXAMPLE = `{ layout: 'Blog', imports: ['./src/blog/*.astro'] }`;

/** `prefix` goes before each option's path, to tell the calls apart. */
export function normalizeOptions(input: unknown, call: Call, prefix = ''): CallConfig {
  const fields = expectFields('', input, TOP_FIELDS, `autoImport({ imports: ['./src/components/*.astro'] })`);
  const { imports, sets = [], provided = [] } = fields;
  const top = normalizeList(prefix, fields, { option: `${prefix}imports`, call });
  if (imports === undefined && !call.isTheme) {
    top.entries.push({ kind: 'default', option: `${prefix}default imports` });
  }
  return {
    call,
    lists: [
      top,
      ...expectList(`${prefix}sets`, sets, `sets: [${SET_EXAMPLE}]`).map((set, index) =>
        normalizeSet(`${prefix}sets[${index}]`, set, call),
      ),
    ],
    switches: normalizeSwitches(fields),
    provided: expectList(`${prefix}provided`, provided, `provided: ['Button']`).map((name, index) =>
      expectIdentifier(`${prefix}provided[${index}]`, name, (mended) => `'${mended}'`),
    ),
  };
}

function normalizeSwitches({
  directoryFile,
  explicitTags,
  images,
  markdown,
  unknownTags,
}: Partial<Record<keyof Switches, unknown>>): Partial<Switches> {
  return {
    ...(directoryFile !== undefined && { directoryFile: normalizeDirectoryFile(directoryFile) }),
    ...(explicitTags !== undefined && { explicitTags: expectBoolean('explicitTags', explicitTags) }),
    ...(markdown !== undefined && normalizeMarkdown(markdown)),
    ...(images !== undefined && {
      images: expectSwitchOrNames('images', images, `images: ['src', 'poster']`),
    }),
    ...(unknownTags !== undefined && { unknownTags: normalizeUnknownTags(unknownTags) }),
  };
}

function normalizeMarkdown(value: unknown): Pick<Switches, 'markdown' | 'loaders'> {
  if (!isRecord(value)) return { markdown: expectBoolean('markdown', value), loaders: false };
  const example = `markdown: { loaders: ['Callout', 'Video'] }`;
  const { loaders = false } = expectFields('markdown', value, ['loaders'], example);
  return { markdown: true, loaders: expectSwitchOrNames('markdown.loaders', loaders, example) };
}

function expectSwitchOrNames(option: string, value: unknown, example: string): boolean | string[] {
  if (typeof value === 'boolean') return value;
  if (!Array.isArray(value)) throw wrongShape(option, value, 'true, false or a list of names', example);
  return expectTexts(option, value, example)!;
}

function normalizeSet(option: string, input: unknown, call: Call): ListConfig {
  const fields = expectFields(option, input, SET_FIELDS, SET_EXAMPLE);
  const { layout, files, when } = fields;
  if (layout === undefined && files === undefined && when === undefined) {
    const hint = 'Give it `layout`, `files` or `when`. Names for every file go in the top-level `imports`.';
    throw new Fault(option, 'This set has no condition.', hint);
  }
  if (when !== undefined && typeof when !== 'function') {
    throw wrongShape(`${option}.when`, when, 'a function', 'when: ({ frontmatter }) => frontmatter.wide');
  }
  return normalizeList(`${option}.`, fields, {
    option,
    call,
    layouts: expectTexts(`${option}.layout`, layout, `layout: 'Blog'`)?.map((item) =>
      normalizeSpecifier(option, item),
    ),
    files: expectTexts(`${option}.files`, files, `files: 'src/content/docs/**'`)?.map(withForwardSlashes),
    when: when as ImportSet['when'],
  });
}

/** The options that the top level and a set have in common. */
function normalizeList(
  at: string,
  fields: Partial<Record<keyof ImportSet, unknown>>,
  head: Pick<ListConfig, 'option' | 'call' | 'layouts' | 'files' | 'when'>,
): ListConfig {
  return {
    ...head,
    entries: normalizeImports(`${at}imports`, fields.imports === undefined ? [] : fields.imports),
    elements: normalizeElements(`${at}elements`, fields.elements),
    syntax: normalizeSyntax(at, fields),
  };
}

function normalizeDirectoryFile(value: unknown): Switches['directoryFile'] {
  if (value === false || (typeof value === 'string' && /^[^\\/]+\.(?:m?[jt]s|[jt]sx)$/.test(value))) {
    return value;
  }
  const wanted = `false, or a script's file name with no folder`;
  throw wrongShape('directoryFile', value, wanted, `directoryFile: '_components.ts'`);
}

function normalizeUnknownTags(value: unknown): Switches['unknownTags'] {
  if (value === 'error' || value === 'warn' || value === 'ignore') return value;
  if (typeof value !== 'string') {
    throw wrongShape('unknownTags', value, `'error', 'warn' or 'ignore'`, `unknownTags: 'error'`);
  }
  const choices = ['error', 'warn', 'ignore'];
  throw new Fault('unknownTags', `'${value}' is not one of its values.`, suggest(value, choices));
}
