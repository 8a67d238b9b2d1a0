import type { Node, Program } from 'estree-jsx';
import { declaredNames, importedName, isTypeOnly, startOf, withoutTypes } from '../shared/estree.ts';
import type { Reexport } from './types.ts';

/** What a module's top-level names stand for. */
export interface TopLevel {
  imports: Map<string, Reexport>;
  /** Each declared value, with what it is set to if it is a plain variable. */
  values: Map<string, Node | undefined>;
  types: Set<string>;
}

export function readTopLevel(program: Program): TopLevel {
  const top: TopLevel = { imports: new Map(), values: new Map(), types: new Set() };
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration') {
      const edge = { specifier: String(statement.source.value), at: startOf(statement) };
      for (const specifier of statement.specifiers) {
        if (isTypeOnly(statement) || isTypeOnly(specifier)) top.types.add(specifier.local.name);
        else {
          top.imports.set(specifier.local.name, { kind: 'reexport', name: importedName(specifier), ...edge });
        }
      }
      continue;
    }
    const declaration = ('declaration' in statement ? statement.declaration : statement) as Node | null;
    if (!declaration) continue;
    for (const name of declaredNames(declaration)) {
      if (isTypeOnly(declaration)) top.types.add(name);
      else top.values.set(name, undefined);
    }
    for (const { id, init } of declaration.type === 'VariableDeclaration' ? declaration.declarations : []) {
      if (id.type === 'Identifier' && init) top.values.set(id.name, withoutTypes(init));
    }
  }
  return top;
}
