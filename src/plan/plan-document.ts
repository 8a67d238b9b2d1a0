import type { Catalog } from '../catalog/catalog.ts';
import type { Scope } from '../catalog/scope.ts';
import type { Diagnostic } from '../shared/diagnostic.ts';
import type { Facts } from './facts.ts';
import { planImports, type DocumentToPlan } from './plan-imports.ts';
import type { Plan } from './plan.ts';

/** What the first three steps know of a document. The build, the command line and the toolbar all work from this. */
export interface PlannedDocument extends DocumentToPlan {
  scope: Scope;
  facts: Facts;
  plan: Plan;
  /** Those of the plan, and those that the earlier steps found. */
  errors: readonly Diagnostic[];
  warnings: readonly Diagnostic[];
}

interface Earlier extends Partial<Pick<PlannedDocument, 'errors' | 'warnings'>> {
  /** The file that will hold the imports, if that is not the document. */
  importer?: string;
}

/** The catalog as the disk now stands. In the dev server it is replaced after each change. */
export interface CurrentCatalog {
  readonly catalog: Catalog;
}

export async function planDocument(
  current: CurrentCatalog,
  document: DocumentToPlan,
  facts: Facts,
  { errors = [], warnings = [], importer }: Earlier = {},
): Promise<PlannedDocument> {
  for (;;) {
    const { catalog } = current;
    const scope = await catalog.scopeOf(document);
    const plan = await planImports(catalog, document, facts, { importer, scope });
    // In the dev server a file may have changed while we planned.
    if (catalog !== current.catalog) continue;
    return {
      ...document,
      scope,
      facts,
      plan,
      errors: [...errors, ...plan.errors],
      warnings: [...warnings, ...plan.warnings],
    };
  }
}
