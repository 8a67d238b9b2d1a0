import type { MarkdownRenderer } from '../runtime/render/render-markdown.ts';
import type { TreePasses } from '../runtime/render/tree-passes.ts';
import { secretName } from '../runtime/render/placeholders.ts';
import { remember } from '../shared/maps.ts';
import { pathOfUrl } from '../shared/url-paths.ts';
import { TAG_TYPES, type Given, type Work } from './releases.ts';

/** What Astro's `processor.createRenderer` gives. */
export interface Renderer {
  render(
    text: string,
    options?: { fileURL?: URL; frontmatter?: object },
  ): Promise<{ code: string; metadata: { frontmatter: object; headings?: unknown[] } }>;
}

interface Running {
  passes: TreePasses;
  /** Another plugin may add a tag or raw HTML to a text that has none. */
  hasOtherPlugins: boolean;
}

// Internal "frontmatter bag": @astrojs/markdown-satteri/dist/satteri-processor.js hands plugins the very `frontmatter`
// object that `render` was given. That is the one thing that tells two renders of text with no file apart.
const byFrontmatter = new WeakMap<object, Running>();
/** A plugin may put other frontmatter into the bag, so the first answer for a document is kept. */
const byDocument = new WeakMap<object, Running | undefined>();

/** Sätteri's plugins can change neither the text that is parsed nor the finished HTML, so we wrap the render. */
export function serveMarkdown(
  astro: Renderer,
  ours: MarkdownRenderer,
  hasOtherPlugins: () => boolean,
): Renderer {
  return {
    ...astro,
    async render(text, options = {}) {
      const { fileURL, frontmatter: given = {} } = options;
      let result!: Awaited<ReturnType<Renderer['render']>>;
      const code = await ours.render(
        { text, file: fileURL?.protocol === 'file:' ? pathOfUrl(fileURL) : undefined, frontmatter: given },
        async (passes) => {
          const frontmatter = byFrontmatter.has(given) ? { ...given } : given;
          byFrontmatter.set(frontmatter, { passes, hasOtherPlugins: hasOtherPlugins() });
          try {
            result = await astro.render(passes.text, { ...options, frontmatter });
          } finally {
            byFrontmatter.delete(frontmatter);
          }
          return { html: result.code, frontmatter: result.metadata.frontmatter };
        },
      );
      return { ...result, code };
    },
  };
}

function runningOf({ data }: Given): Running | undefined {
  return remember(byDocument, data, () => byFrontmatter.get(data.astro?.frontmatter ?? {}));
}

export function markdownPassesOf(given: Given): TreePasses | undefined {
  return runningOf(given)?.passes;
}

export function rawHtmlWork(given: Given): Work | undefined {
  const running = runningOf(given);
  if (!running || !(running.hasOtherPlugins || running.passes.mayHaveHtml)) return undefined;
  return {
    types: running.passes.text.includes(':::') ? ['html', 'containerDirective'] : ['html'],
    async run(tree) {
      for (const [node, value] of await running.passes.rewriteRawHtml(tree.nodes('of its types'))) {
        tree.replace(node, [{ type: 'html', value }]);
      }
    },
  };
}

/** Sätteri would drop a tag's node from the HTML of a `.md` file, so each becomes a placeholder element. */
export function placeholderWork(given: Given): Work | undefined {
  const running = runningOf(given);
  if (!running?.passes.masks && !running?.passes.hasFences && !running?.hasOtherPlugins) return undefined;
  return {
    types: TAG_TYPES,
    async run(tree) {
      for (const [node, id] of await running.passes.identifyTags(tree.nodes('of its types'))) {
        const properties = { 'data-n': id };
        tree.replace(node, [{ type: 'element', tagName: secretName(), properties, children: node.children }]);
      }
    },
  };
}
