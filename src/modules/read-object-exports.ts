import type { Node, ObjectExpression } from 'estree-jsx';
import { nameOf, objectEntries, startOf, withoutTypes } from '../shared/estree.ts';
import { parseModule } from './parse-module.ts';
import { readTopLevel, type TopLevel } from './top-level.ts';
import type { Reexport } from './types.ts';

interface ObjectKey {
  at: number;
  /** Set if the value is an imported binding. Any other value exists only at run time. */
  imported: Reexport | undefined;
}

export interface ObjectExport {
  exported: string;
  at: number;
  keys: Map<string, ObjectKey>;
  /** The offsets of spreads and computed keys. */
  unknown: number[];
}

/** The object literals that a module exports, in the order they are written. */
export function readObjectExports(text: string, file: string): ObjectExport[] {
  const program = parseModule(text, file);
  const top = readTopLevel(program);
  return program.body
    .flatMap(exportedValues)
    .flatMap(([exported, node]) => {
      const value = valueOf(node, top);
      return value.type === 'ObjectExpression' ? [readObject(exported, value, top)] : [];
    })
    .toSorted((a, b) => a.at - b.at);
}

function exportedValues(statement: Node): [exported: string, value: Node][] {
  if (statement.type === 'ExportDefaultDeclaration') return [['default', statement.declaration as Node]];
  if (statement.type !== 'ExportNamedDeclaration' || statement.source) return [];
  if (statement.declaration?.type !== 'VariableDeclaration') {
    return statement.specifiers.map(({ exported, local }) => [nameOf(exported), local]);
  }
  return statement.declaration.declarations.flatMap(({ id }) =>
    id.type === 'Identifier' ? [[id.name, id]] : [],
  );
}

/** Looks through type syntax and plain variables to the expression behind them. */
function valueOf(node: Node, top: TopLevel, seen = new Set<Node>()): Node {
  const value = withoutTypes(node);
  const next = value.type === 'Identifier' ? top.values.get(value.name) : undefined;
  return next && !seen.has(next) ? valueOf(next, top, seen.add(next)) : value;
}

function readObject(exported: string, object: ObjectExpression, top: TopLevel): ObjectExport {
  const result: ObjectExport = { exported, at: startOf(object), keys: new Map(), unknown: [] };
  for (const { key, value, at } of objectEntries(object)) {
    if (key === undefined) result.unknown.push(at);
    else result.keys.set(key, { at, imported: importBehind(withoutTypes(value), top) });
  }
  return result;
}

/** `Card` for an imported `Card`, and also `UI.Card` for an imported namespace. */
function importBehind(value: Node, top: TopLevel): Reexport | undefined {
  if (value.type === 'Identifier') return top.imports.get(value.name);
  if (value.type !== 'MemberExpression' || value.computed || value.property.type !== 'Identifier') {
    return undefined;
  }
  const namespace = importBehind(value.object, top);
  return namespace?.name === null ? { ...namespace, name: value.property.name } : undefined;
}
