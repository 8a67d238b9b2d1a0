import { describe, expect, test, vi } from 'vitest';
import { listProps } from '../../../src/cli/list/list-props.ts';
import { openCatalog } from '../../support/catalog.js';
import { PNG, SVG } from '../../support/files.js';
import { FORMATS, openProcessor } from '../../support/processors.js';

const files = {
  'a.png': PNG,
  'src/components/Price.astro': `---
/** A price in <b>dollars</b>. */
interface Props {
  /** How much. */
  amount: number;
  tone?: 'calm' | 'loud';
}
const { amount, tone = 'calm' } = Astro.props;
---
<b class={tone}>{amount}<slot name="unit" /><slot /></b>`,
  'src/components/Link.astro': `---
import type { HTMLAttributes } from 'astro/types';
interface Props extends HTMLAttributes<'a'> { variant?: string; types?: string[] }
const { variant, types, ...rest } = Astro.props;
---
<a {...rest} />`,
  'src/components/Photo.astro': `---\ninterface Props { src: { src: string } }\n---\n<img src={Astro.props.src.src} />`,
  'src/components/Parsed.astro': `---\ninterface Props { kind: string }\nconst { kind } = schema.parse(Astro.props);\n---`,
  'src/components/Card.tsx': `/** @example <Card heading="Hi" /> */\nexport default ({ heading }: { heading: string }) => <b>{heading}</b>;`,
  'src/components/Chip.vue': `<script setup lang="ts">defineProps<{ iconSize: number }>();</script>`,
  'src/components/Dial.svelte': `<script lang="ts">let { level }: { level?: number } = $props();</script>`,
};
const options = {
  images: true,
  directives: { price: { component: 'Price', props: { amount: 1 } } },
  fences: { link: 'Dial' },
};

describe.each(FORMATS)('the props of a tag in .%s, on %s', (format, processor) => {
  const warningsOf = async (text) =>
    (await (await openProcessor(processor, { files, options })).render(text, `page.${format}`)).warnings;

  test.each([
    [
      '<Price amount={1} />\n\n<Price ammount={5} />',
      /:3:1 +<Price> has no prop `ammount`.\nHint: Did you mean `amount`\?/,
    ],
    ['<Price amount={1} colour="red" />', /no prop `colour`.\nHint: Its props are amount, tone/],
    ['<Price />', /<Price> needs the prop `amount`.\nHint: Its type is number/],
    ['<Price amount="5" />', /takes a number, but is given "5".\nHint: Did you mean amount=\{5\}/],
    ['<Price amount={5} tone="lound" />', /takes 'calm' or 'loud'.*\nHint: Did you mean tone="loud"/],
    [
      '<Price amount={5}>\n<Fragment slot="unti">a</Fragment>\n</Price>',
      /no slot `unti`.\nHint: Did you mean `unit`/,
    ],
    ['a\n\n::price{tonne=calm}', /:3:1 +<Price> has no prop `tonne`/],
    ['<Link varaint="a" />', /Did you mean `variant`/],
    ['<Card heding="a" />', /Did you mean `heading`/],
    ['<Chip icon-size="a" />', /`iconSize` of <Chip> takes a number/],
    ['<Dial levle={1} />', /Did you mean `level`/],
  ])('%j gets one warning', async (text, warning) => {
    expect(await warningsOf(text)).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    '<Price amount={5} tone="loud" transition:name="a" />',
    '<Price amount={frontmatter.price} />',
    '<Link href="/" type="a" data-a="b" anything />',
    '<Photo src="./a.png" />',
    '<Parsed />',
    '<Card>\n<Fragment slot="heading">a</Fragment>\n</Card>',
    '<Chip icon-size={1} class="a" />',
    ':::price[A *title*]\na\n:::',
    '```link\na\n```',
    ...(format === 'mdx' ? ['<Price {...{ amount: 1 }} />', '<Price amount={Number("1")} />'] : []),
  ])('%j gets none', async (text) => {
    expect(await warningsOf(text)).toEqual([]);
  });
});

describe('list --props', () => {
  async function listed(more, moreOptions, invocation = {}) {
    const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    const { catalog } = openCatalog({ ...files, ...more }, { ...options, ...moreOptions });
    await listProps(catalog, undefined, invocation);
    const text = write.mock.calls.map(([chunk]) => chunk).join('');
    write.mockRestore();
    return text;
  }

  test('prints all that a writer needs of a component', async () => {
    expect(await listed({}, { islands: { Price: 'server:defer' } }, { name: 'price' })).toContain(`## Price

A price in \\<b>dollars\\</b>.

- Source: \`src/components/Price.astro\`
- Island: \`server:defer\`
- Also written as: \`:::price\`
- Slots: \`unit\`, \`default\`

| Prop | Type | Required | Default | Description |
| --- | --- | --- | --- | --- |
| \`amount\` | \`number\` | yes |  | How much. |
| \`tone\` | \`'calm' \\| 'loud'\` |  | \`'calm'\` |  |

\`\`\`mdx
<Price amount={1}>Text</Price>
\`\`\``);
  });

  test('folds a pack of icons, lists the members of a namespace, and has examples that fit', async () => {
    const icons = Object.fromEntries(
      Array.from({ length: 150 }, (_, index) => [`src/icons/Icon${index}.svg`, SVG]),
    );
    const more = { ...icons, 'src/kit.ts': `export { default as Cost } from './components/Price.astro';` };
    const imports = ['./src/components/*', './src/icons/*.svg', { './src/kit': 'Kit' }];
    const { components, packs } = JSON.parse(await listed(more, { imports }, { json: true }));
    expect(packs).toMatchObject([{ source: 'src/icons', count: 150, example: '<Icon0 />' }]);
    const examples = components.map(({ example }) => example);
    expect(examples).toEqual([
      '<Card heading="Hi" />',
      '<Chip iconSize={1} />',
      '<Dial />',
      '<Kit.Cost amount={1}>Text</Kit.Cost>',
      '<Link />',
      '<Parsed />',
      '<Photo src={{ src: "https://example.com/" }} />',
      '<Price amount={1}>Text</Price>',
    ]);
  });
});
