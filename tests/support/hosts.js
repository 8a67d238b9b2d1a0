const shared = { preact: '10.29.8', '@lucide/astro': '1.71.0' };
const astro7 = { ...shared, '@astrojs/preact': '6.0.5' };
const astro6 = { ...shared, '@astrojs/preact': '5.1.5' };

/** The releases of Astro that the package is tested on. Astro 7 runs each test on both processors. */
export const HOSTS = {
  'astro-7.5': {
    ...astro7,
    astro: '7.5.3',
    '@astrojs/mdx': '8.1.6',
    '@astrojs/markdown-remark': '7.3.10',
    '@astrojs/node': '11.1.14',
    '@astrojs/starlight': '0.43.3',
  },
  // Sätteri 0.10. MDX takes whichever release is hoisted, and Starlight would bring an older one.
  'astro-7.2': {
    ...astro7,
    astro: '7.2.4',
    satteri: '0.10.5',
    '@astrojs/mdx': '7.0.7',
    '@astrojs/markdown-remark': '7.2.4',
    '@astrojs/node': '11.1.3',
    '@astrojs/starlight': '0.41.7',
  },
  // Sätteri 0.9. Starlight has no release for this Astro.
  'astro-7.0': {
    ...astro7,
    astro: '7.0.0',
    '@astrojs/mdx': '7.0.0',
    '@astrojs/markdown-remark': '7.2.0',
    '@astrojs/node': '11.0.0',
  },
  'astro-6.4-mdx-6': {
    ...astro6,
    astro: '6.4.8',
    '@astrojs/mdx': '6.0.3',
    '@astrojs/node': '10.1.4',
    '@astrojs/starlight': '0.40.0',
  },
  'astro-6.4-mdx-5': {
    ...astro6,
    astro: '6.4.8',
    '@astrojs/mdx': '5.0.6',
    '@astrojs/node': '10.1.4',
    '@astrojs/starlight': '0.39.3',
  },
  'astro-6.1': {
    ...astro6,
    astro: '6.1.10',
    '@astrojs/mdx': '5.0.4',
    '@astrojs/node': '10.0.6',
    '@astrojs/starlight': '0.38.4',
  },
  'astro-6.0': {
    ...shared,
    astro: '6.0.0',
    '@astrojs/mdx': '5.0.0',
    '@astrojs/preact': '5.0.2',
    '@astrojs/node': '10.0.0',
    '@astrojs/starlight': '0.38.1',
  },
  'astro-5.18': {
    ...shared,
    astro: '5.18.2',
    '@astrojs/mdx': '4.3.14',
    '@astrojs/preact': '4.1.3',
    '@astrojs/node': '9.5.5',
    '@astrojs/starlight': '0.37.7',
  },
  'astro-5.0': {
    ...shared,
    astro: '5.0.0',
    '@astrojs/mdx': '4.0.1',
    '@astrojs/preact': '4.0.0',
    '@astrojs/node': '9.0.0',
    '@astrojs/starlight': '0.30.3',
  },
};

/** Wine 8 runs Node 22.22, which Astro accepts up to 7.3. */
const { '@astrojs/starlight': _, '@astrojs/node': __, ...forDemo } = HOSTS['astro-7.2'];
export const WINDOWS_HOST = forDemo;

/** This host has the oldest Node that package.json claims, and the oldest release of each of our dependencies. */
export const OLDEST = 'astro-5.18';

/**
 * The end-to-end suites that a host runs beside `internals`: those whose code differs there. `npm test` runs them all
 * on the pinned Astro 7.5, and `ALL_SUITES=1` on any host.
 */
export const SUITES = {
  'astro-7.5': 'uses',
  // Other releases of Sätteri, and a content store that must be nudged.
  'astro-7.2': 'uses directives',
  'astro-7.0': 'uses overrides directives markdown islands partials',
  // A processor, and an MDX that reads it or does not.
  'astro-6.4-mdx-6': 'uses markdown markdown-component',
  'astro-6.4-mdx-5': 'uses fidelity',
  // No processor.
  'astro-6.1': 'uses',
  'astro-6.0': 'uses overrides directives',
  // Collections with no loader, an older Vite, and the oldest Node and dependencies.
  'astro-5.18': 'uses fidelity entries dev-server islands strangers',
  'astro-5.0': 'uses overrides directives markdown',
};
