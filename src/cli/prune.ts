import type { ImportDeclaration, Program } from 'estree-jsx';
import type { Catalog } from '../catalog/catalog.ts';
import { parseHolder } from '../document/analyze-code.ts';
import { planImports, type Plan } from '../document/plan-imports.ts';
import { hasIsland } from '../document/read-facts.ts';
import { linkRoute, type Link } from '../modules/link-route.ts';
import { traceExport } from '../modules/trace-export.ts';
import { importedName } from '../shared/estree.ts';
import { attempt, Fault } from '../shared/fault.ts';
import { nameOf } from '../shared/parse-script.ts';
import type { Inspected } from '../session/inspect.ts';
import { removeImports } from './remove-imports.ts';
import type { Rewrite } from './rewrite-files.ts';

interface HandImport {
  local: string;
  specifier: string;
  name: string | null;
}

/** Plans the document as if it had no imports, and removes each one that comes back the same. */
export async function pruneImports(catalog: Catalog, document: Inspected): Promise<Rewrite> {
  const blocks = document.blocks.flatMap((block) => {
    const program = parseHolder({ type: 'mdxjsEsm', value: block.value });
    return program ? [{ ...block, program }] : [];
  });
  const programs = blocks.map(({ program }) => program);
  // MDX rejects `export { Card }` while parsing, before we could supply a Card.
  const exported = new Set(programs.flatMap(exportedLocals));
  const imports = programs.flatMap(handImports).filter(({ local }) => !exported.has(local));

  const declared = new Set(document.facts.declared);
  for (const { local } of imports) declared.delete(local);
  const plan = await planImports(catalog, document, { ...document.facts, declared });
  const redundant = new Set<string>();
  for (const hand of imports) {
    const result = await attempt(() => isRedundant(catalog, document, plan, hand));
    if (!(result instanceof Fault) && result) redundant.add(hand.local);
  }
  return { edits: blocks.flatMap((block) => removeImports(document.text, block, redundant)), faults: [] };
}

async function isRedundant(
  { graph }: Catalog,
  { file, facts }: Inspected,
  plan: Plan,
  { local, ...hand }: HandImport,
): Promise<boolean> {
  const supplied = plan.supplied.get(local);
  if (!supplied || plan.tagNames.has(local)) return false;
  const { candidate, route: ours } = supplied.supply;
  const route = await traceExport(graph, { ...hand, importer: file, place: undefined });
  if (route?.definition !== ours.definition || candidate.key !== undefined) return false;
  const isIsland = hasIsland(facts.uses.filter(({ name }) => name === local));
  // The same value by another way is not the same import if one of the ways loads a stylesheet or runs code.
  return (
    whatLoads(await linkRoute(graph, route, file, { direct: candidate.direct, isIsland })) ===
    whatLoads(supplied.link)
  );
}

function whatLoads({ id, effects }: Link): string {
  return JSON.stringify([id, [...new Set(effects.map(({ specifier }) => specifier))].toSorted()]);
}

function handImports({ body }: Program): HandImport[] {
  return body
    .filter((statement): statement is ImportDeclaration => statement.type === 'ImportDeclaration')
    .flatMap(({ source, specifiers }) =>
      specifiers.map((item) => ({
        local: item.local.name,
        specifier: String(source.value),
        name: importedName(item),
      })),
    );
}

function exportedLocals({ body }: Program): string[] {
  return body.flatMap((statement) =>
    statement.type === 'ExportNamedDeclaration' && !statement.source
      ? statement.specifiers.map(({ local }) => nameOf(local))
      : [],
  );
}
