import { propertyKey, quote } from '../../shared/identifiers.ts';
import { orderLoads } from '../../plan/order-loads.ts';
import type { Constant, Plan, PlannedImport } from '../../plan/plan.ts';
import type { Facts } from '../analyze/analyze.ts';

/** The ESM blocks for the top of a document: its imports and, unless it has one, the `components` export. */
export function printHeader(plan: Plan, facts: Facts): string[] {
  const needsExport = plan.elements.size > 0 && !facts.own;
  // A block of its own: Astro 5 heeds the export under `optimize` only as the first statement of one.
  const components = needsExport ? `export const components = { ${printEntries(plan, facts)} };` : '';
  return [printBindings(plan), components].filter(Boolean);
}

/** The entries that the element overrides add to `components`. */
export function printEntries({ elements }: Plan, { declared }: Facts): string {
  return [...elements]
    .map(([key, variable]) =>
      // The document may declare its variable further down, so that one is read late.
      declared.has(variable)
        ? `get ${propertyKey(key)}() { return ${variable}; }`
        : `${propertyKey(key)}: ${variable}`,
    )
    .join(', ');
}

/** Constants are exported because MDX allows nothing else at the top of a document. */
function printBindings(plan: Plan): string {
  const statements = orderLoads(plan).flatMap(({ specifier, imports }) =>
    imports.length > 0
      ? printClauses(imports).map((clause) => `import ${clause} from ${quote(specifier)};`)
      : [`import ${quote(specifier)};`],
  );
  const constants = [...plan.constants].map(
    ([name, value]) => `export const ${name} = ${printConstant(value)};`,
  );
  return [...new Set([...statements, ...constants])].join('\n');
}

function printConstant(value: Constant): string {
  if ('variable' in value) {
    return value.key === undefined ? value.variable : `${value.variable}[${quote(value.key)}]`;
  }
  return `{ ${[...value.members].map(([key, member]) => `${propertyKey(key)}: ${printConstant(member)}`).join(', ')} }`;
}

function printClauses(imports: PlannedImport[]): string[] {
  const clauses: string[] = [];
  const named: string[] = [];
  for (const { name, local } of imports) {
    if (name === null) clauses.push(`* as ${local}`);
    else if (name === 'default') clauses.push(local);
    else named.push(name === local ? local : `${name} as ${local}`);
  }
  return named.length > 0 ? [...clauses, `{ ${named.join(', ')} }`] : clauses;
}
