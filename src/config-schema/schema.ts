// The shape of the options. Each message is two lines: what is wrong, and the cure.
/* oxlint-disable typescript/explicit-function-return-type -- the types of the options are inferred from these */
import { inspect } from 'node:util';
import { z } from 'zod';
import {
  BUILT_IN_DIRECTIVES,
  capitalise,
  DIRECTIVE_NAME,
  isElementName,
  isIdentifier,
} from '../shared/identifiers.ts';
import { isRecord } from '../shared/maps.ts';
import { isOneSlip, suggest } from '../shared/nearest.ts';
import { parseScript } from '../shared/parse-script.ts';
import { withForwardSlashes } from '../shared/paths.ts';
import type { ImportSet } from './options.ts';

type Message = { error: (issue: { input?: unknown }) => string };

function expected(wanted: string, example: string): Message {
  const limits = { depth: 1, breakLength: Infinity, maxArrayLength: 4, maxStringLength: 60 };
  return {
    error: ({ input }) => `Expected ${wanted}, but got ${inspect(input, limits)}.\nFor example: ${example}`,
  };
}

function refused(problem: string, cure: (value: string) => string): Message {
  return { error: ({ input }) => `${inspect(input)} ${problem}.\n${cure(String(input))}` };
}

/** An object with no other keys than these. For a stray key, the message lists the right ones. */
function fields<Shape extends z.ZodRawShape>(shape: Shape, example: string) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? Object.keys(shape).join(' ')
        : expected('an object', example).error(issue),
  });
}

const record = <Value extends z.ZodType>(value: Value, example: string, key: z.ZodString = z.string()) =>
  z.record(key, value, expected('an object', example));
const list = <Item extends z.ZodType>(item: Item, example: string) =>
  z.array(item, expected('a list', example));
const text = (example: string, message = expected('a string with text', example)) =>
  z.string(message).regex(/\S/, message);
const path = (example: string) => text(example).transform(withForwardSlashes);
const flag = z.boolean(expected('true or false', 'true, with no quotes'));

function oneOrMore<Output>(item: z.ZodType<Output>, example: string) {
  return z.union([item.transform((one) => [one]), z.array(item)], expected('a string or a list', example));
}

const texts = (example: string) => oneOrMore(text(example), example);
const paths = (example: string) => oneOrMore(path(example), example);
const flagOrNames = (example: string) =>
  z.union([flag, z.array(text(example))], expected('true, false or a list of names', example));

function identifier(example: (name: string) => string) {
  const cure = (value: string): string => `Use an identifier: ${example(toIdentifier(value))}`;
  return text(example('Card')).refine(isIdentifier, refused('cannot be a name in JavaScript', cure));
}

/** `my-ui` gives `MyUi`, and `default` gives `MyDefault`. */
function toIdentifier(value: string): string {
  const words = value.split(/[^\p{L}\p{N}]+/u).map(capitalise);
  const name = words.join('');
  return isIdentifier(name) && value !== 'default' ? name : `My${name}`;
}

/** In a hint, this gives way to the module that the mistake is about. */
export const MODULE = './src/ui';
const PATH = `'./src/components/Callout.astro'`;
const PAIR = `['Picture', 'Photo']`;

const expandOptions = fields(
  {
    prefix: z
      .union(
        [z.literal(''), identifier((name) => `prefix: '${name}'`)],
        expected('a string', `prefix: 'Icon'`),
      )
      .optional(),
    include: texts(`include: ['Camera', 'Arrow*']`).optional(),
    exclude: texts(`exclude: ['Lucide*']`).optional(),
    direct: flag.optional(),
  },
  `{ prefix: 'Icon' }`,
);

const aNameOrPair = expected('a name or an [export, name] pair', `'Image' or ${PAIR}`);
const anAlias: Message = {
  error({ input }) {
    const [exported = '', name = exported] = [input].flat() as string[];
    return `'${name}' cannot be a name in JavaScript.\nUse an identifier: ['${exported}', '${toIdentifier(name)}']`;
  },
};
const namedImport = z.union(
  [
    text(PAIR)
      .refine(
        (name) => name !== '*',
        expected('the name of one export', `{ '${MODULE}': '*' } takes them all`),
      )
      .refine(isIdentifier, anAlias),
    z.tuple([text(PAIR), text(PAIR)], aNameOrPair).refine(([, name]) => isIdentifier(name), anAlias),
  ],
  aNameOrPair,
);

