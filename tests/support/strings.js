import { createMarkdownProcessor } from '@astrojs/markdown-remark';
import { satteri } from '@astrojs/markdown-satteri';
import { createRenderer as onUnified } from '../../src/remark/string-renderer.ts';
import { createComponents } from '../../src/runtime/strings/index.ts';
import { createRenderer as onSatteri } from '../../src/satteri/string-renderer.ts';

/** The exports of `astro-mdx-auto-import/components`, in this process. */
export function createStrings(
  processor,
  components,
  settings = { syntaxHighlight: false, smartypants: false },
) {
  const site = { plugins: {}, settings };
  return createComponents({
    components,
    processor,
    createRenderer: () =>
      processor === 'satteri' ? onSatteri(satteri, site) : onUnified(createMarkdownProcessor, site),
  });
}
