import { describe, expect, test } from 'vitest';
import { readProps } from '../../../src/props/read-props.ts';
import { readSinks } from '../../../src/props/read-sinks.ts';
import { describeType, fitsType, namesInType } from '../../../src/shared/prop-types.ts';
import { openCatalog } from '../../support/catalog.js';

const astro = (script, template = '') => `---\n${script}\n---\n${template}`;

async function read(file, text, files = {}, name = 'default') {
  const { root, catalog } = openCatalog({ ...files, [file]: text }, {});
  const definition = { id: `${root}/${file}`, name };
  const props = await readProps(catalog.graph, definition);
  const names = props && [...new Set(namesInType({ kind: 'object', fields: props.fields }))];
  return props && { ...props, sinks: await readSinks(catalog.graph, definition, names) };
}

/** Such as `size?: a number = 1; …`, where the dots say that it is open. */
function inWords({ fields, isOpen }) {
  const words = fields.map(({ name, isRequired, type, defaultValue }) => {
    const kind = type.kind === 'unknown' ? 'unknown' : describeType(type);
    return `${name}${isRequired ? '' : '?'}: ${kind}${defaultValue ? ` = ${defaultValue}` : ''}`;
  });
  return [...words, ...(isOpen ? ['…'] : [])].join('; ');
}

const TYPES = {
  'types.ts': `export * from './tone';\nexport interface Base { id: string; size?: number }`,
  'tone.ts': `export const tones = ['calm', 'loud'] as const;\nexport type Tone = (typeof tones)[number];`,
  'built.js': 'export const icons = {};',
  'built.d.ts': `declare const icons: { up: string; down: string };\ntype Icon = keyof typeof icons;\nexport { Icon, icons };`,
  'Inner.astro': astro(
    'interface Props { to: string; as?: string }\nconst { to, as: Tag } = Astro.props;',
    '<Tag href={to} />',
  ),
};

test.each([
  [
    'A.astro',
    astro('interface Props { a: string; b?: 1 | 2 }\nconst { a, b = 1 } = Astro.props;'),
    'a: a string; b?: 1 or 2 = 1',
  ],
  [
    'A.astro',
    astro('const { a, class: b, ...rest } = Astro.props;', '{Astro.props.c}'),
    'a?: unknown; class?: unknown; c?: unknown; …',
  ],
  ['A.astro', '<div {...Astro.props} />', '…'],
  ['A.astro', '<p>Text</p>', ''],
  [
    'A.astro',
    astro(
      `import type { Base, Tone } from './types';\ninterface Props extends Omit<Base, 'id'> { tone: Tone }`,
    ),
    `size?: a number; tone: 'calm' or 'loud'`,
  ],
  [
    'A.astro',
    astro(
      `import type { HTMLAttributes } from 'astro/types';\ntype Props = HTMLAttributes<'a'> & { a: boolean };`,
    ),
    'a: a boolean; …',
  ],
  [
    'A.astro',
    astro(`import type { Icon } from './built';\ntype Props = Partial<{ icon: Icon }>;`),
    `icon?: 'up' or 'down'`,
  ],
  [
    'A.astro',
    astro('type Props = { a: string; b?: never } | { a: string; b: number };'),
    'a: a string; b?: a number',
  ],
  [
    'A.astro',
    astro(`import Inner from './Inner.astro';\ntype Props = Pick<ComponentProps<typeof Inner>, 'to'>;`),
    'to: a string',
  ],
  ['A.astro', astro('type With<T> = { a: T[] };\nconst { a } = Astro.props as With<string>;'), 'a: an array'],
  [
    'A.tsx',
    'export default function A({ a, b = 2 }: { a: string; b?: number; onGo(): void; children: any }) {}',
    'a: a string; b?: a number = 2; onGo: a function',
  ],
  [
    'A.tsx',
    'type P = { a: string };\nconst A = React.memo(React.forwardRef<HTMLElement, P>((props, ref) => <a>{props.a}</a>));\nexport default A;',
    'a: a string',
  ],
  [
    'A.tsx',
    'const A: FC<{ a?: number }> = (props) => <a {...props} />;\nexport default A;',
    'a?: a number; …',
  ],
  [
    'A.jsx',
    `export default (props) => { const [own] = splitProps(props, ['a']); return <b>{props.b}</b>; }`,
    'a?: unknown; b?: unknown; …',
  ],
  [
    'A.vue',
    `<script setup lang="ts">\nwithDefaults(defineProps<{ a: string; b?: number }>(), { b: 1 });\n</script>`,
    'a: a string; b?: a number = 1; …',
  ],
  [
    'A.vue',
    `<template><a /></template>\n<script>\nexport default { props: { a: { type: [String, Number], required: true }, b: Boolean } };\n</script>`,
    'a: a string or a number; b?: a boolean; …',
  ],
  [
    'A.svelte',
    `<script lang="ts">\nlet { a, b = 1 }: { a: string; b?: number } = $props();\n</script>\n{a}`,
    'a: a string; b?: a number = 1',
  ],
  ['A.svelte', `<script>\nexport let a = 1;\nexport const b = 2;\n</script>`, 'a?: unknown = 1'],
])('%s with %j', async (file, text, words) => {
  expect(inWords(await read(file, text, TYPES))).toBe(words);
});

