import { isRecord } from '../shared/maps.ts';
import { withForwardSlashes } from '../shared/paths.ts';
import type { Call, CallConfig, Entry, ListConfig, Override, Switches, SyntaxKey } from './config.ts';
import type { ListOptions, ParsedOptions } from './schema.ts';

type ParsedEntry = NonNullable<ParsedOptions['imports']>[number];
type ParsedRule = NonNullable<ParsedOptions['fences']>[string];

/** What `images: { files: true }` takes. */
const FILE_TYPES =
  'aac csv epub flac m4a m4v mov mp3 mp4 oga ogg ogv opus pdf srt txt vtt wav webm zip'.split(' ');

/** Gives each option one form. `prefix` goes before each option's path, to tell the calls apart. */
export function normalizeOptions(options: ParsedOptions, call: Call, prefix: string): CallConfig {
  const top: ListConfig = { option: `${prefix}imports`, call, ...normalizeList(prefix, options) };
  if (options.imports === undefined && !call.isTheme) {
    top.entries.push({ kind: 'default', option: `${prefix}default imports` });
  }
  const sets = (options.sets ?? []).map((set, index): ListConfig => {
    const option = `${prefix}sets[${index}]`;
    return {
      option,
      call,
      layouts: set.layout,
      files: set.files,
      when: set.when,
      ...normalizeList(`${option}.`, set),
    };
  });
  return {
    call,
    lists: [top, ...sets],
    hasNoOptions: Object.values(options).every((value) => value === undefined),
    switches: normalizeSwitches(options),
    provided: options.provided ?? [],
  };
}

function normalizeList(
  at: string,
  options: ListOptions,
): Pick<ListConfig, 'entries' | 'elements' | 'syntax' | 'islands'> {
  const { imports = [], elements = {}, islands = {} } = options;
  return {
    entries: imports.flatMap((entry, index) => normalizeEntry(`${at}imports[${index}]`, entry)),
    elements: new Map(
      Object.entries(elements).map(([name, rule]) => [name, toOverride(`${at}elements.${name}`, rule)]),
    ),
    syntax: normalizeSyntax(at, options),
    islands: new Map(
      Object.entries(islands).map(([name, rule]) => {
        const [directive = '', value] = Object.entries(rule || {})[0] ?? [];
        return [name, rule && { option: `${at}islands.${name}`, directive, value }];
      }),
    ),
  };
}

function normalizeEntry(at: string, entry: ParsedEntry): Entry[] {
  if (typeof entry === 'string') {
    const specifier = withForwardSlashes(entry.replace(/^!/, ''));
    return [{ kind: entry.startsWith('!') ? 'negation' : 'path', option: at, specifier }];
  }
  return Object.entries(entry).flatMap(([module, names]): Entry[] => {
    const [option, specifier] = [`${at}['${module}']`, withForwardSlashes(module)];
    if (Array.isArray(names)) {
      return names.map((item, index) => {
        const [exported, name] = typeof item === 'string' ? [item, item] : item;
        return { kind: 'named', option: `${option}[${index}]`, specifier, name, exported };
      });
    }
    if (typeof names === 'string' && names !== '*') {
      return [{ kind: 'named', option, specifier, name: names, exported: null }];
    }
    const { prefix = '', include, exclude = [], direct = true } = typeof names === 'string' ? {} : names;
    return [{ kind: 'expand', option, specifier, prefix, include, exclude, direct }];
  });
}

function normalizeSyntax(
  at: string,
  { fences = {}, directives = {}, alerts }: ListOptions,
): ListConfig['syntax'] {
  const syntax = new Map<SyntaxKey, Override>();
  for (const [lang, rule] of Object.entries(fences)) {
    syntax.set(`fence:${lang}`, toOverride(`${at}fences.${lang}`, rule));
  }
  for (const [name, rule] of Object.entries(directives)) {
    syntax.set(`directive:${name}`, toOverride(`${at}directives.${name}`, rule));
  }
  if (typeof alerts === 'object') {
    for (const [type, rule] of Object.entries(alerts)) {
      const isAlone = type === '*' && Object.keys(alerts).length === 1;
      syntax.set(
        `alert:${type.toLowerCase()}`,
        toOverride(isAlone ? `${at}alerts` : `${at}alerts.${type}`, rule),
      );
    }
  } else if (alerts !== undefined) {
    syntax.set('alert:*', {
      ...toOverride(`${at}alerts`, alerts),
      ...(alerts === false && { isOff: 'all' }),
    });
  }
  return syntax;
}

function toOverride(option: string, rule: ParsedRule): Override {
  if (rule === false) return { option, value: '', isOff: true };
  if (typeof rule === 'string') return { option, value: rule };
  const props = Object.entries(rule.props ?? {}).filter(([, value]) => value !== undefined);
  return { option, value: rule.component, props: Object.fromEntries(props) };
}

/** Only those that this call sets, so that it does not undo an earlier call's. */
function normalizeSwitches(options: ParsedOptions): Partial<Switches> {
  const { directoryFile, explicitTags, images, markdown, partialHeadings, unknownTags, unwrapImages } =
    options;
  return {
    ...(directoryFile !== undefined && { directoryFile }),
    ...(explicitTags !== undefined && { explicitTags }),
    ...(markdown !== undefined && {
      markdown: markdown && normalizeMarkdown(markdown === true ? {} : markdown),
    }),
    ...(images !== undefined && normalizeImages(images)),
    ...(unwrapImages !== undefined && { unwrapImages }),
    ...(partialHeadings !== undefined && { partialHeadings }),
    ...(unknownTags !== undefined && { unknownTags }),
  };
}

function normalizeMarkdown(
  options: Exclude<ParsedOptions['markdown'], boolean | undefined>,
): Switches['markdown'] {
  const {
    files,
    loaders = false,
    trusted = false,
    props = {},
    strict = false,
    ignore = [],
    islands = {},
    plugins,
  } = options;
  return {
    files,
    loaders: isRecord(loaders) ? loaders : { '*': loaders },
    trusted,
    props,
    strict,
    ignore,
    islands,
    plugins,
  };
}

function normalizeImages(
  images: NonNullable<ParsedOptions['images']>,
): Pick<Switches, 'images' | 'fileTypes'> {
  if (typeof images === 'boolean' || Array.isArray(images)) return { images, fileTypes: undefined };
  const { props = true, files } = images;
  if (typeof files === 'boolean') return { images: props, fileTypes: files ? FILE_TYPES : [] };
  return { images: props, fileTypes: files?.map((type) => type.replace(/^\./, '').toLowerCase()) };
}
