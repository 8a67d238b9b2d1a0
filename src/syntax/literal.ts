import type { Node } from 'estree-jsx';
import { staticKey } from '../shared/estree.ts';
import { endOf, parseExpressionAt } from '../shared/parse-script.ts';

export interface Literal {
  /** `undefined` if the expression is anything but data. */
  value: unknown;
  /** The length of the expression and its closing brace. */
  length: number;
}

/** Reads the `3}` of `count={3}`. The code is parsed and never run. Gives nothing if it is no expression. */
export function readLiteral(text: string): Literal | undefined {
  const node = parseExpressionAt(text, 0);
  const close = node && /^[\s)]*\}/.exec(text.slice(endOf(node)))?.[0];
  return close ? { value: dataOf(node), length: endOf(node) + close.length } : undefined;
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