test.each([
  ['A.tsx', 'export default styled.div``;'],
  ['A.tsx', 'export default class extends Component {}'],
  ['A.astro', astro('const = ;')],
])('%s with %j cannot be read', async (file, text) => expect(await read(file, text)).toBeUndefined());

test('comments, the example and slots are read', async () => {
  const script =
    '/**\n * A box, by a@b.c.\n * @example\n * <A a="b" />\n */\ninterface Props {\n  /** The text. @default "x" */\n  a?: string }';
  expect(
    await read('A.astro', astro(script, `<slot /><slot name="top" />{Astro.slots.has('end')}`)),
  ).toMatchObject({
    description: 'A box, by a@b.c.',
    example: '<A a="b" />',
    fields: [{ description: 'The text.', defaultValue: '"x"', written: 'string' }],
    slots: ['default', 'top', 'end'],
  });
  expect((await read('A.astro', '<slot name={name} />')).slots).toBeUndefined();
});

test('data must fit at every depth, also of a type that holds itself', async () => {
  const { fields } = await read(
    'A.astro',
    astro(
      'interface Item { label: string; extra?: any; children?: Item[] }\ninterface Props { items: Item[] }',
    ),
  );
  const fits = (value) =>
    fitsType([{ label: 'a', children: [{ label: 'b', children: [value] }] }], fields[0].type, 'refuse');
  expect(
    [
      { label: 'c', extra: 1 },
      { label: { t: '<i>' } },
      { label: 'c', other: 1 },
      { label: 'c', extra: {} },
    ].map(fits),
  ).toEqual([true, false, false, false]);
});

describe('where a prop goes', () => {
  const PROPS = 'const { a, b } = Astro.props;';
  test.each([
    [`${PROPS}\nconst Tag = b ? a : 'p';`, '<Tag>{b}</Tag>', { element: ['a'] }],
    [`${PROPS}\nconst Tag = { x: 'h1' }[a];`, '<Tag />', {}],
    [PROPS, '<a href={a} title={b} />', { url: ['a'] }],
    [PROPS, '<a href={`/tags/${a}`} />', {}],
    [PROPS, '{a.map((item) => <img src={item} alt={b} />)}', { url: ['a'] }],
    [PROPS, '<p set:html={a} /><p set:html={highlight(b)} />', { html: ['a'] }],
    [PROPS, '<p style={`color: ${a}`} onclick={b} />', { style: ['a'], script: ['b'] }],
    [PROPS, '<p {...a} />', { spread: ['a'] }],
    [
      `import Inner from './Inner.astro';\n${PROPS}`,
      '<Inner as={a} to={b} />',
      { element: ['a'], url: ['b'] },
    ],
    [`import Other from 'unread';\n${PROPS}`, '<Other as={a} title={b} />', { element: ['a'], url: ['a'] }],
  ])('%j with %j', async (script, template, sinks) => {
    expect((await read('A.astro', astro(script, template), TYPES)).sinks).toEqual(sinks);
  });
});
