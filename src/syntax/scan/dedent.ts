import { findKey, type Claims } from '../claims.ts';
import { BLOCK_MARKER } from './block-directive.ts';
import { openerOf, type Container } from './containers.ts';
import { PROBLEMS } from './problems.ts';
import type { TextProblem } from './findings.ts';
import type { LineCursor } from './line-cursor.ts';
import { matchAt } from './reading-budget.ts';
import { TAG_START, type TagPicker } from './tags.ts';

/** In CommonMark, a line that is indented more is code. */
export const MAX_INDENT = 3;
/** A fence, a directive, or a comment in braces. */
const BLOCK_START = /^(?:```|~~~|::|\{\s*\/\*)/;

/** What the scanner knows when it comes to a line. */
interface LineContext {
  containers: readonly Container[];
  inParagraph: boolean;
  followsCode: boolean;
  resumesHtml: boolean;
  claims: Claims;
  tags: TagPicker;
  diagnostics: TextProblem[];
}

/**
 * In `.md`, each block in a component may have an indent of its own, as in MDX. This takes it off the block's first
 * line, and gives how much that was. A child that is indented four columns more than the first stays code.
 */
export function dedent(line: LineCursor, context: LineContext): number {
  const { containers, inParagraph, followsCode, resumesHtml, claims, tags, diagnostics } = context;
  const { indent, rest, content } = line;
  const parent = containers.findLast(({ kind }) => kind !== 'directive');
  const base = parent?.kind === 'tag' ? (parent.firstIndent ??= indent) : 0;
  const isInTag = resumesHtml || containers.some(({ kind }) => kind === 'tag');
  if (indent - base <= MAX_INDENT) {
    // Of all blocks only HTML keeps a small indent, which would show as a space in a directive's children.
    const isHtmlChild = rest.startsWith('<') && containers.some((container) => openerOf(container));
    return isInTag || isHtmlChild ? line.cut(indent) : 0;
  }

  // CommonMark would make this line code, unless it goes on with a paragraph. See if the author plainly meant otherwise.
  const name = matchAt(TAG_START, rest, 0)?.[2];
  const isOurTag = name !== undefined && tags.isKnown(name);
  const isBlock = isInTag ? isOurTag || BLOCK_START.test(rest) : isOurTag && tags.isInHtml;
  const isInItem = isInTag && parent?.kind === 'item';
  if (inParagraph ? isInTag || isOurTag : resumesHtml || isInItem || (isBlock && !followsCode)) {
    return line.cut(indent);
  }
  if (!inParagraph && !followsCode) {
    const [marker, , , directive = ''] = BLOCK_MARKER.exec(rest) ?? [];
    const ours = isOurTag ? `<${name}>` : findKey(claims, 'directive', directive) && `\`${marker}\``;
    if (ours) diagnostics.push({ offset: content, ...PROBLEMS.indentedSyntax(ours) });
    else if (isInTag) diagnostics.push({ offset: content, ...PROBLEMS.indentedChild });
  }
  return line.cut(base);
}
