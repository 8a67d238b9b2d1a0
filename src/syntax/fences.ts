import type { SyntaxKey } from '../config-schema/config.ts';
import { findKey, type Claims } from './claims.ts';
import type { Block } from './scan/findings.ts';
import { placeholderName, tagNode } from './tag-node.ts';
import { mapNodes, type Reparse, type TreeNode } from './tree.ts';

export function claimsFences({ syntax }: { syntax: ReadonlyMap<SyntaxKey, unknown> }): boolean {
  return [...syntax.keys()].some((key) => key.startsWith('fence:'));
}

/** Turns each claimed code block into a tag with the props `code`, `lang` and `meta`. */
export function convertFences(nodes: TreeNode[], claims: Claims, reparse: Reparse): TreeNode[] {
  if (!claimsFences(claims)) return nodes;
  return mapNodes(nodes, (node) => {
    const key = node.type === 'code' ? findKey(claims, 'fence', node.lang ?? '') : undefined;
    if (!key) return undefined;
    const written = { code: node.value?.replace(/\r\n?/g, '\n'), lang: node.lang, meta: node.meta };
    const props = new Map([
      ...Object.entries({ code: '', lang: '', meta: '', ...claims.syntax.get(key)!.props }),
      ...Object.entries(written).filter(([, value]) => value),
    ]);
    return [{ ...tagNode(placeholderName(key), props, [], reparse), position: node.position }];
  });
}

/** What a fence is, read from its lines in the text. */
export function readFence(text: string, { lines }: Block): { code: string; lang: string; meta: string } {
  const [first = '', ...rest] = lines.map(({ start, end }) => text.slice(start, end));
  const [, indent = '', marker = '', lang = '', meta = ''] = /^(\s*)(`+|~+)\s*(\S*)\s*(.*)/.exec(first) ?? [];
  const isClosed = new RegExp(String.raw`^\s*${marker}+\s*$`).test(rest.at(-1) ?? '');
  const code = (isClosed ? rest.slice(0, -1) : rest).map((line) =>
    line.replace(new RegExp(`^[ \t]{0,${indent.length}}`), ''),
  );
  return { code: code.join('\n'), lang, meta: meta.trim() };
}

/** The language of a fence that has already become HTML, highlighted or not. */
export function renderedLang({ tagName, properties = {} }: TreeNode): string | undefined {
  if (tagName === 'pre') {
    return (properties.dataLanguage ?? properties['data-language']) as string | undefined;
  }
  return tagName === 'code'
    ? /\blanguage-([^\s,]+)/.exec([properties.className].flat().join(' '))?.[1]
    : undefined;
}

/**
 * The same tree with little work left for a highlighter. A plugin may make a tag of a code block, so the first block
 * with each language and meta stays. It keeps one character, as Expressive Code fails on a block with none.
 */
export function shortenFences(nodes: TreeNode[]): TreeNode[] {
  const seen = new Set<string>();
  return mapNodes(nodes, (node) => {
    if (node.type !== 'code') return undefined;
    const kind = `${node.lang} ${node.meta}`;
    if (seen.has(kind)) return [];
    seen.add(kind);
    return node.value ? [{ ...node, value: '_' }] : undefined;
  });
}