const namesOfModule = z.union(
  [z.literal('*'), identifier((name) => `{ '${MODULE}': '${name}' }`), z.array(namedImport), expandOptions],
  expected(
    `a list of exports, a namespace's name, '*' or an object`,
    `{ '${MODULE}': ['Card'] } or { '${MODULE}': '*' }`,
  ),
);

const importEntry = z.union(
  [
    text(PATH).refine((entry) => entry !== '!', expected('a path after the !', PATH)),
    z.record(text(PATH), namesOfModule),
  ],
  expected('a path or an object', `${PATH} or { '${MODULE}': '*' }`),
);

const WITH_PROPS = `{ component: 'Aside', props: { type: 'danger' } }`;
const aComponent = (example: string) => expected(`a component's name or path, as a string`, example);
const component = (example: string) => text(example, aComponent(example)).transform(withForwardSlashes);

const propName = z.string().regex(
  /^[\p{L}_$][\p{L}\p{N}_$-]*(?::[\p{L}_][\p{L}\p{N}_-]*)?$/u,
  refused('cannot be the name of a prop', () => `For example: ${WITH_PROPS}`),
);
const data = z
  .unknown()
  .refine(
    (value) => value === undefined || isData(value),
    expected('a string, a number, true, false, null, or an array or object of those', WITH_PROPS),
  );
const withProps = fields(
  { component: component(WITH_PROPS), props: record(data, WITH_PROPS, propName).optional() },
  WITH_PROPS,
);
const syntaxRule = (example: string) =>
  z.union([z.literal(false), component(example), withProps], aComponent(example));

