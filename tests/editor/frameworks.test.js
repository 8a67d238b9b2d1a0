import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { PNG } from '../support/files.js';
import { install } from '../support/install.js';
import { createSite } from '../support/site.js';
import { installEditorTools, startTsserver } from '../support/tsserver.js';

// Each component takes a `count`, which is a number.
const COMPONENTS = {
  'OfAstro.astro': '---\ninterface Props { count: number }\n---\n<slot />',
  'OfReact.tsx': `/** @jsxImportSource react */\nimport { memo } from 'react';\nexport default memo((props: { count: number }) => <b>{props.count}</b>);`,
  'OfPreact.tsx': `/** @jsxImportSource preact */\nexport default (props: { count: number }) => <b>{props.count}</b>;`,
  'OfVue.vue': '<script setup lang="ts">defineProps<{ count: number }>();</script><template><b /></template>',
  'OfSvelte.svelte': '<script lang="ts">let { count }: { count: number } = $props();</script>{count}',
  'OfOldSvelte.svelte': '<script lang="ts">export let count: number;</script>{count}',
  'OfClass.tsx': `import { Component } from 'react';\nexport default class extends Component<{ count: number }> {}`,
};
const nameOf = (file) => file.split('.')[0];
const uses = (name) => `<${name} count={1} />\n\n<${name} count="1" />`;

let trees;
beforeAll(async () => {
  const [tools, vue, svelte] = await Promise.all([
    installEditorTools(),
    install('editor-vue', {
      typescript: '6.0.3',
      '@vue/typescript-plugin': '3.3.14',
      vue: '3.5.48',
      '@types/react': '19.2.14',
    }),
    install('editor-svelte', { typescript: '6.0.3', 'typescript-svelte-plugin': '0.3.53', svelte: '5.61.1' }),
  ]);
  trees = { ...tools, vue, svelte };
});

describe.each([
  ['react', ['OfAstro', 'OfReact', 'OfClass']],
  ['preact', ['OfAstro', 'OfReact', 'OfPreact']],
  ['vue', ['OfAstro', 'OfVue']],
  ['astro', ['OfAstro', 'OfReact', 'OfPreact', 'OfSvelte', 'OfOldSvelte']],
])('with the JSX types of %s', (jsxImportSource, fitByHand) => {
  let editor;
  beforeAll(async () => {
    const pages = Object.keys(COMPONENTS).flatMap((file) => [
      [
        `src/pages/${nameOf(file)}.mdx`,
        `Text\n\n${uses(nameOf(file))}\n\n<${nameOf(file)} count={1} client:load>Text</${nameOf(file)}>`,
      ],
      [
        `src/pages/${nameOf(file)}-by-hand.mdx`,
        `import Hand from '../components/${file}';\n\n${uses('Hand')}`,
      ],
      [`src/components/${file}`, COMPONENTS[file]],
    ]);
    const site = createSite({
      processor: 'satteri',
      options: `{ images: true, imports: ['./src/components/*', { 'astro:assets': ['Image'] }] }`,
      files: {
        ...Object.fromEntries(pages),
        'src/components/Figure.astro': '---\ninterface Props { src: ImageMetadata; width?: number }\n---',
        'src/pages/chart.png': PNG,
        'src/pages/picture.mdx':
          '<Figure src="./chart.png" /> <Image src="./chart.png" alt="" />\n\n<Figure src="./chart.png" width="./chart.png" />\n\n<Figure src="chart" />',
        'tsconfig.json': JSON.stringify({
          extends: 'astro/tsconfigs/strict',
          include: ['.astro/types.d.ts', 'src'],
          compilerOptions: { jsx: 'react-jsx', jsxImportSource },
          mdx: { checkMdx: true },
        }),
      },
    });
    for (const [name, tree] of Object.entries({ vue: 'vue', '@types/react': 'vue', svelte: 'svelte' })) {
      const link = join(site.root, 'node_modules', name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(join(trees[tree], 'node_modules', name), link, 'junction');
    }
    expect(await site.astro('sync')).toMatchObject({ code: 0 });
    editor = startTsserver(trees, site.root);
  });
  afterAll(() => editor?.stop());

  test.each(Object.keys(COMPONENTS).map(nameOf))(
    '%s takes the right prop, and not the wrong one',
    async (name) => {
      const wrongProp = [expect.stringMatching(/^5: .*'string' is not assignable to type 'number'/s)];
      expect(await editor.errors(`src/pages/${name}.mdx`)).toEqual(wrongProp);
      // By hand, one framework's JSX types reject most other frameworks' components, right or wrong.
      if (fitByHand.includes(name)) {
        expect(await editor.errors(`src/pages/${name}-by-hand.mdx`)).toEqual(wrongProp);
      }
    },
  );

  test('a prop that wants an image takes the path of one', async () => {
    expect(await editor.errors('src/pages/picture.mdx')).toEqual(
      [/^3: .*'number'/, /^5: /].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});
