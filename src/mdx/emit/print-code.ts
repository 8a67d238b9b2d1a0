import { printImports } from '../../modules/print-imports.ts';
import { orderLoads } from '../../plan/order-loads.ts';
import type { Constant } from '../../plan/plan.ts';
import { propertyKey, quote } from '../../shared/identifiers.ts';
import type { MdxOutput } from './prepare-output.ts';

/** The ESM blocks for the top of a document: its imports and, unless it has one, the `components` export. */
export function printHeader(output: MdxOutput): string[] {
  const { entries, facts } = output;
  // A block of its own: Astro 5 heeds the export under `optimize` only as the first statement of one.
  const components =
    entries.length > 0 && !facts.own ? `export const components = { ${entries.join(', ')} };` : '';
  return [printBindings(output), components].filter(Boolean);
}

/** Constants are exported because MDX allows nothing else at the top of a document. */
function printBindings({ plan, privateNames, helperImport }: MdxOutput): string {
  const rename = (variable: string): string => privateNames.get(variable) ?? variable;
  const statements = orderLoads(plan).flatMap(({ specifier, imports }) =>
    printImports(
      specifier,
      imports.map(({ name, local }) => ({ name, local: rename(local) })),
    ),
  );
  const constants = [...plan.constants].map(
    ([name, value]) => `export const ${rename(name)} = ${printConstant(value, rename)};`,
  );
  return [...new Set([...statements, ...constants, ...(helperImport ? [helperImport] : [])])].join('\n');
}

function printConstant(value: Constant, rename: (variable: string) => string): string {
  if ('variable' in value) {
    return rename(value.variable) + (value.key === undefined ? '' : `[${quote(value.key)}]`);
  }
  const members = [...value.members].map(
    ([key, member]) => `${propertyKey(key)}: ${printConstant(member, rename)}`,
  );
  return `{ ${members.join(', ')} }`;
}