/** Whether a value comes back from JSON as it is. */
function isData(value: unknown, holders: unknown[] = []): boolean {
  if (Array.isArray(value) || isRecord(value)) {
    return (
      !holders.includes(value) && Object.values(value).every((item) => isData(item, [...holders, value]))
    );
  }
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

const ELEMENTS = `elements: { a: 'Link' }`;
const FENCES = `fences: { mermaid: 'Diagram' }`;
const DIRECTIVES = `directives: { tip: 'Callout' }`;
const ALERTS = `alerts: 'Callout'`;

const elementName = z.string().refine(
  isElementName,
  refused(
    'is not the name of an element',
    () => 'Keys are lower-case HTML names such as `a` or `h2`. Components go in `imports`.',
  ),
);
const directiveName = z.string().regex(
  new RegExp(`^${DIRECTIVE_NAME}$`, 'u'),
  refused(
    'cannot be the name of a directive',
    () => `Leave out the colons, and use letters, digits, - and _: ${DIRECTIVES}`,
  ),
);
/** One rule for all alerts is the rule of the type `*`. */
const alerts = z.union(
  [
    z.literal(false),
    component(ALERTS),
    z.preprocess(
      (value) => (isRecord(value) && ('component' in value || 'props' in value) ? { '*': value } : value),
      record(syntaxRule(ALERTS), ALERTS),
    ),
  ],
  aComponent(ALERTS),
);

const ISLANDS = `islands: { Counter: 'client:load' }`;
const anIsland = expected('a directive, or false', ISLANDS);

/** `'client:media="print"'` is `{ 'client:media': 'print' }`. */
function splitDirective(written: string): Record<string, unknown> {
  const [, directive = written, , value = true] = /^([^=]+)=(["']?)(.*)\2$/.exec(written) ?? [];
  return { [directive]: value };
}

/** Any other `client:` directive may be one that an integration adds. */
function isDirective(name: string): boolean {
  const isSlip = BUILT_IN_DIRECTIVES.some((known) => isOneSlip(name, known));
  return BUILT_IN_DIRECTIVES.includes(name) || (/^client:[\w-]+$/.test(name) && !isSlip);
}

const island = z
  .union([z.literal(false), z.string().transform(splitDirective), z.record(z.string(), data)], anIsland)
  .superRefine((rule, context) => {
    if (!rule) return;
    const [name = '', ...others] = Object.keys(rule);
    const cure = isDirective(`client:${name}`)
      ? `Did you mean 'client:${name}'?`
      : suggest(name, BUILT_IN_DIRECTIVES);
    if (!name || others.length > 0) context.addIssue(anIsland.error({ input: rule }));
    else if (!isDirective(name)) {
      context.addIssue(`Astro has no directive \`${name}\`.\n${cure}`);
    } else if (name === 'client:media' && typeof rule[name] !== 'string') {
      context.addIssue(`client:media needs a media query.\nFor example: 'client:media="(max-width: 50em)"'`);
    }
  });

/** What the top level and a set have in common. */
const listFields = {
  imports: list(importEntry, `imports: [${PATH}]`).optional(),
  elements: record(
    z.union([z.literal(false), component(ELEMENTS)], aComponent(ELEMENTS)),
    ELEMENTS,
    elementName,
  ).optional(),
  fences: record(syntaxRule(FENCES), FENCES).optional(),
  directives: record(syntaxRule(DIRECTIVES), DIRECTIVES, directiveName).optional(),
  alerts: alerts.optional(),
  islands: record(island, ISLANDS).optional(),
};

const conditions = {
  layout: paths(`layout: 'Blog'`).optional(),
  files: paths(`files: 'src/content/docs/**'`).optional(),
  when: z
    .custom<ImportSet['when']>(
      (value) => typeof value === 'function',
      expected('a function', 'when: ({ frontmatter }) => frontmatter.wide'),
    )
    .optional(),
};

const SET = `{ layout: 'Blog', imports: ['./src/blog/*.astro'] }`;
const set = fields({ ...conditions, ...listFields }, SET).refine(
  ({ layout, files, when }) => layout ?? files ?? when,
  'This set has no condition.\nGive it `layout`, `files` or `when`. Names for every file go in the top-level `imports`.',
);

const MARKDOWN = `markdown: { loaders: ['Callout', 'Video'] }`;
const PROP_TYPES = `props: { Chart: { title: 'string', values: 'number[]' } }`;
const aType = expected('a TypeScript type in a string', PROP_TYPES);
const aDirective = expected('a client directive', ISLANDS);

const markdown = fields(
  {
    files: paths(`files: 'src/content/blog'`).optional(),
    loaders: z
      .union(
        [flagOrNames(MARKDOWN), record(flagOrNames(MARKDOWN), MARKDOWN)],
        expected('true, false or a list of names', MARKDOWN),
      )
      .optional(),
    trusted: flagOrNames(`trusted: ['posts']`).optional(),
    props: record(record(z.string(aType).refine(isTypeText, aType), PROP_TYPES), PROP_TYPES).optional(),
    strict: flag.optional(),
    ignore: texts(`ignore: ['Placeholder']`).optional(),
    islands: record(
      oneOrMore(z.string(aDirective).regex(/^client:[\w-]+$/, aDirective), ISLANDS),
      ISLANDS,
    ).optional(),
    plugins: z
      .union(
        [z.literal(false), text(`plugins: './src/markdown.js'`)],
        expected('a path or false', `plugins: './src/markdown.js'`),
      )
      .optional(),
  },
  MARKDOWN,
);

function isTypeText(type: string): boolean {
  try {
    return parseScript(`type Given = ${type}`, ['ts']).body.length === 1;
  } catch {
    return false;
  }
}

const IMAGES = `images: ['src', 'poster']`;
const MEDIA = `images: { files: ['mp4', 'pdf'] }`;
const imageOptions = fields(
  {
    props: flagOrNames(`images: { props: ['src', 'poster'] }`).optional(),
    files: flagOrNames(MEDIA).optional(),
  },
  MEDIA,
);

const aFileName = expected(
  `false, or a script's file name with no folder`,
  `directoryFile: '_components.ts'`,
);
const LEVELS = ['error', 'warn', 'ignore'] as const;
const aBase = expected('a string or a URL', 'base: import.meta.url');

export const OPTIONS = fields(
  {
    ...listFields,
    sets: list(set, `sets: [${SET}]`).optional(),
    base: z.union([text('base: import.meta.url'), z.instanceof(URL)], aBase).optional(),
    provided: list(
      identifier((name) => `'${name}'`),
      `provided: ['Button']`,
    ).optional(),
    directoryFile: z
      .union([z.literal(false), z.string().regex(/^[^\\/]+\.(?:m?[jt]s|[jt]sx)$/, aFileName)], aFileName)
      .optional(),
    explicitTags: flag.optional(),
    markdown: z.union([flag, markdown], expected('true, false or an object', MARKDOWN)).optional(),
    images: z
      .union([flagOrNames(IMAGES), imageOptions], expected('true, false or a list of names', IMAGES))
      .optional(),
    unwrapImages: flag.optional(),
    partialHeadings: flag.optional(),
    unknownTags: z
      .enum(
        LEVELS,
        refused('is not one of its values', (value) => suggest(value, LEVELS)),
      )
      .optional(),
  },
  `autoImport({ imports: ['./src/components/*.astro'] })`,
);

export const SET_CONDITIONS = Object.keys(conditions);
export const EXPAND_FIELDS = Object.keys(expandOptions.shape);

export type ParsedOptions = z.output<typeof OPTIONS>;
export type ListOptions = Pick<ParsedOptions, keyof typeof listFields>;
