import type {
  Identifier,
  ImportDeclaration,
  Literal,
  Node,
  ObjectExpression,
  Pattern,
  Property,
} from 'estree-jsx';

/** The variables that a declaration introduces. */
export function declaredNames(node: Node): string[] {
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => patternNames(id));
  return 'id' in node && node.id?.type === 'Identifier' ? [node.id.name] : [];
}

function patternNames(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => patternNames(part.type === 'Property' ? part.value : part));
    case 'ArrayPattern':
      return pattern.elements.flatMap(patternNames);
    case 'AssignmentPattern':
      return patternNames(pattern.left);
    case 'RestElement':
      return patternNames(pattern.argument);
    default:
      return [];
  }
}

/** The export that an import specifier asks for; `null` is the whole namespace. */
export function importedName(specifier: ImportDeclaration['specifiers'][number]): string | null {
  if (specifier.type === 'ImportNamespaceSpecifier') return null;
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : nameOf(specifier.imported);
}

/** One name of an import statement: `import { name as local } from 'specifier'`. */
export interface ImportedName {
  local: string;
  name: string | null;
  specifier: string;
}

export function importedNames(statements: readonly Node[]): ImportedName[] {
  return statements
    .filter((statement) => statement.type === 'ImportDeclaration')
    .flatMap(({ source, specifiers }) =>
      specifiers.map((item) => ({
        local: item.local.name,
        name: importedName(item),
        specifier: String(source.value),
      })),
    );
}

/** A property's key, if it can be known without running code. */
export function staticKey({ key, computed }: Property): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

/** What an object literal holds, in order. A spread or a computed key has no `key`, and a spread is its own `value`. */
export function objectEntries({ properties }: ObjectExpression): { key?: string; value: Node; at: number }[] {
  return properties.map((item) => ({
    at: startOf(item),
    ...(item.type === 'Property' ? { key: staticKey(item), value: item.value } : { value: item }),
  }));
}

/** The value inside TypeScript's `as`, `satisfies`, `!` and `<T>`. */
export function withoutTypes(node: Node): Node {
  const wraps = /^TS(?:AsExpression|SatisfiesExpression|NonNullExpression|TypeAssertion)$/.test(node.type);
  return wraps ? withoutTypes((node as { expression: Node }).expression) : node;
}

/** Whether TypeScript erases this statement, declaration or specifier. */
export function isTypeOnly(node: Node): boolean {
  const { importKind, exportKind, declare } = node as {
    importKind?: string;
    exportKind?: string;
    declare?: boolean;
  };
  return (
    importKind === 'type' ||
    exportKind === 'type' ||
    declare === true ||
    /^TS(?:InterfaceDeclaration|TypeAliasDeclaration|DeclareFunction)$/.test(node.type)
  );
}

export function startOf(node: Node): number {
  return node.range?.[0] ?? 0;
}

export function endOf(node: Node): number {
  return node.range?.[1] ?? 0;
}

/** The text of an import or export name, which may be written as a string. */
export function nameOf(node: Identifier | Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
}
