import type { JSXElement, JSXFragment, Node } from 'estree-jsx';
import { SKIP, visit } from 'estree-util-visit';
import { endOf, startOf } from '../../shared/estree.ts';
import { isComponentName, quote } from '../../shared/identifiers.ts';
import { applyEdits, type TextEdit } from '../../shared/text.ts';
import type { CodeHolder } from '../../syntax/tree.ts';
import { analyzeCode, nameParts, offsetShift, parseHolder } from '../analyze/analyze-code.ts';

/**
 * Rewrites the tags in an expression as the data of an island's tree, as for `render={<Button />}` or
 * `{names.map((name) => <TabsTrigger value={name} />)}`. Gives nothing if it has no tag, or one that cannot join.
 */
export function printAsTree(
  holder: CodeHolder,
  parts: string[],
): { code: string; hasPart: boolean } | undefined {
  const program = holder.value?.includes('<') ? parseHolder(holder) : undefined;
  const tags = program ? analyzeCode(program).tags.map(({ path }) => path.join('.')) : [];
  const canJoin = (tag: string): boolean =>
    parts.includes(tag) || !(isComponentName(tag) || tag.includes('.'));
  if (!program || tags.length === 0 || !tags.every(canJoin)) return undefined;
  const source = ' '.repeat(offsetShift(holder)) + holder.value;

  function printCode(root: Node, start = startOf(root), end = endOf(root)): string {
    const edits: TextEdit[] = [];
    visit(root, (node) => {
      if (node.type !== 'JSXElement' && node.type !== 'JSXFragment') return undefined;
      edits.push({ start: startOf(node) - start, end: endOf(node) - start, text: `(${printElement(node)})` });
      return SKIP;
    });
    return applyEdits(source.slice(start, end), edits);
  }

  function printElement(element: JSXElement | JSXFragment): string {
    const children = element.children.flatMap((child) => {
      if (child.type === 'JSXText') {
        const text = child.value.replace(/^\s*\n\s*|\s*\n\s*$/g, '').replace(/\s*\n\s*/g, ' ');
        return text ? quote(text) : [];
      }
      if (!('expression' in child)) return printElement(child);
      return child.expression.type === 'JSXEmptyExpression' ? [] : printCode(child.expression);
    });
    if (element.type === 'JSXFragment') return `[${children.join(', ')}]`;
    const { name, attributes } = element.openingElement;
    const [props, nodes]: [string[], string[]] = [[], [`children: [${children.join(', ')}]`]];
    for (const attribute of attributes) {
      if (attribute.type === 'JSXSpreadAttribute') {
        props.push(`...${printCode(attribute.argument)}`);
        continue;
      }
      const key = quote(source.slice(startOf(attribute.name), endOf(attribute.name)));
      const value =
        attribute.value?.type === 'JSXExpressionContainer' ? attribute.value.expression : attribute.value;
      if (value?.type === 'JSXElement') nodes.push(`${key}: [${printElement(value)}]`);
      else if (value?.type === 'Literal' && typeof value.value === 'string') {
        props.push(`${key}: ${quote(value.value)}`);
      } else props.push(`${key}: (${value ? printCode(value) : true})`);
    }
    const type = nameParts(name)
      .map((part) => part.name)
      .join('.');
    return `{ type: ${quote(type)}, props: { ${props.join(', ')} }, nodes: { ${nodes.join(', ')} } }`;
  }

  return {
    code: `(${printCode(program, 0, source.length)}\n)`,
    hasPart: tags.some((tag) => parts.includes(tag)),
  };
}
