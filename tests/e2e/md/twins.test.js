import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { collection, component, components, COUNTER, layout, PNG, withLayout } from '../../support/files.js';
import { hasAstro, PROCESSORS } from '../../support/host.js';
import { createSite, ourMessages } from '../../support/site.js';

// Each text is built as `.md`, and as MDX with hand-written imports. The pages must agree in what only a real build
// shows: the order of styles, the head, the islands and the place of scripts.

/** Renders another entry, as a partial. */
const EMBED = `---
import { getEntry, render } from 'astro:content';
const { Content } = await render(await getEntry('posts', 'part'));
---
<Content />`;

const COMPONENTS = {
  ...components('src/components', 'Panel Item Link'),
  // By their file names, the styles of `Alert` would come before those that they override.
  'src/components/Alert.astro': `---\nimport Panel from './Panel.astro';\n---\n<Panel>${component('Alert')}</Panel>`,
  'src/components/Counter.tsx': COUNTER.replace('{ start = 0 }', '{ start = 0, title, children }').replace(
    "It's",
    '{title}{children}',
  ),
  'src/components/Outer.astro': `---\nconst html = await Astro.slots.render('default');\n---\n<section set:html={html} />`,
  'src/components/Inner.astro': `<b>inner</b><script>console.log('inner')</script>`,
  'src/components/Fading.astro': '<div transition:name="hero" transition:animate="slide" />',
  'src/components/Partial.md': '<Item />',
  'src/components/Embed.astro': EMBED,
};

const TEXTS = {
  override: '<Alert />\n\n<Panel />',
  island: '<Counter client:load>\n<b slot="title">T</b>\n\n[Text](/a)\n</Counter>',
  script: '<Outer>\n\n1. one <Inner />\n2. two <Counter client:idle />\n\n</Outer>',
  transition: '![a](../../a.png)\n\n<Fading />',
  partial: '<Partial />',
};

function twin(text) {
  const imports = [...new Set(text.match(/(?<=<)[A-Z]\w+/g))].map((name) => {
    const file = Object.keys(COMPONENTS).find((path) => path.includes(`/${name}.`));
    return `import ${name === 'Counter' ? `{ ${name} }` : name} from '${file.replace('src', '@')}';\n`;
  });
  return `${imports.join('')}\n${text}`;
}

const FILES = {
  ...collection(),
  ...COMPONENTS,
  'src/content/posts/part.md': '<Item />',
  'src/content/posts/embed.md': '<Embed />',
  'src/a.png': PNG,
  'src/Main.astro': layout().replace('<slot />', component('Main')),
  'src/content/posts/overlap.md': '<Counter client:load>\n<b slot="title">T</b>\n[Text](/a)\n</Counter>',
  ...Object.fromEntries(
    Object.entries(TEXTS).flatMap(([name, text]) => [
      [`src/content/posts/${name}.md`, text],
      [`src/content/posts/${name}-twin.mdx`, twin(text)],
      [`src/pages/own/${name}.md`, withLayout('@/Main.astro', text)],
      [`src/pages/own/${name}-twin.mdx`, withLayout('@/Main.astro', twin(text))],
    ]),
  ),
};

