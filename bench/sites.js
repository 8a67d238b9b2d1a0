import {
  barrel,
  STARLIGHT_CONTENT,
  collection,
  component,
  components as inFolder,
  layout,
} from '../tests/support/files.js';
import { createSite } from '../tests/support/site.js';

export const range = (length, make) => Array.from({ length }, (_, index) => make(index));

const PROSE =
  'Some *ordinary* prose with a [link](/there), `code` and enough words to fill a line or two of a page. '.repeat(
    3,
  );

// A path from the root is the fastest for Vite to resolve.
const DIRECT = {
  imports: (names) => names.map((name) => `import ${name} from '/src/ui/${name}.astro';`).join('\n'),
};

/** How each variant gets its names: lines for a document, and parts of the config. */
const VARIANTS = {
  direct: DIRECT,
  again: DIRECT,
  barrel: { imports: (names) => `import { ${names.join(', ')} } from '@/ui';` },
  'astro-auto-import': {
    config: (all) => ({
      head: `import rival from 'astro-auto-import';`,
      integrations: `rival({ imports: ${JSON.stringify(all.map((name) => `./src/ui/${name}.astro`))} }), mdx()`,
    }),
  },
  ours: { config: () => ({ integrations: 'auto, mdx()', options: `{ imports: [{ '@/ui': '*' }] }` }) },
};

/** Styled components behind one barrel, and documents that use three each. A heavy one has more prose and a layout. */
export function generateSite(variant, { processor, documents, components, as, isHeavy }) {
  const { imports, config } = VARIANTS[variant];
  const all = range(components, (index) => `Part${index}`);
  const files = {
    ...(as === 'collection' ? collection() : { 'src/Main.astro': layout() }),
    ...Object.fromEntries(all.map((name) => [`src/ui/${name}.astro`, component(name)])),
    'src/ui/index.ts': barrel(all.join(' ')),
  };
  for (let index = 0; index < documents; index++) {
    const names = [0, 1, 2].map((step) => all[(index * 7 + step * 31) % components]);
    const head = `---\ntitle: Document ${index}\n${as === 'collection' || !isHeavy ? '' : `layout: '@/Main.astro'\n`}---`;
    const sections = isHeavy
      ? names.map((name) => `## About ${name}\n\n${PROSE}\n\n<${name}>Text</${name}>\n\n- One\n- Two`)
      : [`# Document ${index}`, ...names.map((name) => `A short paragraph.\n\n<${name}>Text</${name}>`)];
    files[`src/${as === 'collection' ? 'content' : 'pages'}/posts/${index}.mdx`] = [
      head,
      imports?.(names),
      ...sections,
    ]
      .filter(Boolean)
      .join('\n\n');
  }
  return createSite({ processor, integrations: 'mdx()', files, ...config?.(all) });
}

export function generateSites(variants, size) {
  return Object.fromEntries(variants.map((variant) => [variant, generateSite(variant, size)]));
}

/**
 * A collection whose entries each use three of 200 components: as `.md` with us, or as `mdx` with hand-written
 * imports. `none` has us and no components, and `plain` has neither. `floor` is `plain`, with a route that imports
 * and renders each entry's three components itself. With `elements`, every link is a component too.
 */
export function generateEntries(variant, { processor, documents, elements }) {
  const all = range(200, (index) => `Part${index}`);
  const files = { ...collection(), ...inFolder('src/ui', all.join(' ')), ...inFolder('src', 'Link') };
  const isMdx = variant === 'mdx';
  for (let index = 0; index < documents; index++) {
    const names = [0, 1, 2].map((step) => all[(index * 7 + step * 31) % all.length]);
    const tag = (name) => (isMdx || variant === 'md' ? `<${name}>Text</${name}>` : 'Text');
    files[`src/content/posts/${index}.${isMdx ? 'mdx' : 'md'}`] = [
      `---\ntitle: Document ${index}\n---`,
      isMdx && DIRECT.imports(names),
      isMdx && elements && `import Link from '/src/Link.astro';\nexport const components = { a: Link };`,
      ...names.map((name) => `## About ${name}\n\n${PROSE}\n\n${tag(name)}\n\n- One\n- Two`),
    ]
      .filter(Boolean)
      .join('\n\n');
  }
  if (variant === 'floor') files[ROUTE] = withComponents(files[ROUTE]);
  const integrations = { plain: '', floor: '', mdx: 'mdx()' }[variant] ?? 'auto';
  const options = `{ markdown: true, imports: ['./src/ui/*'], ${elements ? `elements: { a: './src/Link.astro' }` : ''} }`;
  return createSite({ processor, files, integrations, options });
}

