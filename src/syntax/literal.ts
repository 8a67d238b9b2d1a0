import type { Node } from 'estree-jsx';
import { staticKey } from '../shared/estree.ts';
import { endOf, parseExpressionAt } from '../shared/parse-script.ts';
import { expressionEnd } from './scan/code-in-text.ts';

export interface Literal {
  /** `undefined` if the expression is anything but data. */
  value: unknown;
  /** The length of the expression and its closing brace. */
  length: number;
}

/** How far to look for the end of what is no plain JavaScript. It keeps the cost linear where no brace is closed. */
const LONGEST_JSX = 2000;

/** Reads the `3}` of `count={3}`. The code is parsed and never run. Gives nothing if the brace is not closed. */
export function readLiteral(text: string): Literal | undefined {
  const node = parseExpressionAt(text, 0, 'js');
  const close = node && /^(?:[\s)]|\/\*[^*]*\*\/)*\}/.exec(text.slice(endOf(node)))?.[0];
  if (close) return { value: dataOf(node), length: endOf(node) + close.length };
  const end = expressionEnd(`{${text.slice(0, LONGEST_JSX)}`, 0);
  return end === undefined ? undefined : { value: undefined, length: end - 1 };
}

function dataOf(node: Node | null): unknown {
  switch (node?.type) {
    case 'Literal':
      return 'regex' in node || 'bigint' in node ? undefined : node.value;
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? node.quasis[0]!.value.cooked : undefined;
    case 'UnaryExpression': {
      const number = dataOf(node.argument);
      if (typeof number !== 'number') return undefined;
      return node.operator === '-' ? -number : node.operator === '+' ? number : undefined;
    }
    case 'ArrayExpression': {
      const items = node.elements.map(dataOf);
      return items.includes(undefined) ? undefined : items;
    }
    case 'ObjectExpression': {
      const entries = node.properties.map((item) =>
        item.type === 'Property' ? [staticKey(item), dataOf(item.value)] : [undefined],
      );
      return entries.some((entry) => entry.includes(undefined)) ? undefined : Object.fromEntries(entries);
    }
    default:
      return undefined;
  }
}
