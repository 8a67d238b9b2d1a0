import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from './files.js';
import { HOSTS } from './hosts.js';
import { addPacked, install } from './install.js';

/** Installs the packed package beside real packages. `write` gives the site another config and other files. */
export async function thirdPartySite() {
  const root = await install('third-party', {
    ...HOSTS['astro-7.5'],
    '@astrojs/cloudflare': '14.4.4',
    '@astrojs/react': '7.1.9',
    '@astrojs/solid-js': '7.0.2',
    '@astrojs/svelte': '9.0.1',
    '@astrojs/vue': '7.1.6',
    '@base-ui/react': '1.9.0',
    'radix-ui': '1.9.1',
    'solid-js': '1.9.21',
    svelte: '5.63.0',
    vue: '3.5.48',
    '@headlessui/react': '2.2.10',
    '@astro-community/astro-embed-youtube': '0.5.10',
    'astro-embed': '0.14.0',
    knip: '6.56.0',
    'starlight-llms-txt': '0.12.0',
    'lucide-react': '1.94.0',
    react: '19.3.1',
    'react-dom': '19.3.1',
    'react-icons': '5.7.0',
  });
  await addPacked(root);
  const write = (config, files) => {
    for (const name of ['src', 'dist', '.astro', 'node_modules/.vite', 'node_modules/.astro']) {
      rmSync(join(root, name), { recursive: true, force: true });
    }
    writeFiles(root, {
      ...files,
      'astro.config.mjs': `import mdx from '@astrojs/mdx';
        import { unified } from '@astrojs/markdown-remark';
        import autoImport from 'astro-mdx-auto-import';
        ${config}`,
    });
  };
  return { root, write, astro: join(root, 'node_modules/.bin/astro') };
}

/** The part of a config that chooses each processor. */
export const PROCESSOR_CONFIG = { satteri: '', unified: 'markdown: { processor: unified() },' };
