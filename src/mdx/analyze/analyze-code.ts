import { createRequire } from 'node:module';
import type { Identifier, JSXElement, JSXIdentifier, JSXOpeningElement, Node, Program } from 'estree-jsx';
import { visit } from 'estree-util-visit';
import { startOf } from '../../shared/estree.ts';
import { parseScript } from '../../shared/parse-script.ts';
import { isEsm, type CodeHolder } from '../../syntax/tree.ts';

type EslintScope = typeof import('eslint-scope');

let eslintScope: EslintScope | undefined;

export interface CodeTag {
  element: JSXElement;
  /** `['UI', 'Card']` for `<UI.Card>`. */
  path: string[];
  /** Whether it is a component that the code's own functions and blocks do not define. */
  isOuter: boolean;
}

export interface CodeAnalysis {
  /** Where it declares variables at the top of the module. */
  declarations: Identifier[];
  /** Identifiers that refer to something at the top of the module, declared there or not. */
  references: Identifier[];
  /** In source order. */
  tags: CodeTag[];
}

/** How far the offsets of `parseHolder` run ahead of the holder's own text. */
export function offsetShift(holder: CodeHolder): number {
  return isEsm(holder) ? 0 : 1;
}

/** Gives nothing for code that does not parse: the processor has its own message for that. */
export function parseHolder(holder: CodeHolder): Program | undefined {
  // An array literal takes every form that braces may hold: an expression, a spread, or only a comment.
  const code = isEsm(holder) ? (holder.value ?? '') : `[${holder.value ?? ''}\n]`;
  try {
    return parseScript(code, code.includes('<') ? ['tsx'] : ['js', 'tsx']);
  } catch {
    return undefined;
  }
}

export function analyzeCode(program: Program): CodeAnalysis {
  const elements: JSXElement[] = [];
  visit(program, (node) => {
    // eslint-scope needs ranges, which a tree that a plugin built by hand lacks.
    node.range ??= [0, 0];
    if (node.type === 'JSXElement') elements.push(node);
  });
  // Many sites have no code in their documents, and need not load this.
  eslintScope ??= createRequire(import.meta.url)('eslint-scope') as EslintScope;
  const scopes = eslintScope.analyze(program, {
    ecmaVersion: 2026,
    sourceType: 'module',
    jsx: true,
    fallback: 'iteration',
  });
  const top = scopes.acquire(program, true)!;
  const outer = new Set<Node>(
    [...top.through, ...top.variables.flatMap(({ references }) => references)].map(
      ({ identifier }) => identifier,
    ),
  );
  return {
    declarations: top.variables.flatMap(({ identifiers }) => identifiers),
    references: [...outer].filter((node) => node.type === 'Identifier'),
    tags: elements
      .toSorted((a, b) => startOf(a) - startOf(b))
      .map((element) => {
        const parts = nameParts(element.openingElement.name);
        return { element, path: parts.map(({ name }) => name), isOuter: outer.has(parts[0]!) };
      })
      .filter(({ path }) => path.length > 0),
  };
}

export function nameParts(name: JSXOpeningElement['name']): JSXIdentifier[] {
  if (name.type === 'JSXNamespacedName') return [];
  return name.type === 'JSXIdentifier' ? [name] : [...nameParts(name.object), name.property];
}
