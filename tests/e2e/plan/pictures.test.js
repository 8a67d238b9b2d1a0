import { beforeAll, describe, expect, test } from 'vitest';
import { collection, PNG, SVG } from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { createSite } from '../../support/site.js';

const PATHS = { chart: './chart.png', odd: '@/a b & é.svg' };
const body = (value) =>
  [
    `<Figure src=${value('chart')} />`,
    `<Figure src=${value('odd')} />`,
    `<Zoom src=${value('chart')} client:load />`,
    '![a](./chart.png)',
    '`<Figure src="./chart.png" />` <img src="./chart.png" />',
  ].join('\n\n');
const OURS = body((name) => `"${PATHS[name]}"`);
const imports = Object.entries(PATHS).map(([name, path]) => `import ${name} from '${path}';`);
const BY_HAND = `${imports.join('\n')}\n\n${body((name) => `{${name}}`)}`;

describe.each(PROCESSORS)('pictures, on %s', (processor) => {
  let site;
  /** What the components were given, the island's props for the browser included. */
  const given = (route) => {
    const { rendered, html } = site.page(route);
    return [...rendered, html.match(/(?<= props=")[^"]*/)[0]];
  };
  beforeAll(async () => {
    const documents = { 'chart.png': PNG, 'md.md': OURS, 'mdx.mdx': OURS, 'hand.mdx': BY_HAND };
    site = createSite({
      processor,
      integrations: 'auto, preact(), mdx()',
      options: `{ markdown: true, images: true, elements: { img: 'Figure' } }`,
      files: {
        ...collection(),
        'src/a b & é.svg': SVG,
        'src/components/Zoom.jsx': 'export default ({ src }) => <b data-from={src.width} />;',
        'src/components/Figure.astro': `---\nconst { src, width, format } = Astro.props.src;\n---\n<i data-from={[src, width, format, Astro.props.alt].join()} />`,
        ...Object.fromEntries(
          ['src/content/posts', 'src/pages'].flatMap((folder) =>
            Object.entries(documents).map(([name, text]) => [`${folder}/${name}`, text]),
          ),
        ),
      },
    });
    await site.build();
  });

  test.each(['posts/', ''])('/%s has the page of a hand-written import, in .md and .mdx', (folder) => {
    const [hand, ...others] = ['hand', 'md', 'mdx'].map((name) => given(folder + name));
    const patterns = [/chart.*,1,png,$/, /,2,svg,$/, /^1$/, /chart.*,1,png,a$/, /_astro\/chart/];
    expect(hand).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
    expect(others).toEqual([hand, hand]);
  });

  test('list shows them', async () => {
    const { stdout } = await site.cli('list', 'src/pages/md.md');
    expect(stdout).toMatch(/^\.\/chart\.png picture +src\/pages\/chart\.png +images +used$/m);
  });

  test('eject writes their imports, and says that .md cannot have them', async () => {
    const { log } = await site.cli('eject', '--write', 'src/pages');
    expect(log).toMatch(/md\.md +A \.md file cannot import .*pictures/);
    const ejected = site.read('src/pages/mdx.mdx');
    expect(ejected).toContain(`import chartImage from './chart.png';\nimport aBÉImage from '@/a b & é.svg';`);
    expect(ejected).toContain(body((name) => (name === 'chart' ? '{chartImage}' : '{aBÉImage}')));
  });

  test('prune takes back what eject wrote, also in an array and beside `export const components`', async () => {
    const texts = {
      'src/pages/list.mdx': `<Figure src="./chart.png" more={['./chart.png']} />\n`,
      'src/pages/linked/a.mdx': '<Figure src="../chart.png" /> [a](/b)\n',
    };
    site.write({
      ...texts,
      'src/pages/linked/_autoimports.ts': `import a from '@/components/Figure.astro';\nexport default { a };`,
    });
    const paths = Object.keys(texts);
    await site.cli('eject', '--write', ...paths);
    expect(paths.map(site.read)).toEqual([
      expect.stringContaining('src={chartImage} more={[chartImage]}'),
      expect.stringContaining('export const components'),
    ]);
    await site.cli('prune', '--write', ...paths);
    expect(paths.map(site.read)).toEqual(Object.values(texts));
  });
});
