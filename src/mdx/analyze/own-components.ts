import type { ExportNamedDeclaration, Node, ObjectExpression, Program } from 'estree-jsx';
import type { OwnComponents } from '../../plan/facts.ts';
import { declaredNames, nameOf, objectEntries } from '../../shared/estree.ts';

export function findComponentsExport(program: Program): ExportNamedDeclaration | undefined {
  return program.body
    .filter((statement) => statement.type === 'ExportNamedDeclaration')
    .find(({ declaration, specifiers }) =>
      declaration
        ? declaredNames(declaration).includes('components')
        : specifiers.some(({ exported }) => nameOf(exported) === 'components'),
    );
}

/** The value of a plain `export const components = …`. */
export function plainValue({ declaration }: ExportNamedDeclaration): Node | undefined {
  if (declaration?.type !== 'VariableDeclaration' || declaration.declarations.length > 1) return undefined;
  const { id, init } = declaration.declarations[0]!;
  return (id.type === 'Identifier' && init) || undefined;
}

/** Takes all the ESM blocks, as the export may spread an object from another. */
export function readOwnComponents(
  blocks: { program: Program; hasText: boolean }[],
): OwnComponents | undefined {
  const block = blocks.find(({ program }) => findComponentsExport(program));
  if (!block) return undefined;
  const statement = findComponentsExport(block.program)!;
  const objects = objectVariables(blocks.map(({ program }) => program));
  const own = {
    keys: new Set<string>(),
    literalKeys: new Set<string>(),
    isOpen: false,
    isPlain: Boolean(plainValue(statement)),
    isGenerated: !block.hasText,
  };

  const addKeysOf = (variable: string | undefined): void => {
    const object = variable === undefined ? undefined : objects.get(variable);
    if (!object) own.isOpen = true;
    if (variable !== undefined) objects.delete(variable);
    for (const { key, value } of object ? objectEntries(object) : []) {
      const spread = value.type === 'SpreadElement' ? value.argument : undefined;
      if (key !== undefined && own.isPlain && variable === 'components') own.literalKeys.add(key);
      if (key !== undefined) own.keys.add(key);
      else addKeysOf(spread?.type === 'Identifier' ? spread.name : undefined);
    }
  };
  const specifier = statement.specifiers.find(({ exported }) => nameOf(exported) === 'components');
  addKeysOf(statement.source ? undefined : specifier ? nameOf(specifier.local) : 'components');
  return own;
}

function objectVariables(programs: Program[]): Map<string, ObjectExpression> {
  const objects = new Map<string, ObjectExpression>();
  for (const statement of programs.flatMap(({ body }) => body)) {
    const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    for (const { id, init } of declaration?.type === 'VariableDeclaration' ? declaration.declarations : []) {
      if (id.type === 'Identifier' && init?.type === 'ObjectExpression') objects.set(id.name, init);
    }
  }
  return objects;
}
