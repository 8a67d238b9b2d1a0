import { SKIP, visit } from 'unist-util-visit';
import type { MarkdownRenderer } from '../runtime/render/render-markdown.ts';
import type { TreePasses } from '../runtime/render/tree-passes.ts';
import { PLACEHOLDER_ELEMENT, placeholderComments, secretName } from '../runtime/render/placeholders.ts';
import { toPosix } from '../shared/url-paths.ts';
import { descendants, mapNodes, type TreeNode } from '../syntax/tree.ts';
import { parseMasked, type File, type Processor } from './parse-masked.ts';
import { reparse } from './unified-editor.ts';

/** The passes for each file that is being processed, and whether its HTML tree should come out with a placeholder. */
const running = new WeakMap<File, { passes: TreePasses; expectsPlaceholder?: boolean }>();

/**
 * Internal "three steps": `process()` in unified/lib/index.js calls the processor's `parse`, `run` and `stringify`.
 * A scope takes time to work out and `parse` cannot wait, so a text that needs masks is parsed at the start of `run`.
 * Our stage ends with the HTML, so that is made in `run` too, and `stringify` only hands it over.
 */
export function serveMarkdown(processor: Processor, renderer: MarkdownRenderer): void {
  const [parse, run, stringify] = [
    processor.parse.bind(processor),
    processor.run.bind(processor),
    processor.stringify.bind(processor),
  ];
  /** For each file that `parse` was given: whether it has put off its work. */
  const isPutOff = new WeakMap<File, boolean>();

  processor.parse = (file) => {
    if (typeof file?.value !== 'string' || file.path?.endsWith('.mdx')) return parse(file);
    isPutOff.set(file, renderer.mayMask(file.value));
    return isPutOff.get(file) ? { type: 'root', children: [] } : parse(file);
  };

  const finished = new WeakMap<File, string>();

  async function runJob(root: TreeNode, file: File): Promise<TreeNode> {
    let result = root;
    const path = file.path === undefined ? undefined : toPosix(file.path);
    const html = await renderer.render(
      { text: String(file.value), file: path, frontmatter: file.data.astro?.frontmatter },
      async (passes) => {
        running.set(file, { passes });
        if (isPutOff.get(file)) {
          Object.assign(root, parseMasked(parse, Object.assign(file, { value: passes.text }), passes));
        }
        result = await run(root, file)!;
        return { html: String(stringify(result, file)), frontmatter: file.data.astro?.frontmatter };
      },
    );
    finished.set(file, html);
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

  processor.stringify = (root, file) => (file && finished.get(file)) ?? stringify(root, file);
}

/** Tells remark-rehype to make a placeholder element of each component. */
export async function afterRemarkPlugins(root: TreeNode, file: File): Promise<void> {
  const state = running.get(file);
  if (!state) return;
  const { passes } = state;
  if (passes.hasFences) root.children = await passes.convertFences(root.children ?? [], undefined, reparse);
  const nodes = descendants(root);
  for (const [node, value] of await passes.rewriteRawHtml(nodes)) node.value = value;
  const ids = await passes.identifyTags(nodes);
  for (const [node, id] of ids) {
    node.data = { ...node.data, hName: PLACEHOLDER_ELEMENT, hProperties: { dataN: id } };
  }
  if (ids.size === 0) return;
  // A footnote that nothing refers to is dropped, with all that it holds.
  visit(root, (node: TreeNode) => {
    state.expectsPlaceholder ||= ids.has(node);
    return node.type === 'footnoteDefinition' ? SKIP : undefined;
  });
  // A sanitiser that keeps comments need not know of the element.
  for (const [node, id] of ids) {
    const [open, close] = placeholderComments(id).map((text) => ({ type: 'html', value: `<!--${text}-->` }));
    node.children = [open!, ...(node.children ?? []), close!];
  }
}

const LOST_COMPONENTS = {
  message: 'A Markdown plugin removed the components of this document, so only their children show.',
  hint: `A sanitiser must keep <${PLACEHOLDER_ELEMENT} data-n>. For rehype-sanitize, add '${PLACEHOLDER_ELEMENT}' to \`tagNames\`, and give it 'dataN' in \`attributes\`.`,
};

/**
 * Astro parses the HTML once more, which would move an unknown element out of a table. Comments stay in place. If a
 * component's children have raw HTML, a `<template>` around them keeps a `<div>` there from ending the `<p>` outside.
 */
export async function afterRehypePlugins(root: TreeNode, file: File): Promise<void> {
  const state = running.get(file);
  if (!state) return;
  const { passes } = state;
  const nodes = descendants(root);
  for (const [node, id] of await passes.identifyTags(nodes)) {
    Object.assign(node, { type: 'element', tagName: PLACEHOLDER_ELEMENT, properties: { dataN: id } });
  }
  if (passes.placeholders.size === 0) return;
  const idOf = ({ tagName, properties }: TreeNode): string | undefined =>
    tagName === PLACEHOLDER_ELEMENT && passes.placeholders.nameOf(properties?.dataN)
      ? String(properties!.dataN)
      : undefined;
  const kept = new Set(nodes.map(idOf).filter((id) => id !== undefined));
  if (state.expectsPlaceholder && kept.size === 0 && !nodes.some(idOfComment)) {
    passes.diagnostics.push(LOST_COMPONENTS);
  }
  const rawHolders = new WeakSet<TreeNode>();
  root.children = mapNodes(root.children ?? [], (node) => {
    if (kept.has(idOfComment(node) ?? '')) return [];
    const { children = [] } = node;
    const id = idOf(node);
    const hasRaw = children.some((child) => child.type === 'raw' || rawHolders.has(child));
    if (hasRaw) rawHolders.add(node);
    if (!id) return node.tagName === PLACEHOLDER_ELEMENT && !node.properties?.dataN ? children : undefined;
    const [open, close] = placeholderComments(id);
    const comment = (value: string): TreeNode => ({ type: 'comment', value });
    if (!hasRaw || passes.placeholders.nameOf(id) === 'Fragment') {
      return [comment(open), ...children, comment(close)];
    }
    const template = { type: 'element', tagName: 'template', properties: { [secretName()]: '' }, children };
    return [comment(open), template, comment(`${close} template`)];
  });
}

function idOfComment({ type, value = '' }: TreeNode): string | undefined {
  return (type === 'raw' || type === 'comment') && value.includes(secretName())
    ? /^(?:<!--)?\/?[\w-]+ data-n="([\w-]+)"(?:-->)?$/.exec(value)?.[1]
    : undefined;
}