function summary({ html, rendered }) {
  const [head, body] = html.split('</head>');
  return {
    rendered,
    styles: [...new Set(head.match(/(?<=--from-)\w+/g))].filter((label) => rendered.includes(label)),
    islands: body.match(/(?<=<astro-island [^>]*client=")\w+/g),
    // The items of a list, and the scripts among them.
    section: /<section>(.*)<\/section>/s.exec(body)?.[1].match(/<(?:ol|li|script)\b/g),
    slots: body.match(/(?<=<astro-slot name=")\w+/g),
  };
}

function withoutLayout({ rendered, styles, ...rest }) {
  const isOwn = (label) => label !== 'Main';
  return { ...rest, rendered: rendered.filter(isOwn), styles: styles.filter(isOwn) };
}

const EXPECTED = {
  override: { styles: ['Panel', 'Alert'] },
  island: { islands: ['load'], slots: ['title'], rendered: ['Link'] },
  script: {
    islands: ['idle'],
    section: expect.toSatisfy((tags) => tags.join('').startsWith('<ol<li<script<li')),
  },
  transition: {},
  partial: { styles: ['Item'] },
};

describe.each(PROCESSORS)('twins, on %s', (processor) => {
  let site;
  const ROUTES = Object.keys(TEXTS).flatMap((name) =>
    ['posts', 'own'].map((folder) => [`${folder}/${name}`, name]),
  );
  beforeAll(async () => {
    const options = `{ markdown: true, imports: ['./src/components/*.{astro,tsx,md}'], elements: { a: 'Link' } }`;
    site = createSite({ processor, options, integrations: 'auto, mdx(), preact()', files: FILES });
    expect(ourMessages(await site.build())).toEqual([]);
  });

  test.each(ROUTES)('/%s is as in MDX', (route, name) => {
    const [page, other] = [summary(site.page(route)), summary(site.page(`${route}-twin`))];
    expect(withoutLayout(page)).toMatchObject(EXPECTED[name]);
    // If an MDX entry shares its components with other pages, Astro orders their styles by the names of the chunks.
    const styles = route === 'posts/override' ? EXPECTED.override.styles : other.styles;
    expect(page).toEqual({ ...other, styles });
  });

  test.each(['posts', 'own'])(
    "in /%s, a transition's style reaches the head, also beside a picture",
    (folder) => {
      expect(site.page(`${folder}/transition`).html).toMatch(/view-transition-name: ?hero.*<\/head>/s);
    },
  );

  test('an island whose slot shares a paragraph with its text is still one', () => {
    expect(summary(site.page('posts/overlap'))).toMatchObject(EXPECTED.island);
  });

  test.runIf(processor === PROCESSORS[0])('a warm build gives the same pages', async () => {
    const pages = () => ROUTES.map(([route]) => site.page(route).html);
    const cold = pages();
    await site.build();
    expect(pages()).toEqual(cold);
  });

  describe.runIf(processor === PROCESSORS[0])('in the dev server', () => {
    let server;
    beforeAll(async () => {
      server = await site.dev();
    });
    afterAll(() => server?.stop());

    test.each([...ROUTES, ['posts/overlap']])('/%s is as in the build', async (route) => {
      await expect.poll(async () => (await server.page(route)).status).toBe(200);
      expect(summary(await server.page(route))).toEqual(summary(site.page(route)));
    });

    test('an entry inside another has its styles', async () => {
      expect(await server.page('posts/embed')).toMatchObject({ rendered: ['Item'], styled: ['Item'] });
    });

    test.runIf(hasAstro('5.9'))('a new `components` prop spares the HTML that an author typed', async () => {
      const route = 'src/pages/posts/[...id].astro';
      site.write({ 'src/content/posts/typed.md': '*a* <em>b</em>' });
      await expect.poll(async () => (await server.page('posts/typed')).text).toBe('a b');
      // The first change in a folder counts as a new file, so it must not be the one that is tested.
      site.write({ [route]: FILES[route].replace('<nav>', '<hr><nav>') });
      await expect.poll(async () => (await server.page('posts/typed')).html).toContain('<hr');
      site.write({
        [route]: collection({
          imports: `import Item from '@/components/Item.astro';`,
          props: 'components={{ em: Item }}',
        })[route],
      });
      await expect
        .poll(async () => (await server.page('posts/typed')).shape)
        .toContain('<p><i>a</i><em>b</em></p>');
    });

    // Before Astro 7, a restart does not sync the content again, with or without us.
    test.runIf(hasAstro('7.5'))('the config and an entry may be saved in the same instant', async () => {
      const config = site.read('astro.config.mjs');
      for (const round of [1, 2, 3]) {
        const restarts = () => server.log().split('Synced content').length;
        const before = restarts();
        site.write({
          'astro.config.mjs': `${config}\n// ${round}`,
          'src/content/posts/partial.md': `<Panel>Round ${round}</Panel>`,
        });
        await expect.poll(restarts).toBeGreaterThan(before);
        await expect
          .poll(() => server.page('posts/partial').catch(String))
          .toMatchObject({ rendered: ['Panel'], text: `Round ${round}` });
      }
      expect(server.log()).not.toContain('before Vite started');
    });
  });
});

test.runIf(hasAstro('7.2'))("with `deferRender`, a partial's components have their styles", async () => {
  const files = collection();
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: 'auto',
    options: `{ markdown: true, imports: ['./src/components/*.{astro,md}'] }`,
    files: {
      ...files,
      ...components('src/components', 'Item'),
      'src/content.config.ts': files['src/content.config.ts'].replace('pattern:', 'deferRender: true, $&'),
      'src/components/Partial.md': '<Item />',
      'src/content/posts/a.md': '<Partial />',
      'src/components/Embed.astro': EMBED,
      'src/content/posts/part.md': '<Item />',
      'src/content/posts/b.md': '<Embed />',
    },
  });
  await site.build();
  for (const route of ['posts/a', 'posts/b']) expect(summary(site.page(route)).styles).toEqual(['Item']);
});