const ROUTE = 'src/pages/posts/[...id].astro';

function withComponents(route) {
  const script = `const all = import.meta.glob('../../ui/*.astro', { import: 'default' });
const indexes = [0, 1, 2].map((step) => (Number(Astro.params.id) * 7 + step * 31) % 200);
const parts = await Promise.all(indexes.map((index) => all[\`../../ui/Part\${index}.astro\`]()));`;
  return route
    .replace('\n---\n', () => `\n${script}\n---\n`)
    .replace('<nav>', '{parts.map((Part) => <Part>Text</Part>)}<nav>');
}

const SAMPLES = {
  js: `import { defineConfig } from 'astro/config';\n\nexport default defineConfig({\n  site: 'https://example.com',\n  integrations: [one(), two({ deep: true })],\n});`,
  astro: `---\nconst { title, items = [] } = Astro.props;\n---\n<h1 class="big">{title}</h1>\n<ul>\n  {items.map((item) => <li>{item}</li>)}\n</ul>`,
  sh: 'npm install some-package\nnpm run build -- --verbose',
};

/** Documentation whose pages have hand-written imports and six code blocks, highlighted by Expressive Code. */
export function generateDocs({ processor, documents, hasCall }) {
  const all = range(50, (index) => `Part${index}`);
  const files = inFolder('src/components', all.join(' '));
  for (let index = 0; index < documents; index++) {
    const names = [0, 1].map((step) => all[(index + step * 17) % all.length]);
    const code = Object.entries(SAMPLES).map(([lang, text]) => `${PROSE}\n\n\`\`\`${lang}\n${text}\n\`\`\``);
    files[`src/pages/${index}.mdx`] = [
      DIRECT.imports(names).replaceAll('/ui/', '/components/'),
      ...names.flatMap((name) => [`## About ${name}\n\n<${name}>Text</${name}>`, ...code]),
    ].join('\n\n');
  }
  const head = `import expressiveCode from 'astro-expressive-code';`;
  return createSite({
    processor,
    files,
    head,
    integrations: `expressiveCode(), mdx()${hasCall ? ', auto' : ''}`,
  });
}

/**
 * A Starlight site whose pages have highlighted code and nested components: as `mdx` with hand-written imports, as
 * `ours` without them, as `md`, or as `plain` Markdown with neither components nor this package.
 */
export function generateStarlight(variant, { processor, documents }) {
  const files = { ...STARLIGHT_CONTENT };
  const tag = (name, props, text) =>
    variant === 'plain' ? text : `<${name}${props}>\n\n${text}\n\n</${name}>`;
  for (let index = 0; index < documents; index++) {
    const code = (lang) => `\`\`\`${lang}\n${SAMPLES[lang]} // ${index}\n\`\`\``;
    const tabs = ['npm', 'pnpm'].map((label) => tag('TabItem', ` label="${label}"`, code('sh')));
    files[`src/content/docs/${index}.${['md', 'plain'].includes(variant) ? 'md' : 'mdx'}`] = [
      `---\ntitle: Document ${index}\n---`,
      variant === 'mdx' && `import { Aside, Steps, TabItem, Tabs } from '@astrojs/starlight/components';`,
      `## Install\n\n${PROSE}`,
      tag('Tabs', '', tabs.join('\n\n')),
      `## Set up\n\n${PROSE}\n\n${code('js')}`,
      tag('Aside', ' type="tip"', tag('Steps', '', `1. ${PROSE}\n2. Save the file.`)),
      `## Use\n\n${PROSE}\n\n${code('astro')}`,
    ]
      .filter(Boolean)
      .join('\n\n');
  }
  const starlight = `starlight({ title: 'Docs', pagefind: false, disable404Route: true, sidebar: [] })`;
  return createSite({
    processor,
    files,
    integrations: ['md', 'ours'].includes(variant) ? `auto, ${starlight}` : starlight,
    options: `{ markdown: ${variant === 'md'}, imports: [{ '@astrojs/starlight/components': '*' }] }`,
  });
}
