import { compareTurns } from '../modules/link-route.ts';
import { propertyKey, quote } from '../shared/identifiers.ts';
import { groupBy } from '../shared/maps.ts';
import type { Import } from './bindings.ts';
import type { Plan } from './plan-imports.ts';
import type { Facts } from './read-facts.ts';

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
export function printBindings(
  { bindings, supplied, elements, syntax }: Plan,
  leftOut = new Set<string>(),
): string {
  const { constants } = bindings;
  // Overrides go first, so that the order of a page's CSS does not depend on which tags are imported by hand.
  const overrides = new Set([...elements.values(), ...syntax.values()]);
  const order = ({ local }: Import): number => (overrides.has(local) && !supplied.has(local) ? 0 : 1);
  const imports = bindings.imports
    .filter(({ local }) => !leftOut.has(local))
    .toSorted((a, b) => order(a) - order(b));
  const statements = [...groupBy(imports, (item) => `${order(item)} ${item.listed}`).values()].flatMap(
    printLoads,
  );
  const lines = new Set([
    ...statements,
    ...[...constants].map(([name, code]) => `export const ${name} = ${code};`),
  ]);
  return [...lines].join('\n');
}

/** Loads what is needed of one listed module, in the order in which that module would. */
function printLoads(imports: Import[]): string[] {
  const bySpecifier = groupBy(imports, ({ specifier }) => specifier);
  const loads = [...imports.flatMap(({ effects }) => effects), ...imports].toSorted(compareTurns);
  return loads.flatMap(({ specifier }) => {
    const group = bySpecifier.get(specifier);
    const from = quote(specifier);
    return group
      ? printClauses(group).map((clause) => `import ${clause} from ${from};`)
      : [`import ${from};`];
  });
}

function printClauses(imports: Import[]): string[] {
  const clauses: string[] = [];
  const named: string[] = [];
  for (const { name, local } of imports) {
    if (name === null) clauses.push(`* as ${local}`);
    else if (name === 'default') clauses.push(local);
    else named.push(name === local ? local : `${name} as ${local}`);
  }
  return named.length > 0 ? [...clauses, `{ ${named.join(', ')} }`] : clauses;
}
