import { SKIP, visit } from 'unist-util-visit';
import type { MarkdownJob, MarkdownJobs } from '../markdown/markdown-job.ts';
import { PLACEHOLDER_ELEMENT, placeholderComments } from '../markdown/placeholders.ts';
import { toPosix } from '../shared/paths.ts';
import { descendants, mapNodes, type TreeNode } from '../syntax/tree.ts';
import { parseMasked, type File, type Processor } from './parse-masked.ts';
import { reparse } from './unified-editor.ts';

/** The job of each file that is being processed, and whether its HTML tree should come out with a placeholder. */
const running = new WeakMap<File, { job: MarkdownJob; expectsPlaceholder?: boolean }>();

/**
 * Habit "three steps": `process()` in unified/lib/index.js calls the processor's `parse`, `run` and `stringify`.
 * A scope takes time to work out and `parse` cannot wait, so a text that needs masks is parsed at the start of `run`.
 */
export function serveMarkdown(processor: Processor, jobs: MarkdownJobs): void {
  const [parse, run, stringify] = [
    processor.parse.bind(processor),
    processor.run.bind(processor),
    processor.stringify.bind(processor),
  ];
  /** For each file that `parse` was given: whether it has put off its work. */
  const isPutOff = new WeakMap<File, boolean>();

  processor.parse = (file) => {
    if (typeof file?.value !== 'string' || file.path?.endsWith('.mdx')) return parse(file);
    isPutOff.set(file, jobs.mayMask(file.value));
    return isPutOff.get(file) ? { type: 'root', children: [] } : parse(file);
  };

  async function runJob(root: TreeNode, file: File): Promise<TreeNode> {
    const job = await jobs.start(
      String(file.value),
      file.path === undefined ? undefined : toPosix(file.path),
    );
    running.set(file, { job });
    if (isPutOff.get(file)) {
      Object.assign(root, parseMasked(parse, Object.assign(file, { value: job.text }), job));
    }
    const result = await run(root, file)!;
    await job.settle();
    return result;
  }

  processor.run = (root, file, done) => {
    if (!file || !isPutOff.has(file)) return run(root, file, done);
    if (!done) return runJob(root, file);
    runJob(root, file)
      .then((result) => done(undefined, result, file))
      .catch(done);
    return undefined;
  };

  processor.stringify = (root, file) => {
    const html = stringify(root, file);
    const job = file && running.get(file)?.job;
    return job && typeof html === 'string' ? job.finish(html, file.data.astro?.frontmatter) : html;
  };
}

/** Tells remark-rehype to make a placeholder element of each component. */
export async function afterRemarkPlugins(root: TreeNode, file: File): Promise<void> {
  const state = running.get(file);
  if (!state) return;
  const { job } = state;
  if (job.hasFences) root.children = await job.convertFences(root.children ?? [], undefined, reparse);
  const nodes = descendants(root);
  for (const [node, value] of await job.rewriteRawHtml(nodes)) node.value = value;
  const numbers = await job.numberTags(nodes);
  for (const [node, number] of numbers) {
    node.data = { ...node.data, hName: PLACEHOLDER_ELEMENT, hProperties: { dataN: String(number) } };
  }
  if (numbers.size === 0) return;
  // A footnote that nothing refers to is dropped, with all that it holds.
  visit(root, (node: TreeNode) => {
    state.expectsPlaceholder ||= numbers.has(node);
    return node.type === 'footnoteDefinition' ? SKIP : undefined;
  });
}

/** Astro parses the HTML once more, which would move an unknown element out of a table. Comments stay in place. */
export async function afterRehypePlugins(root: TreeNode, file: File): Promise<void> {
  const state = running.get(file);
  if (!state) return;
  const nodes = descendants(root);
  for (const [node, number] of await state.job.numberTags(nodes)) {
    Object.assign(node, { type: 'element', tagName: PLACEHOLDER_ELEMENT, properties: { dataN: number } });
  }
  if (!nodes.some(({ tagName }) => tagName === PLACEHOLDER_ELEMENT)) {
    if (state.expectsPlaceholder) state.job.noteLostComponents();
    return;
  }
  root.children = mapNodes(root.children ?? [], ({ tagName, properties, children = [] }) => {
    if (tagName !== PLACEHOLDER_ELEMENT) return undefined;
    const [open, close] = placeholderComments(String(properties?.dataN));
    return [{ type: 'comment', value: open }, ...children, { type: 'comment', value: close }];
  });
}
