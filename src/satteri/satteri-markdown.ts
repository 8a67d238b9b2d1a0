import type { MarkdownJob, MarkdownJobs } from '../markdown/markdown-job.ts';
import { PLACEHOLDER_TAG } from '../markdown/placeholders.ts';
import { remember } from '../shared/maps.ts';
import { pathOfUrl } from '../shared/paths.ts';
import { TAG_TYPES, type Given, type Work } from './releases.ts';

/** What Astro's `processor.createRenderer` gives. */
export interface Renderer {
  render(
    text: string,
    options?: { fileURL?: URL; frontmatter?: object },
  ): Promise<{ code: string; metadata: { frontmatter: object } }>;
}

interface Running {
  job: MarkdownJob;
  /** Another plugin may add a tag or raw HTML to a text that has none. */
  hasOtherPlugins: boolean;
}

// Habit "frontmatter bag": @astrojs/markdown-satteri/dist/satteri-processor.js hands plugins the very `frontmatter`
// object that `render` was given. That is the one thing that tells two renders of text with no file apart.
const byFrontmatter = new WeakMap<object, Running>();
/** A plugin may put other frontmatter into the bag, so the first answer for a document is kept. */
const byDocument = new WeakMap<object, Running | undefined>();

/** Sätteri's plugins can change neither the text that is parsed nor the finished HTML, so we wrap the render. */
export function serveMarkdown(
  renderer: Renderer,
  jobs: MarkdownJobs,
  hasOtherPlugins: () => boolean,
): Renderer {
  return {
    ...renderer,
    async render(text, options = {}) {
      const job = await jobs.start(
        text,
        options.fileURL?.protocol === 'file:' ? pathOfUrl(options.fileURL) : undefined,
      );
      const { frontmatter: given = {} } = options;
      const frontmatter = byFrontmatter.has(given) ? { ...given } : given;
      byFrontmatter.set(frontmatter, { job, hasOtherPlugins: hasOtherPlugins() });
      try {
        const result = await renderer.render(job.text, { ...options, frontmatter });
        await job.settle();
        return { ...result, code: job.finish(result.code, result.metadata.frontmatter) };
      } finally {
        byFrontmatter.delete(frontmatter);
      }
    },
  };
}

function runningOf({ data }: Given): Running | undefined {
  return remember(byDocument, data, () => byFrontmatter.get(data.astro?.frontmatter ?? {}));
}

export function markdownJobOf(given: Given): MarkdownJob | undefined {
  return runningOf(given)?.job;
}

export function rawHtmlWork(given: Given): Work | undefined {
  const running = runningOf(given);
  if (!running?.job.hasRawHtml && !running?.hasOtherPlugins) return undefined;
  return {
    types: ['html'],
    async run(tree) {
      for (const [node, value] of await running.job.rewriteRawHtml(tree.nodes('of its types'))) {
        tree.replace(node, [{ type: 'html', value }]);
      }
    },
  };
}

/** Sätteri would drop a tag's node from the HTML of a `.md` file, so each becomes a placeholder element. */
export function placeholderWork(given: Given): Work | undefined {
  const running = runningOf(given);
  if (!running?.job.masks && !running?.job.hasFences && !running?.hasOtherPlugins) return undefined;
  return {
    types: TAG_TYPES,
    async run(tree) {
      for (const [node, number] of await running.job.numberTags(tree.nodes('of its types'))) {
        const properties = { 'data-n': String(number) };
        tree.replace(node, [
          { type: 'element', tagName: PLACEHOLDER_TAG, properties, children: node.children },
        ]);
      }
    },
  };
}
