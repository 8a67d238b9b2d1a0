import { describe, expect, test } from 'vitest';
import { barrel, component, components, installed } from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { only, renders, says, sharedBuild } from '../../support/shared-build.js';
import { ourMessages } from '../../support/site.js';

const HEAD = `
const virtual = {
  name: 'virtual',
  resolveId: (id) => ({ '/@site/data': id, 'site-data': '/src/not-on-disk' })[id],
  load: (id) => ({ '/@site/data': 'export const one = 1;', '/src/not-on-disk': 'export const two = 2;' })[id],
};
const tag = (name) => ({ type: 'mdxJsxFlowElement', name, attributes: [], children: [] });
const lateTag = (word) => ({ name: word, hooks: { 'astro:config:done': ({ config: { markdown } }) => {
  const { processor } = markdown;
  if (processor?.name === 'satteri') {
    const visit = (node, context) => void (context.textContent(node) === word && context.insertAfter(node, [tag(word), { type: 'text', value: '!' }]));
    return void processor.options.hastPlugins.push({ name: word, element: { filter: ['p'], visit } });
  }
  const plugin = () => (root, file) => void (String(file).trim() === word && root.children.push(tag(word), { type: 'text', value: '!' }));
  for (const lists of [markdown, processor?.options]) lists?.rehypePlugins.push(plugin);
} } });`;

const passing = (frontmatter, attribute) =>
  `---\nimport Post from '../parts/post.mdx';\nimport Mine from '../feed/Mine.astro';\n${frontmatter}\n---\n<Post ${attribute} />`;

describe.each(PROCESSORS)('as by hand, on %s', (processor) => {
  const build = sharedBuild({
    processor,
    head: HEAD,
    integrations: `auto, lateTag('Before'), mdx(), lateTag('After')`,
    extra: 'vite: { plugins: [virtual] }',
    options: `{
      imports: ['./src/components/*', '@kit/*.astro', '!./src/components/[old].astro',
        { '/@site/data': ['one'], 'site-data': ['two'], dual: ['Consumer'], './src/arrows': { include: ['Arrow*', '!ArrowUp'] } }],
      sets: [{ files: 'src/pages/(marketing)', imports: ['./src/sets/(a)/*'] }, { files: ['src/parts/[lang]/**/*.mdx'], imports: ['./src/sets/b/*'] }],
    }`,
    files: {
      'tsconfig.json': JSON.stringify({
        compilerOptions: { baseUrl: '.', paths: { '@kit/*': ['./src/kit1/*', './src/kit2/*'] } },
      }),
      ...components('src/kit1', 'First Both', 'one-'),
      ...components('src/kit2', 'Second Both', 'two-'),
      ...components('src/components', 'Before After Where ArrowUp Other Figure Chart Table Quote Same'),
      ...components('src/arrows', 'ArrowDown ArrowUp Other', 'arrows-'),
      'src/arrows/index.ts': barrel('ArrowDown ArrowUp Other'),
      'src/sets/(a)/Where.astro': component('marketing'),
      'src/sets/b/Where.astro': component('lang'),
      'src/parts/[lang]/a.mdx': '<Where />',
      'src/parts/l/a.mdx': '<Where />',
      ...installed(
        'dual',
        { '.': { module: './esm/index.js', node: './node.js', default: './esm/index.js' }, './*': './*' },
        {
          'node.js': `export const Consumer = 'node';`,
          'esm/index.js': `export { Consumer } from './consumer.js';`,
          'esm/consumer.js': `export const Consumer = 'esm';`,
        },
        {},
      ),
      'src/pages/by-hand.mdx': `import { Consumer } from 'dual';\n\n{Consumer}`,
      'src/feed/Mine.astro': component('Mine'),
      'src/feed/map.ts': `import Mine from './Mine.astro';\nconst shared = { Chart: Mine };\nexport const map = { ...shared } as const;`,
      'src/parts/post.mdx': '<Figure /><Figure /><Chart /><Table /><Quote /><Same />',
      'src/pages/literal.astro': passing(
        `import Same from '../components/Same.astro';`,
        'components={{ Figure: Mine, Same, Unused: Mine }}',
      ),
      'src/pages/imported.astro': passing(`import { map } from '../feed/map';`, 'components={map}'),
      'src/pages/short.astro': passing('const components = { Table: Mine };', '{components}'),
      'src/feed/render.ts': `import Mine from './Mine.astro';
        export function render(container, Content) {
          const components = { Quote: Mine };
          return container.renderToString(Content, { props: { components } });
        }`,
    },
  });
  const { page } = build;

  page(
    'a tsconfig path gives the files of all its targets',
    '<First /><Second /><Both />',
    renders('one-First', 'two-Second', 'one-Both'),
  );
  page('a tag from a plugin that is added in astro:config:done, before MDX', 'Before', only('Before'));
  page('and after it, where MDX still takes that plugin', 'After', ({ rendered, text }) =>
    expect(rendered).toEqual(text.includes('!') ? ['After'] : []),
  );
  page('a virtual id may look like a path', '{one + two}', says('3'));
  page(
    'a ! takes a name out of `include`',
    '<ArrowDown /><ArrowUp /><Other />',
    renders('arrows-ArrowDown', 'ArrowUp', 'Other'),
  );
  page(
    'a folder in parentheses is that folder',
    '<Where />',
    only('marketing'),
    'src/pages/(marketing)/a.mdx',
  );
  page('and no other', '<Where />', only('Where'), 'src/pages/marketing/a.mdx');
  page(
    'so is one in brackets',
    `import A from '../parts/[lang]/a.mdx';\nimport B from '../parts/l/a.mdx';\n\n<A /><B />`,
    renders('lang', 'Where'),
  );
  page('a package with several builds is imported by its entry', '{Consumer}', ({ text }) =>
    expect(text).toBe(build.site.page('by-hand').text),
  );

  test('a component that is passed wins, however its map is made, and nothing is said of that', () => {
    expect(['literal', 'imported', 'short'].map((route) => build.site.page(route).rendered.join())).toEqual([
      'Mine,Mine,Chart,Table,Quote,Same',
      'Figure,Figure,Mine,Table,Quote,Same',
      'Figure,Figure,Chart,Mine,Quote,Same',
    ]);
    expect(ourMessages(build.log)).toEqual([]);
  });

  test('eject lets it go on winning, and prune keeps an import that beats it', async () => {
    const { site } = build;
    const names = ['Figure', 'Chart', 'Table', 'Quote', 'Same'];
    const before = ['literal', 'imported', 'short'].map((route) => site.page(route).html);
    const imports = names.map((name) => `import ${name} from '../components/${name}.astro';\n`).join('');
    site.write({ 'src/parts/own.mdx': `${imports}\n${site.read('src/parts/post.mdx')}` });
    await site.cli('prune', '--write', 'src/parts/own.mdx');
    expect(site.read('src/parts/own.mdx').match(/(?<=^import )\w+/gm)).toEqual(names.slice(0, -1));

    await site.cli('eject', '--write', 'src/parts/post.mdx');
    expect(site.read('src/parts/post.mdx')).toContain('import DefaultChart from');
    await site.build();
    expect(['literal', 'imported', 'short'].map((route) => site.page(route).html)).toEqual(before);
  });
});
