import type { MarkdownRenderer } from '../runtime/render/render-markdown.ts';
import { setPasses } from '../runtime/render/wrap-renderer.ts';
import { toPosix } from '../shared/url-paths.ts';
import type { TreeNode } from '../syntax/tree.ts';
import type { UnifiedFile, UnifiedProcessor } from './parse-masked.ts';

// Before Astro 6.4 there is no `markdown.processor`, and so no renderer to wrap. This file serves only those releases.

interface Steps extends UnifiedProcessor {
  parse(file: UnifiedFile): TreeNode;
  run(
    tree: TreeNode,
    file?: UnifiedFile,
    done?: (error: unknown, tree?: TreeNode, file?: UnifiedFile) => void,
  ): Promise<TreeNode> | undefined;
  stringify(tree: TreeNode, file?: UnifiedFile): unknown;
}

/**
 * A remark plugin that stands around the whole render. `process()` in unified/lib/index.js calls the processor's
 * `parse`, `run` and `stringify`. A scope takes time to work out and `parse` cannot wait, so a text that needs masks is
 * parsed at the start of `run`. The HTML is made in `run` too, and `stringify` only hands it over.
 */
export function aroundThreeSteps(renderer: MarkdownRenderer): (this: Steps) => void {
  return function autoImportSteps() {
    const [parse, run, stringify] = [this.parse.bind(this), this.run.bind(this), this.stringify.bind(this)];
    /** For each file that `parse` was given: whether it has put off its work. */
    const isPutOff = new WeakMap<UnifiedFile, boolean>();
    const finished = new WeakMap<UnifiedFile, string>();

    async function render(root: TreeNode, file: UnifiedFile): Promise<TreeNode> {
      let result = root;
      const given = {
        text: String(file.value),
        file: file.path && toPosix(file.path),
        frontmatter: file.data.astro?.frontmatter,
      };
      const html = await renderer.render(given, async (passes) => {
        setPasses(file.data, passes);
        if (isPutOff.get(file)) Object.assign(root, parse(Object.assign(file, { value: passes.text })));
        result = await run(root, file)!;
        return { html: String(stringify(result, file)), frontmatter: file.data.astro?.frontmatter };
      });
      finished.set(file, html);
      return result;
    }

    this.parse = (file) => {
      if (typeof file?.value !== 'string' || file.path?.endsWith('.mdx')) return parse(file);
      isPutOff.set(file, renderer.mayMask(file.value));
      return isPutOff.get(file) ? { type: 'root', children: [] } : parse(file);
    };
    this.run = (root, file, done) => {
      if (!file || !isPutOff.has(file)) return run(root, file, done);
      if (!done) return render(root, file);
      render(root, file)
        .then((result) => done(undefined, result, file))
        .catch(done);
      return undefined;
    };
    this.stringify = (root, file) => (file && finished.get(file)) ?? stringify(root, file);
  };
}
