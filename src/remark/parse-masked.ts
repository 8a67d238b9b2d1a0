import { visit } from 'unist-util-visit';
import type { DocumentBag } from '../runtime/render/wrap-renderer.ts';
import { LineIndex } from '../shared/text.ts';
import type { Passes } from '../syntax/passes.ts';
import type { TreeNode } from '../syntax/tree.ts';
import { reparse } from './unified-editor.ts';

/** What we use of a `VFile`. */
export interface UnifiedFile {
  path?: string;
  value: unknown;
  data: DocumentBag;
}

/** What we use of a unified processor. */
export interface UnifiedProcessor {
  parser: (text: string, file: UnifiedFile) => TreeNode;
}

type Transformer = (root: TreeNode, file: UnifiedFile) => Promise<void>;
export type UnifiedPlugin = (this: UnifiedProcessor) => Transformer;

/** Has `change` see each tree straight from the parser, before any plugin does. */
export function afterParsing(
  processor: UnifiedProcessor,
  change: (root: TreeNode, file: UnifiedFile) => void,
): void {
  const { parser } = processor;
  processor.parser = (text, file) => {
    const root = parser(text, file);
    change(root, file);
    return root;
  };
}

/** Takes the tree of a masked text. Afterwards the file, the tree and its positions are those of the real text. */
export function unmaskFile(root: TreeNode, file: UnifiedFile, passes: Passes): void {
  const { masks } = passes;
  if (!masks) return;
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
  root.children = passes.unmask(root.children ?? [], reparse);
}
