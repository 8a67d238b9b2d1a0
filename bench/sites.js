import { barrel, collection, component, layout } from '../tests/support/files.js';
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

/** `.md` entries, of which a share uses a component: by us, or converted to MDX with an import. */
export function generateMarkdownSite(variant, { processor, documents, share }) {
  const files = { ...collection(), 'src/components/Note.astro': component('Note') };
  for (let index = 0; index < documents; index++) {
    const uses = index % 100 < 100 * share;
    const isMdx = uses && variant === 'mdx';
    files[`src/content/posts/${index}.${isMdx ? 'mdx' : 'md'}`] = [
      `---\ntitle: Document ${index}\n---`,
      isMdx && `import Note from '/src/components/Note.astro';`,
      `## About\n\n${PROSE}\n\n- One\n- Two`,
      uses && '<Note>\n\nText\n\n</Note>',
    ]
      .filter(Boolean)
      .join('\n\n');
  }
  const integrations = { plain: '', mdx: 'mdx()', ours: 'auto' }[variant];
  return createSite({ processor, files, integrations, options: '{ markdown: true }' });
}
