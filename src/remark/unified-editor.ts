import type { Program } from 'estree-jsx';
import { visit } from 'estree-util-visit';
import { isIdentifierName } from '../shared/identifiers.ts';
import { parseScript } from '../shared/parse-script.ts';
import type { TreeEditor } from '../syntax/tree-editor.ts';
import { descendants, isEsm, type CodeHolder, type TreeNode } from '../syntax/tree.ts';

/** unified's trees are plain objects, and MDX compiles the syntax tree beside each piece of code. */
export function unifiedEditor(root: TreeNode): TreeEditor {
  return {
    prependEsm(blocks) {
      root.children?.unshift(...blocks.map(esmNode));
    },
    prependExpression(value) {
      root.children?.unshift(reparse({ type: 'mdxFlowExpression', value }));
    },
    replaceCode({ node, holder }, blocks) {
      if (isEsm(holder)) {
        // A plugin may have wrapped the document's blocks in another node.
        const holds = ({ children }: TreeNode): boolean | undefined => children?.includes(node);
        const siblings = (holds(root) ? root : descendants(root).find(holds))?.children;
        siblings?.splice(siblings.indexOf(node), 1, ...blocks.map(esmNode));
        return;
      }
      holder.value = blocks.join('');
      holder.data = { ...holder.data, estree: parseExpression(holder) };
    },
    renameTag(node, name) {
      node.name = name;
    },
    setProp({ attributes = [] }, prop, variable) {
      for (const attribute of attributes) {
        if (attribute.type !== 'mdxJsxAttribute' || attribute.name !== prop) continue;
        attribute.value = reparse({ type: 'mdxJsxAttributeValueExpression', value: variable });
      }
    },
    followOverrides: unmarkAsTyped,
    keepDynamic(node) {
      // The optimiser spares the keys of our `components` export, unless they have to be quoted.
      if (!node.tagName || isIdentifierName(node.tagName)) return;
      node.children?.push(emptyExpression());
    },
  };
}

/** A piece of code whose text has changed, with a syntax tree to match. */
export function reparse(holder: CodeHolder): CodeHolder {
  // An expression that is only a comment has nothing to parse.
  if (holder.data?.estree?.body.length === 0) return holder;
  return {
    ...holder,
    data: { ...holder.data, estree: isEsm(holder) ? parseCode(holder.value ?? '') : parseExpression(holder) },
  };
}

function esmNode(value: string): TreeNode {
  return { type: 'mdxjsEsm', value, data: { estree: parseCode(value) } };
}

function parseExpression({ type, value }: CodeHolder): Program {
  return parseCode(type === 'mdxJsxExpressionAttribute' ? `({${value}\n})` : `(${value}\n)`);
}

function parseCode(code: string): Program {
  const program = parseScript(code, ['js', 'tsx']);
  visit(program, (node) => {
    // These positions are not the document's, so they must not reach its source map.
    Object.assign(node, { loc: undefined, range: undefined, start: undefined, end: undefined });
    if (node.type === 'JSXElement') markAsTyped(node);
  });
  return program;
}

/**
 * Internal "typed-tag mark": @mdx-js/mdx/lib/plugin/recma-jsx-rewrite.js keeps the `components` map from a tag with
 * this.
 */
function markAsTyped(node: object): void {
  Object.assign(node, { data: { _mdxExplicitJsx: true } });
}

function unmarkAsTyped(node: TreeNode): void {
  delete node.data?._mdxExplicitJsx;
}

/** Internal "empty expression": @astrojs/mdx's rehype-optimize-static.js leaves alone an element that holds one. */
function emptyExpression(): TreeNode {
  const estree = { type: 'Program' as const, sourceType: 'module' as const, body: [] };
  return { type: 'mdxTextExpression', value: '', data: { estree } };
}
