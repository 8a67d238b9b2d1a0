import { parseExpressionAt } from 'acorn';
import type { Node } from 'estree-jsx';
import { endOf, objectEntries } from '../shared/estree.ts';
import { isOurKey, toLookup, type LookupPath } from '../shared/prop-lookups.ts';
import { expressionEnd } from './scan/code-in-text.ts';
import { mayReadAhead, spend } from './scan/reading-budget.ts';

interface Literal {
  /** `undefined` if the expression is anything but data and look-ups. */
  value: unknown;
  /** The length of the expression and its closing brace. */
  length: number;
}

/** What a parse that fails costs, in characters, beside those that it has read. */
const FAILED_PARSE = 300;

/** Reads the `3}` of `count={3}`. The code is parsed and never run. Gives nothing if the brace is not closed. */
export function readLiteral(text: string): Literal | undefined {
  if (!mayReadAhead()) return undefined;
  const node = parseAhead(text);
  const close = node && /^(?:[\s)]|\/\*[^*]*\*\/)*\}/.exec(text.slice(endOf(node)))?.[0];
  if (close) return { value: dataOf(node), length: endOf(node) + close.length };
  const end = expressionEnd(text, 0, 1);
  return end === undefined ? undefined : { value: undefined, length: end };
}

function parseAhead(text: string): Node | undefined {
  try {
    const node = parseExpressionAt(text, 0, { ecmaVersion: 'latest', sourceType: 'module', ranges: true });
    spend(node.end);
    return node as Node;
  } catch (error) {
    // acorn is slow to fail, all the more from deep inside brackets.
    spend(FAILED_PARSE + 4 * ((error as { raisedAt?: number }).raisedAt ?? text.length));
    return undefined;
  }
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
      const entries = objectEntries(node).map(({ key, value }) => [key, dataOf(value)]);
      return entries.some((entry) => entry.includes(undefined) || isOurKey(String(entry[0])))
        ? undefined
        : Object.fromEntries(entries);
    }
    default: {
      const path = pathOf(node);
      return path && toLookup(path);
    }
  }
}

/** The path of `frontmatter.tags[0]` or of `getHeadings()`. */
function pathOf(node: Node | null): LookupPath | undefined {
  if (node?.type === 'Identifier') return /^(?:frontmatter|props)$/.test(node.name) ? [node.name] : undefined;
  if (node?.type === 'ChainExpression') return pathOf(node.expression);
  if (node?.type === 'CallExpression') {
    const isHeadings = node.callee.type === 'Identifier' && node.callee.name === 'getHeadings';
    return isHeadings && node.arguments.length === 0 ? ['getHeadings()'] : undefined;
  }
  if (node?.type !== 'MemberExpression') return undefined;
  const { computed, property } = node;
  const key =
    property.type === 'Literal'
      ? String(property.value)
      : !computed && property.type === 'Identifier' && property.name;
  const path = key === false ? undefined : pathOf(node.object);
  return path && [...path, key as string];
}
