import { EMPTY_SCOPE, overridesElements, type Catalog, type Scope } from '../../catalog/catalog.ts';
import type { DocumentHead } from '../../catalog/match-set.ts';
import { attempt, Fault } from '../../shared/fault.ts';
import { isComponentName } from '../../shared/identifiers.ts';
import { emptyFacts, type Facts } from '../analyze/analyze.ts';
import { Bindings, type BindingOptions } from './bindings.ts';
import { Locator } from './locate-use.ts';
import { planNames } from './plan-names.ts';
import { noOverrides, planOverrides } from './plan-overrides.ts';
import { planPictures } from './plan-pictures.ts';
import type { Plan } from './plan.ts';

export interface Document extends DocumentHead {
  /** The frontmatter before any plugin changed it, if the document's syntax was claimed by that. */
  writtenFrontmatter?: Record<string, unknown>;
}

/** The third step. In a trial, as `init` makes many, a fault gets no line number. */
export async function planImports(
  catalog: Catalog,
  document: Document,
  given: Facts,
  {
    importer = document.file,
    isForEject = false,
    isTrial = false,
  }: Partial<BindingOptions & { isTrial: boolean }> = {},
): Promise<Plan> {
  const { file, writtenFrontmatter } = document;
  const found = await attempt(() => catalog.scopeOf(document));
  // With no scope, every name would be reported as unknown on top of the real fault.
  const [scope, facts] = found instanceof Fault ? [EMPTY_SCOPE, emptyFacts()] : [found, given];
  const syntaxScope =
    writtenFrontmatter && (await scopeOrEmpty(catalog, { file, frontmatter: writtenFrontmatter }));
  const locator = new Locator(file, facts.uses, { searches: !isTrial });
  const bindings = new Bindings(catalog, facts, locator, { importer, isForEject });
  const context = { catalog, file, scope, facts, bindings, locator };

  const names = await planNames(context);
  const planned = await attempt(() => planOverrides(context, syntaxScope ?? scope));
  const overrides = planned instanceof Fault ? noOverrides() : planned;
  const renderedBy: ReadonlyMap<string, string> = overrides.syntax;
  const ofComponents = facts.pictures.filter(({ tag }) => isComponentName(renderedBy.get(tag) ?? 'Tag'));
  const { pictures, faults } = await planPictures(
    catalog,
    { file, importer },
    ofComponents,
    bindings,
    locator,
  );
  return Object.freeze({
    ...names,
    ...overrides,
    pictures,
    imports: bindings.imports,
    constants: bindings.constants,
    islandNames: bindings.islandNames,
    overridesElements: overridesElements(scope),
    faults: [
      ...(found instanceof Fault ? [found] : []),
      ...names.faults,
      ...(planned instanceof Fault ? [planned.orAt({ file })] : []),
      ...faults,
    ],
  });
}

/** For all but planning itself, which reports the fault. */
export async function scopeOrEmpty(catalog: Catalog, document: DocumentHead): Promise<Scope> {
  const scope = await attempt(() => catalog.scopeOf(document));
  return scope instanceof Fault ? EMPTY_SCOPE : scope;
}
