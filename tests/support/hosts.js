const shared = { preact: '10.29.8', '@lucide/astro': '1.71.0' };
const astro6 = { ...shared, '@astrojs/preact': '5.1.5' };

/** The releases of Astro that the package supports. Astro 7 runs every test on both processors. */
export const HOSTS = {
  'astro-7.5': {
    ...shared,
    astro: '7.5.1',
    '@astrojs/mdx': '8.1.6',
    '@astrojs/markdown-remark': '7.3.10',
    '@astrojs/preact': '6.0.5',
    '@astrojs/node': '11.1.13',
    '@astrojs/starlight': '0.43.1',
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
  'astro-5.18': {
    ...shared,
    astro: '5.18.2',
    '@astrojs/mdx': '4.3.14',
    '@astrojs/preact': '4.1.3',
    '@astrojs/node': '9.5.5',
    '@astrojs/starlight': '0.37.7',
  },
};
