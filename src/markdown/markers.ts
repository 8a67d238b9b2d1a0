import { createHash } from 'node:crypto';
import type { Scope } from '../catalog/catalog.ts';
import { placeholderKey } from '../document/syntax.ts';
import { isJsx, mapNodes, type TreeNode } from '../document/tree.ts';
import type { Markers } from '../session/compilations.ts';

/**
 * Astro renders a `.md` file to a string. So each tag and each overridden element goes through its pipeline as a
 * pair of comments, and the string is split at those when the page is rendered.
 */
export class CommentMarkers implements Markers {
  /** A text cannot hold its own hash, so no author can write a marker. */
  readonly key: string;
  /** What each pair stands for, by its number. */
  readonly marked: TreeNode[] = [];
  readonly #overridden: Set<string>;

  constructor(text: string, { layers }: Scope) {
    this.key = createHash('sha1').update(text).digest('hex').slice(0, 16);
    this.#overridden = new Set(layers.flatMap(({ elements }) => [...elements.keys()]));
  }

  get hasOverrides(): boolean {
    return this.#overridden.size > 0;
  }

  lower(nodes: TreeNode[]): TreeNode[] {
    return mapNodes(nodes, (node) => {
      if (!isJsx(node)) return undefined;
      const { type, name, attributes, position, children = [] } = node;
      const [open, close] = this.#pair({ type, name, attributes, position }).map((value) => ({
        type: 'html',
        value: `<!--${value}-->`,
      }));
      return [open!, ...(isFence(node) ? [fallback(node)] : children), close!];
    });
  }

  around({ tagName }: TreeNode): [TreeNode, TreeNode] | undefined {
    if (!tagName || !this.#overridden.has(tagName)) return undefined;
    const [open, close] = this.#pair({ type: 'element', tagName });
    return [
      { type: 'comment', value: open },
      { type: 'comment', value: close },
    ];
  }

  #pair(node: TreeNode): [string, string] {
    const index = this.marked.push(node) - 1;
    return [`${this.key}+${index}`, `${this.key}/${index}`];
  }
}

export function isFence({ name }: TreeNode): boolean {
  return Boolean(name && placeholderKey(name)?.startsWith('fence:'));
}

/** For `compiledContent()`, which has no components. */
function fallback({ attributes = [] }: TreeNode): TreeNode {
  const code = (attributes[0]!.value as string).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return { type: 'html', value: `<pre><code>${code}</code></pre>` };
}
