import { tsPlugin } from '@sveltejs/acorn-typescript';
import { Parser, type Options } from 'acorn';
import type { Node, Program } from 'estree-jsx';
import { remember } from './maps.ts';

export type Dialect = 'js' | 'ts' | 'tsx';

/** An MDX block may export a name that another block declares, so acorn must not insist on seeing it. */
const allowOutsideExports = (Base: typeof Parser): typeof Parser =>
  class extends Base {
    checkLocalExport(): void {}
  };

const parsers = new Map<Dialect, typeof Parser>([['js', Parser]]);

function parserFor(dialect: Dialect): typeof Parser {
  return remember(parsers, dialect, () =>
    Parser.extend(tsPlugin({ jsx: dialect === 'tsx' }), allowOutsideExports),
  );
}

const OPTIONS: Options = {
  ecmaVersion: 'latest',
  sourceType: 'module',
  // Astro frontmatter may return a response.
  allowReturnOutsideFunction: true,
  ranges: true,
};

/** Parses with the first dialect that fits, or throws the error of the one that got furthest. */
export function parseScript(code: string, dialects: readonly Dialect[]): Program {
  let furthest: unknown;
  for (const dialect of dialects) {
    try {
      return parserFor(dialect).parse(code, {
        ...OPTIONS,
        locations: dialect !== 'js',
      }) as unknown as Program;
    } catch (error) {
      if (!furthest || errorOffset(error) > errorOffset(furthest)) furthest = error;
    }
  }
  // The TypeScript plugin can trip over broken code with an error of another kind.
  throw furthest instanceof SyntaxError ? furthest : new SyntaxError('Unexpected syntax');
}

/** The expression that starts at an offset of some other kind of text, if one does. */
export function parseExpressionAt(text: string, offset: number, dialect: Dialect): Node | undefined {
  try {
    return parserFor(dialect).parseExpressionAt(text, offset, {
      ...OPTIONS,
      locations: dialect !== 'js',
    }) as unknown as Node;
  } catch {
    return undefined;
  }
}

export function errorOffset(error: unknown): number {
  return (error as { pos?: number }).pos ?? 0;
}
