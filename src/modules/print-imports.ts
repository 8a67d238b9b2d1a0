import { quote } from '../shared/identifiers.ts';
import type { Import } from './shortest-import.ts';

export function printImport({ name, specifier }: Pick<Import, 'name' | 'specifier'>, local: string): string {
  return printImports(specifier, [{ name, local }]).join('');
}

/** The statements for some exports of one module. Named ones share a statement. With none, the module is just loaded. */
export function printImports(specifier: string, imports: { name: string | null; local: string }[]): string[] {
  if (imports.length === 0) return [`import ${quote(specifier)};`];
  const clauses: string[] = [];
  const named: string[] = [];
  for (const { name, local } of imports) {
    if (name === null) clauses.push(`* as ${local}`);
    else if (name === 'default') clauses.push(local);
    else named.push(name === local ? local : `${name} as ${local}`);
  }
  if (named.length > 0) clauses.push(`{ ${named.join(', ')} }`);
  return clauses.map((clause) => `import ${clause} from ${quote(specifier)};`);
}
