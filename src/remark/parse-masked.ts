import { toString } from 'mdast-util-to-string';
import type { DocumentBag } from '../runtime/render/wrap-renderer.ts';
import { LineIndex, type Point } from '../shared/text.ts';
import { Masks } from '../syntax/masks.ts';
import type { Passes } from '../syntax/passes.ts';
import { descendants, type TreeNode } from '../syntax/tree.ts';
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
    file.value = parsed.slice(0, start) + masks.source;
    movePositions([root, ...descendants(root)], String(file.value), start, masks);
  }
  root.children = passes.unmask(root.children ?? [], reparse, toString);
}

/** `start` is where the masked part of the text starts. */
function movePositions(nodes: TreeNode[], text: string, start: number, masks: Masks): void {
  const [toSource, lines] = [masks.offsetMapper(), new LineIndex(text)];
  const move = (point: Point & { offset?: number }): void => {
    if (point.offset === undefined || point.offset < start) return;
    point.offset = start + toSource(point.offset - start);
    const { line, column } = lines.pointAt(point.offset);
    point.line = line;
    point.column = column;
  };
  for (const { position } of nodes) {
    if (!position) continue;
    move(position.start);
    move(position.end);
  }
}
