import { Diagnostic } from '../shared/diagnostic.ts';
import { suggest } from '../shared/nearest.ts';
import { parseScript } from '../shared/parse-script.ts';
import { withForwardSlashes } from '../shared/paths.ts';
import type { Call, CallConfig, ListConfig, Switches } from './config.ts';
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
import { SET_FIELDS, TOP_FIELDS } from './misplaced.ts';
import { normalizeImports, normalizeSpecifier } from './normalize-imports.ts';
import { normalizeElements, normalizeSyntax } from './normalize-overrides.ts';
import type { ImportSet } from './options.ts';

const MARKDOWN_FIELDS = [
  'files',
  'loaders',
  'trusted',
  'props',
  'strict',
  'ignore',
  'islands',
  'plugins',
] as const;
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
  partialHeadings,
  unknownTags,
  unwrapImages,
}: Partial<Record<keyof Switches, unknown>>): Partial<Switches> {
  return {
    ...(directoryFile !== undefined && { directoryFile: normalizeDirectoryFile(directoryFile) }),
    ...(explicitTags !== undefined && { explicitTags: expectBoolean('explicitTags', explicitTags) }),
    ...(markdown !== undefined && { markdown: normalizeMarkdown(markdown) }),
    ...(images !== undefined && normalizeImages(images)),
    ...(unwrapImages !== undefined && { unwrapImages: expectBoolean('unwrapImages', unwrapImages) }),
    ...(partialHeadings !== undefined && {
      partialHeadings: expectBoolean('partialHeadings', partialHeadings),
    }),
    ...(unknownTags !== undefined && { unknownTags: normalizeUnknownTags(unknownTags) }),
  };
}

function normalizeMarkdown(value: unknown): Switches['markdown'] {
  if (!isRecord(value)) return expectBoolean('markdown', value) && normalizeMarkdown({});
  const example = `markdown: { loaders: ['Callout', 'Video'] }`;
  const {
    files,
    loaders = false,
    trusted = false,
    props = {},
    strict = false,
    ignore,
    islands = {},
    plugins,
  } = expectFields('markdown', value, MARKDOWN_FIELDS, example);
  const byCollection = Object.entries(isRecord(loaders) ? loaders : { '*': loaders }).map(([name, names]) => {
    const option = isRecord(loaders) ? `markdown.loaders.${name}` : 'markdown.loaders';
    return [name, expectSwitchOrNames(option, names, example)] as const;
  });
  return {
    files: expectTexts('markdown.files', files, `files: 'src/content/blog'`)?.map(withForwardSlashes),
    loaders: Object.fromEntries(byCollection),
    trusted: expectSwitchOrNames('markdown.trusted', trusted, `trusted: ['posts']`),
    props: normalizeProps(props),
    strict: expectBoolean('markdown.strict', strict),
    ignore: expectTexts('markdown.ignore', ignore, `ignore: ['Placeholder']`) ?? [],
    islands: normalizeIslands(islands),
    plugins:
      plugins === undefined || plugins === false
        ? plugins
        : expectText('markdown.plugins', plugins, `plugins: './src/markdown.js'`),
  };
}

function normalizeIslands(value: unknown): Record<string, string[]> {
  const example = `islands: { Counter: 'client:load' }`;
  if (!isRecord(value)) throw wrongShape('markdown.islands', value, 'an object', example);
  const entries = Object.entries(value).map(([name, given]) => {
    const directives = expectTexts(`markdown.islands.${name}`, given, example) ?? [];
    const wrong = directives.find((directive) => !/^client:[\w-]+$/.test(directive));
    if (wrong) throw wrongShape(`markdown.islands.${name}`, wrong, 'a client directive', example);
    return [name, directives] as const;
  });
  return Object.fromEntries(entries);
}

/** What `files: true` takes. */
const FILE_TYPES = 'aac csv epub flac m4a mov mp3 mp4 oga ogg ogv opus pdf txt vtt wav webm zip'.split(' ');

function normalizeImages(value: unknown): Pick<Switches, 'images' | 'fileTypes'> {
  const example = `images: ['src', 'poster']`;
  if (!isRecord(value)) return { images: expectSwitchOrNames('images', value, example), fileTypes: [] };
  const withFiles = `images: { files: ['mp4', 'pdf'] }`;
  const { props = true, files = false } = expectFields('images', value, ['props', 'files'], withFiles);
  const types = expectSwitchOrNames('images.files', files, withFiles);
  return {
    images: expectSwitchOrNames('images.props', props, `images: { props: ['src', 'poster'] }`),
    fileTypes:
      types === true ? FILE_TYPES : (types || []).map((type) => type.replace(/^\./, '').toLowerCase()),
  };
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
    throw new Diagnostic(option, 'This set has no condition.', hint);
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
  throw new Diagnostic('unknownTags', `'${value}' is not one of its values.`, suggest(value, choices));
}

function normalizeProps(value: unknown): Record<string, Record<string, string>> {
  const example = `props: { Chart: { title: 'string', values: 'number[]' } }`;
  if (!isRecord(value)) throw wrongShape('markdown.props', value, 'an object', example);
  for (const [name, props] of Object.entries(value)) {
    if (!isRecord(props)) throw wrongShape(`markdown.props.${name}`, props, 'an object', example);
    for (const [prop, type] of Object.entries(props)) {
      if (isTypeText(type)) continue;
      throw wrongShape(`markdown.props.${name}.${prop}`, type, 'a TypeScript type in a string', example);
    }
  }
  return value as Record<string, Record<string, string>>;
}

function isTypeText(text: unknown): boolean {
  try {
    return typeof text === 'string' && parseScript(`type Given = ${text}`, ['ts']).body.length === 1;
  } catch {
    return false;
  }
}
