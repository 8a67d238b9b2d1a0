import { visit } from 'unist-util-visit';
import type { Job } from '../syntax/job.ts';
import { LineIndex } from '../shared/text.ts';
import type { TreeNode } from '../syntax/tree.ts';
import { reparse } from './unified-editor.ts';

/** What we use of a `VFile`. */
export interface File {
  path?: string;
  value: unknown;
  data: { astro?: { frontmatter?: Record<string, unknown> } };
}

/** What we use of a unified processor. */
export interface Processor {
  parse(file: File): TreeNode;
  run(
    tree: TreeNode,
    file?: File,
    done?: (error: unknown, tree?: TreeNode, file?: File) => void,
  ): Promise<TreeNode> | undefined;
  stringify(tree: TreeNode, file?: File): unknown;
}

/** Parses a file that holds masked text. Afterwards the file, the tree and its positions are those of the real text. */
export function parseMasked(parse: Processor['parse'], file: File, job: Job): TreeNode {
  const root = parse(file);
  const { masks } = job;
  if (!masks) return root;
  const parsed = String(file.value);
  if (parsed.endsWith(masks.masked)) {
    // MDX leaves white space where the frontmatter was.
    const start = parsed.length - masks.masked.length;
    const text = parsed.slice(0, start) + masks.source;
    const [toSource, lines] = [masks.offsetMapper(), new LineIndex(text)];
    file.value = text;
    visit(root, ({ position }: TreeNode) => {
      for (const point of position ? [position.start, position.end] : []) {
        if (point.offset === undefined || point.offset < start) continue;
        const offset = start + toSource(point.offset - start);
        Object.assign(point, lines.pointAt(offset), { offset });
      }
    });
  }
  root.children = job.unmask(root.children ?? [], reparse);
  return root;
}
