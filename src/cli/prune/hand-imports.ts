import type { Program } from 'estree-jsx';
import type { Catalog } from '../../catalog/catalog.ts';
import { parseHolder } from '../../mdx/analyze/analyze-code.ts';
import type { ModuleGraph } from '../../modules/module-graph.ts';
import { shortestImport, type Import } from '../../modules/shortest-import.ts';
import { traceExport } from '../../modules/trace-export.ts';
import type { Route } from '../../modules/types.ts';
import { islandOf, type Use } from '../../plan/facts.ts';
import type { EsmBlock, InspectedDocument } from '../../plan/inspect.ts';
import { planImports } from '../../plan/plan-imports.ts';
import type { Plan } from '../../plan/plan.ts';
import { unlessBroken } from '../../shared/diagnostic.ts';
import { importedNames, nameOf, type ImportedName } from '../../shared/estree.ts';
import { remember } from '../../shared/maps.ts';

/** One name that a document imports itself. */
export interface HandImport extends ImportedName {
  uses: Use[];
  /** An `export { … }` list has it, which MDX rejects while parsing unless the name is declared. */
  isExported: boolean;
}

interface Traced {
  route: Route;
  imported: Import;
}

export type ParsedBlock = EsmBlock & { program: Program };

const parsed = new WeakMap<InspectedDocument, ParsedBlock[]>();

export function parseBlocks(document: InspectedDocument): ParsedBlock[] {
  return remember(parsed, document, () =>
    document.blocks.flatMap((block) => {
      const program = parseHolder({ type: 'mdxjsEsm', value: block.value });
      return program ? [{ ...block, program }] : [];
    }),
  );
}

/** The document's plan if it did not import these names itself. */
export function planWithout(
  catalog: Catalog,
  document: InspectedDocument,
  names: ReadonlySet<string>,
): Promise<Plan> {
  const declared = new Set([...document.facts.declared].filter((name) => !names.has(name)));
  return planImports(catalog, document, { ...document.facts, declared }, { isTrial: true });
}

export function handImports(document: InspectedDocument): HandImport[] {
  const statements = parseBlocks(document).flatMap(({ program }) => program.body);
  const exported = statements.flatMap((statement) =>
    statement.type === 'ExportNamedDeclaration' && !statement.source
      ? statement.specifiers.map(({ local }) => nameOf(local))
      : [],
  );
  return importedNames(statements).map((imported) => ({
    ...imported,
    uses: document.facts.uses.filter(({ name }) => name === imported.local),
    isExported: exported.includes(imported.local),
  }));
}

/** Where a hand-written import leads, and what we would write for it. Nothing if it is broken. */
export function traceHandImport(
  graph: ModuleGraph,
  file: string,
  hand: HandImport,
  direct?: boolean,
): Promise<Traced | undefined> {
  return unlessBroken(async () => {
    const route = await traceExport(graph, {
      specifier: hand.specifier,
      name: hand.name,
      importer: file,
      place: undefined,
    });
    return (
      route && {
        route,
        imported: await shortestImport(graph, route, file, {
          direct,
          isIsland: islandOf(hand.uses) !== undefined,
        }),
      }
    );
  });
}

/** The same value by another way is not the same import if one of the ways loads a stylesheet or runs code. */
export function meaningOf({ route, imported }: Traced): string {
  const effects = imported.effects.map(({ id }) => id);
  return JSON.stringify([route.definition, imported.id, [...new Set(effects)].toSorted()]);
}
