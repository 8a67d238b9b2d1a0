import type { ImportDeclaration, Node } from 'estree-jsx';
import { endOf, startOf } from '../../shared/estree.ts';
import { applyEdits, type TextEdit } from '../../shared/text.ts';
import type { ParsedBlock } from './hand-imports.ts';

/** The edits to a file that take the named imports out of one block, and touch nothing else. */
export function removeImports(text: string, block: ParsedBlock, names: ReadonlySet<string>): TextEdit[] {
  const { value } = block;
  const held = heldByComment(block, names);
  let edits = trimBlock(block, new Set([...names].filter((name) => !held.includes(name))));
  const rest = applyEdits(value, edits);
  if (edits.length > 0 && rest.trim() === '') {
    const blankLines = /^(?:[ \t]*(?:\r\n?|\n))*/.exec(text.slice(block.start + value.length))![0];
    edits = [cut(0, value.length + blankLines.length)];
  }
  return withoutDanglingBreak(value, edits).map(({ start, end }) =>
    cut(block.start + start, block.start + end),
  );
}

/** A block that began with a comment would be Markdown, so then the names of its first statement have to stay. */
export function heldByComment(block: ParsedBlock, names: ReadonlySet<string>): string[] {
  const rest = applyEdits(block.value, trimBlock(block, names));
  const [first] = block.program.body;
  if (/^(?:import\b|export\b|\s*$)/.test(rest) || first?.type !== 'ImportDeclaration') return [];
  return first.specifiers.map(({ local }) => local.name);
}

function trimBlock({ value, program }: ParsedBlock, names: ReadonlySet<string>): TextEdit[] {
  return program.body.flatMap((statement) =>
    statement.type === 'ImportDeclaration' ? trimStatement(value, statement, names) : [],
  );
}

/** A block's text ends before its last line break, so cutting its last lines must take the break before them. */
function withoutDanglingBreak(code: string, edits: TextEdit[]): TextEdit[] {
  let start = code.length;
  const kept = [...edits];
  while (kept.at(-1)?.end === start) start = kept.pop()!.start;
  if (start === code.length) return edits;
  return [...kept, cut(Math.max(code.slice(0, start).trimEnd().length, kept.at(-1)?.end ?? 0), code.length)];
}

function trimStatement(code: string, statement: ImportDeclaration, names: ReadonlySet<string>): TextEdit[] {
  const { specifiers } = statement;
  const goes = ({ local }: (typeof specifiers)[number]): boolean => names.has(local.name);
  if (!specifiers.some(goes)) return [];
  if (specifiers.every(goes)) return [cutWithSpace(code, statement, /^[ \t]*/)];

  const [first, second] = specifiers as [(typeof specifiers)[number], (typeof specifiers)[number]];
  const named = specifiers.filter(({ type }) => type === 'ImportSpecifier');
  if (first.type === 'ImportDefaultSpecifier' && specifiers.slice(1).every(goes)) {
    const end = named.length > 0 ? code.lastIndexOf('}', startOf(statement.source)) + 1 : endOf(second);
    return [cut(endOf(first), end)];
  }
  // `{ A, B }` less B is `{ A }`, unless a comment stands in the way.
  const lastKept = specifiers.findLast((specifier) => !goes(specifier))!;
  const tail = cut(endOf(lastKept), endOf(specifiers.at(-1)!));
  const cutsTail = !code.slice(tail.start, tail.end).includes('/');
  const singles = specifiers.filter(
    (specifier) => goes(specifier) && !(cutsTail && startOf(specifier) > tail.start),
  );
  return [
    ...singles.map((specifier) => cutWithSpace(code, specifier, /^(?:\s*,)?[ \t]*/)),
    ...(cutsTail ? [tail] : []),
  ];
}

/** Cuts a node with what `trailer` matches after it, and the whole line if nothing else is on it. */
function cutWithSpace(code: string, node: Node, trailer: RegExp): TextEdit {
  const end = endOf(node) + trailer.exec(code.slice(endOf(node)))![0].length;
  const lineStart = code.lastIndexOf('\n', startOf(node)) + 1;
  const lineBreak = /^\r?\n/.exec(code.slice(end))?.[0];
  const isAlone = lineBreak !== undefined && code.slice(lineStart, startOf(node)).trim() === '';
  return isAlone ? cut(lineStart, end + lineBreak.length) : cut(startOf(node), end);
}

function cut(start: number, end: number): TextEdit {
  return { start, end, text: '' };
}
