import { remember } from '../../shared/maps.ts';
import { pathOfUrl } from '../../shared/url-paths.ts';
import type { Heading } from '../partials/outline.ts';
import type { MarkdownRenderer } from './render-markdown.ts';
import { MarkdownPasses } from './markdown-passes.ts';

/** What `createRenderer` of an Astro processor gives. */
export interface AstroRenderer {
  render(
    text: string,
    options?: { fileURL?: URL; frontmatter?: object },
  ): Promise<{ code: string; metadata: { frontmatter: object; headings?: Heading[] } }>;
}

/** The frontmatter is all that a caller can hand to plugins, so the passes of a render travel in that. */
const PASSES = Symbol('passes');

type Carrier = { [PASSES]?: MarkdownPasses };

/** A plugin can change neither the text that is parsed nor the finished HTML, so we stand around the whole render. */
export function wrapRenderer(astro: AstroRenderer, render: MarkdownRenderer['render']): AstroRenderer {
  return {
    ...astro,
    async render(text, options = {}) {
      const { fileURL, frontmatter: given = {} } = options;
      const file = fileURL?.protocol === 'file:' ? pathOfUrl(fileURL) : undefined;
      let result!: Awaited<ReturnType<AstroRenderer['render']>>;
      const code = await render({ text, file, frontmatter: given }, async (passes) => {
        const frontmatter: Carrier = PASSES in given ? { ...given } : given;
        frontmatter[PASSES] = passes;
        try {
          result = await astro.render(passes.text, { ...options, frontmatter });
        } finally {
          // Astro could not save its content store with a symbol in it.
          delete frontmatter[PASSES];
        }
        return { html: result.code, frontmatter: result.metadata.frontmatter };
      });
      return { ...result, code };
    },
  };
}

/** What both processors keep for one document. */
export interface DocumentBag {
  astro?: { frontmatter?: Record<string, unknown> };
}

const passesByDocument = new WeakMap<DocumentBag, MarkdownPasses | undefined>();

/** The passes for a document, if it is a `.md` text of ours. The first call takes them out of other plugins' sight. */
export function passesOf(data: DocumentBag): MarkdownPasses | undefined {
  return remember(passesByDocument, data, () => {
    const frontmatter: Carrier = data.astro?.frontmatter ?? {};
    const passes = frontmatter[PASSES];
    delete frontmatter[PASSES];
    return passes;
  });
}

/** For a render that has not gone through `wrapRenderer`. */
export function setPasses(data: DocumentBag, passes: MarkdownPasses): void {
  passesByDocument.set(data, passes);
}
