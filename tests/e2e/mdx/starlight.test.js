import { describe, expect, test } from 'vitest';
import { components, STARLIGHT_CONTENT } from '../../support/files.js';
import { isInstalled, PROCESSORS } from '../../support/host.js';
import { createSite, ourMessages } from '../../support/site.js';

const doc = (body) => `---\ntitle: A page\n---\n\n${body}\n`;
// Of the unused search box's two stylesheets, Astro 5 keeps now one and now the other, so it is left out.
const STARLIGHT = `starlight({ title: 'Docs', pagefind: false, disable404Route: true, components: { Search: './src/NoSearch.astro' } })`;
const FILES = { ...STARLIGHT_CONTENT, 'src/NoSearch.astro': '' };

describe.runIf(isInstalled('@astrojs/starlight')).each(PROCESSORS)('Starlight on %s', (processor) => {
  test('renders bare tags, elements and fences', async () => {
    const site = createSite({
      processor,
      integrations: processor === 'unified' ? `auto, ${STARLIGHT}` : `${STARLIGHT}, auto`,
      options: `{ imports: [{ '@astrojs/starlight/components': '*' }, './src/ui/*'], elements: { hr: 'Rule', h2: 'Heading' }, fences: { mermaid: 'Diagram' } }`,
      files: {
        ...FILES,
        ...components('src/ui', 'Rule Heading Diagram'),
        'src/content/docs/index.mdx': doc(
          '<Aside>Mind</Aside>\n\n## Part one\n\n---\n\n```mermaid\na\n```\n\n```js\nlet a;\n```\n\n<Code code="let b;" lang="js" />',
        ),
      },
    });
    expect(ourMessages(await site.build())).toEqual([]);
    const { html, rendered } = site.page('');
    expect(html).toMatch(/starlight-aside.*Mind/s);
    expect(rendered).toEqual(['Heading', 'Rule', 'Diagram']);
    expect(html).toContain('href="#part-one"');
    expect(html.match(/class="expressive-code"/g)).toHaveLength(2);
  });

  test.runIf(processor === PROCESSORS[0])('names the module of one of its components', async () => {
    const site = createSite({
      processor,
      integrations: `${STARLIGHT}, auto`,
      files: { ...FILES, 'src/content/docs/index.mdx': doc('<Code />') },
    });
    expect((await site.cli('check')).stdout).toContain(`add { '@astrojs/starlight/components': ['Code'] }`);
  });

  test('renders the same before prune, after it, and after eject', async () => {
    const source = doc(
      `import { Aside, Steps } from '@astrojs/starlight/components';\n\n<Aside>Mind</Aside>\n\n:::tip\nA {1} tip\n:::\n\n---\n\n<Steps>\n1. One\n</Steps>`,
    );
    const site = createSite({
      processor,
      integrations: `${STARLIGHT}, auto`,
      options: `{ imports: [{ '@astrojs/starlight/components': '*' }], elements: { hr: './src/ui/Rule.astro' } }`,
      files: { ...FILES, ...components('src/ui', 'Rule'), 'src/content/docs/index.mdx': source },
    });
    const render = async () => {
      await site.build();
      return site.page('').html.replace(/\n+/g, '\n').replaceAll('>\n', '>');
    };
    const before = await render();
    expect(before).toContain('data-from="Rule"');

    expect((await site.cli('prune', '--write')).code).toBe(0);
    expect(site.read('src/content/docs/index.mdx')).not.toContain('import');
    expect(await render()).toBe(before);

    expect((await site.cli('eject', '--write')).code).toBe(0);
    site.configure({ integrations: STARLIGHT });
    expect(await render()).toBe(before);
  });
});
