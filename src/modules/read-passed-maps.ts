import type { Node } from 'estree-jsx';
import { visit } from 'estree-util-visit';
import { staticKey } from '../shared/estree.ts';
import { append } from '../shared/maps.ts';
import { parseExpressionAt } from '../shared/parse-script.ts';
import { parseModule } from './parse-module.ts';
import { readTopLevel, type TopLevel } from './top-level.ts';

/** What a file says about the `components` props that it passes, or whose value it defines. */
interface PassedMaps {
  /** The expressions that it passes. */
  passed: Node[];
  /** What each variable is set to, at any depth. A function stands for what it returns. */
  values: Map<string, Node[]>;
  imports: TopLevel['imports'];
}

const ATTRIBUTE = /\s(?:components\s*=\s*\{|\{(?=\s*components\s*\}))/g;
/** The methods of Astro's container, which take props as an object. */
const CONTAINER = /\brenderTo(?:String|Response)\b/;

export function mayPassMaps(text: string): boolean {
  return text.search(ATTRIBUTE) !== -1 || (CONTAINER.test(text) && text.includes('components'));
}

export function readPassedMaps(text: string, file: string): PassedMaps {
  const program = parseModule(text, file);
  const maps: PassedMaps = { passed: [], values: new Map(), imports: readTopLevel(program).imports };
  const usesContainer = CONTAINER.test(text);
  visit(program, (node) => {
    if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && node.init) {
      append(maps.values, node.id.name, node.init);
    } else if (node.type === 'FunctionDeclaration' && node.id) {
      append(maps.values, node.id.name, node);
    } else if (node.type === 'ExportDefaultDeclaration') {
      append(maps.values, 'default', node.declaration as Node);
    } else if (usesContainer && node.type === 'Property' && staticKey(node) === 'components') {
      maps.passed.push(node.value);
    }
  });
  for (const { index, 0: opening } of file.endsWith('.astro') ? text.matchAll(ATTRIBUTE) : []) {
    const expression = parseExpressionAt(text, index + opening.length, 'tsx');
    if (expression) maps.passed.push(expression);
  }
  return maps;
}
