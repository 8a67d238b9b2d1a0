import type { MarkdownPasses } from '../runtime/render/markdown-passes.ts';
import { PLACEHOLDER_ELEMENT, placeholderComments, secretName } from '../runtime/render/placeholders.ts';
import { passesOf } from '../runtime/render/wrap-renderer.ts';
import { descendants, mapNodes, type TreeNode } from '../syntax/tree.ts';
import { afterParsing, unmaskFile, type UnifiedFile, type UnifiedPlugin } from './parse-masked.ts';
import { reparse } from './unified-editor.ts';

/** The documents whose HTML tree should come out with a placeholder. */
const expectsPlaceholder = new WeakSet<MarkdownPasses>();

/** Our plugins for `.md` texts. Each goes last in its list. */
export function unifiedMarkdownPlugins(): Record<'remark' | 'rehype', UnifiedPlugin> {
  return {
    remark: function autoImportMarkdown() {
      afterParsing(this, (root, file) => {
        const passes = passesOf(file.data);
        if (passes) unmaskFile(root, file, passes);
      });
      return afterRemarkPlugins;
    },
    rehype: function autoImportMarkdown() {
      return afterRehypePlugins;
    },
  };
}

/** Tells remark-rehype to make a placeholder element of each component. */
async function afterRemarkPlugins(root: TreeNode, file: UnifiedFile): Promise<void> {
  const passes = passesOf(file.data);
  if (!passes) return;
  if (passes.hasFences) root.children = await passes.convertFences(root.children ?? [], undefined, reparse);
  const nodes = descendants(root);
  for (const [node, value] of await passes.rewriteRawHtml(nodes)) node.value = value;
  const ids = await passes.identifyTags(nodes);
  for (const [node, id] of ids) {
    node.data = { ...node.data, hName: PLACEHOLDER_ELEMENT, hProperties: { dataN: id } };
  }
  // A footnote that nothing refers to is dropped, with all that it holds.
  const inFootnotes = new Set(
    nodes.filter(({ type }) => type === 'footnoteDefinition').flatMap((note) => descendants(note)),
  );
  if ([...ids.keys()].some((node) => !inFootnotes.has(node))) expectsPlaceholder.add(passes);
}

const LOST_COMPONENTS = {
  message: 'A Markdown plugin removed the components of this document, so only their children show.',
  hint: `A sanitiser must keep <${PLACEHOLDER_ELEMENT} data-n>. For rehype-sanitize, add '${PLACEHOLDER_ELEMENT}' to \`tagNames\`, and give it 'dataN' in \`attributes\`.`,
};

/**
 * Astro parses the HTML once more, which would move an unknown element out of a table. Comments stay in place. If a
 * component's children have raw HTML, a `<template>` around them keeps a `<div>` there from ending the `<p>` outside.
 */
async function afterRehypePlugins(root: TreeNode, file: UnifiedFile): Promise<void> {
  const passes = passesOf(file.data);
  if (!passes) return;
  const nodes = descendants(root);
  for (const [node, id] of await passes.identifyTags(nodes)) {
    Object.assign(node, { type: 'element', tagName: PLACEHOLDER_ELEMENT, properties: { dataN: id } });
  }
  if (passes.placeholders.size === 0) return;
  const idOf = ({ tagName, properties }: TreeNode): string | undefined =>
    tagName === PLACEHOLDER_ELEMENT && passes.placeholders.get(properties?.dataN)
      ? String(properties!.dataN)
      : undefined;
  if (expectsPlaceholder.has(passes) && !nodes.some(idOf)) {
    passes.diagnostics.push(LOST_COMPONENTS);
  }
  const rawHolders = new WeakSet<TreeNode>();
  root.children = mapNodes(root.children ?? [], (node) => {
    const { children = [] } = node;
    const id = idOf(node);
    const hasRaw = children.some((child) => child.type === 'raw' || rawHolders.has(child));
    if (hasRaw) rawHolders.add(node);
    if (!id) return node.tagName === PLACEHOLDER_ELEMENT && !node.properties?.dataN ? children : undefined;
    const [open, close] = placeholderComments(id);
    const comment = (value: string): TreeNode => ({ type: 'comment', value });
    if (!hasRaw || passes.placeholders.get(id)!.marker.name === 'Fragment') {
      return [comment(open), ...children, comment(close)];
    }
    const template = { type: 'element', tagName: 'template', properties: { [secretName()]: '' }, children };
    return [comment(open), template, comment(`${close} template`)];
  });
}
