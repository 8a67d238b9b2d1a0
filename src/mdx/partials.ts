import { hash } from 'node:crypto';
import { RUNTIME } from '../astro/runtime-files.ts';
import { Catalog } from '../catalog/catalog.ts';
import { findOwnPartials, findPartials } from '../plan/partials.ts';
import type { PlannedDocument } from '../plan/plan-document.ts';
import { variableOfTag } from '../plan/variable-of-tag.ts';
import { ownerMarks } from '../runtime/partials/merge-html.ts';
import type { OutlineItem, TextPart } from '../runtime/partials/outline.ts';
import { importedNames, type ImportedName } from '../shared/estree.ts';
import { quote } from '../shared/identifiers.ts';
import { lookupPath } from '../shared/prop-lookups.ts';
import { readLiteral } from '../syntax/literal.ts';
import { slotOfNode, tagNode, withoutSlot, writtenTagOf } from '../syntax/tag-node.ts';
import {
  descendants,
  isBlank,
  isEsm,
  isJsx,
  withChildren,
  type Reparse,
  type TreeNode,
} from '../syntax/tree.ts';
import { UNKNOWN_VALUE } from '../syntax/written-tag.ts';
import { parseHolder } from './analyze/analyze-code.ts';

const MERGE = 'AutoImportPartials';

/** Whether a file may show its children, or a prop in a heading. */
export function mayHaveOutline(source: string): boolean {
  return /\bprops\.children\b|^[ \t>]*#.*\{.*\bprops\b/m.test(source);
}

/** By the name that it has in the finished tree, the file behind each tag that is a partial. */
export async function partialsOfMdx(
  catalog: Catalog,
  { file, plan, facts }: PlannedDocument,
  nodes: readonly TreeNode[],
): Promise<Map<string, string>> {
  const tags = facts.tags.map(({ name }) => name);
  const supplied = [...(await findPartials(catalog, plan, tags))];
  // A partial that is imported by hand stays as Astro renders it, unless the site wants its headings.
  const imported = catalog.config.partialHeadings
    ? await findOwnPartials(catalog, file, importsIn(nodes), tags)
    : [];
  return new Map([
    ...supplied.map(([tag, partial]) => [variableOfTag(plan, tag, false)!, partial] as const),
    ...imported,
  ]);
}

/** Reads a document's outline, and marks in its tree where each use of a partial starts and ends. */
export function outlineTree(
  file: string,
  nodes: TreeNode[],
  partials: ReadonlyMap<string, string>,
  reparse: Reparse,
): { outline: OutlineItem[]; nodes: TreeNode[] } {
  const document = hash('sha1', file).slice(0, 10);
  let uses = 0;
  const marked = (inner: TreeNode[], slot: string | undefined, use?: number): TreeNode => {
    const [start, end] = ownerMarks(document, use).map((mark) =>
      tagNode('Fragment', new Map([['set:html', mark]]), [], reparse),
    );
    return tagNode(
      'Fragment',
      new Map(slot === undefined ? [] : [['slot', slot]]),
      [start!, ...inner, end!],
      reparse,
    );
  };

  function readPartial(node: TreeNode, outline: OutlineItem[]): TreeNode {
    const use = uses++;
    const slots: Record<string, OutlineItem[]> = {};
    const children = (node.children ?? []).map((child) => {
      const slot = slotOfNode(child);
      const read = visit(withoutSlot(child), (slots[slot ?? 'default'] ??= []));
      return isBlank(child) ? child : marked([read], slot);
    });
    const { props, hasSpread } = writtenTagOf(node);
    outline.push({ kind: 'partial', tag: node.name!, use, written: { props, hasSpread }, slots });
    return marked([{ ...withoutSlot(node), children }], slotOfNode(node), use);
  }

  function visit(node: TreeNode, outline: OutlineItem[]): TreeNode {
    if (isJsx(node) && partials.has(node.name ?? '')) return readPartial(node, outline);
    if (node.type === 'heading' || /^h[1-6]$/.test(node.tagName ?? '')) {
      const parts = textParts(node);
      outline.push({ kind: 'heading', parts: /\bprops\b/.test(codeIn(node)) ? parts : undefined });
    }
    if (isExpression(node) && /\bprops\.children\b/.test(node.value ?? '')) {
      outline.push({ kind: 'slot', name: 'default' });
    }
    return node.children
      ? withChildren(
          node,
          node.children.map((child) => visit(child, outline)),
        )
      : node;
  }

  const outline: OutlineItem[] = [];
  const read = nodes.map((node) => visit(node, outline));
  return { outline, nodes: uses > 0 ? merged(read, document, reparse) : nodes };
}

/** Puts all but the imports and exports into the component that merges partials. */
function merged(nodes: TreeNode[], document: string, reparse: Reparse): TreeNode[] {
  const code = [
    `import { createMergeComponent as __createMergeComponent } from ${quote(RUNTIME)};`,
    `export const ${MERGE} = __createMergeComponent();`,
  ];
  const wrapper = tagNode(
    MERGE,
    new Map([['document', document]]),
    nodes.filter((node) => !isEsm(node)),
    reparse,
  );
  const value = reparse({ type: 'mdxJsxAttributeValueExpression', value: 'getHeadings' });
  wrapper.attributes!.push({ type: 'mdxJsxAttribute', name: 'getHeadings', value });
  return [...nodes.filter(isEsm), reparse({ type: 'mdxjsEsm', value: code.join('\n') }), wrapper];
}

function isExpression({ type }: TreeNode): boolean {
  return type === 'mdxFlowExpression' || type === 'mdxTextExpression';
}

function codeIn(node: TreeNode): string {
  return descendants(node)
    .filter(isExpression)
    .map(({ value }) => value)
    .join();
}

function textParts(node: TreeNode): TextPart[] {
  if (!isExpression(node)) return node.children?.flatMap(textParts) ?? [node.value ?? ''];
  const value = node.value?.trim() ? readLiteral(`${node.value}}`)?.value : '';
  return [typeof value === 'string' || lookupPath(value) ? (value as TextPart) : UNKNOWN_VALUE];
}

/** The imports that an MDX file has written itself. */
function importsIn(nodes: readonly TreeNode[]): ImportedName[] {
  return importedNames(nodes.filter(isEsm).flatMap((node) => parseHolder(node)?.body ?? []));
}
