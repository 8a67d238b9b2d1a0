import { overridesElements, type Catalog } from '../catalog/catalog.ts';
import { planImports } from '../document/plan-imports.ts';
import type { PlannedDocument } from '../session/session.ts';

/**
 * The documents that the dev server has compiled. To learn which of them a change affects, we plan each again
 * and compare: that needs no parsing, and cannot miss a dependency as a record of who read what could.
 */
export class CompiledDocuments {
  readonly #documents = new Map<string, PlannedDocument>();
  #beforeChange: Map<string, PlannedDocument> | undefined;

  get files(): string[] {
    return [...this.#documents.keys()];
  }

  add(document: PlannedDocument): void {
    this.#documents.set(document.file, { ...document });
  }

  delete(file: string): void {
    this.#documents.delete(file);
  }

  /** Keeps the present plans for `findStale`, as a request under way may compile a document before it runs. */
  expectChange(): void {
    this.#beforeChange ??= new Map(this.#documents);
  }

  /** The documents that now compile differently. */
  async findStale(catalog: Catalog): Promise<string[]> {
    const earlier = this.#beforeChange;
    this.#beforeChange = undefined;
    const stale = await Promise.all(
      [...this.#documents.values()].map(async (document) => {
        const before = outcome(earlier?.get(document.file) ?? document, catalog);
        document.plan = await planImports(catalog, document, document.facts);
        return outcome(document, catalog) === before ? [] : [document.file];
      }),
    );
    return stale.flat();
  }
}

function outcome({ plan, facts }: PlannedDocument, { graph }: Catalog): string {
  const { bindings, tagNames, memberRoots, elements, typedElements, syntax } = plan;
  const faults = [...plan.faults, ...plan.unknown.map(({ fault }) => fault)];
  return JSON.stringify([
    bindings.imports,
    // Without overrides in scope, a document's elements were never collected, so the plan could not show new ones.
    overridesElements(plan.scope),
    // A `.md` file has tags and elements only where its scope had a name for them.
    facts.mentioned?.map((name) =>
      plan.scope.layers.some(({ names, kits }) => names.has(name) || kits.has(name)),
    ),
    facts.mentioned && plan.scope.layers.flatMap((layer) => [...layer.elements.keys()]),
    [bindings.constants, tagNames, memberRoots, elements, typedElements, syntax].map((collection) => [
      ...collection,
    ]),
    faults.map((fault) => fault.describe(graph.root)),
  ]);
}
