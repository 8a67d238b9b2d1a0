import { posix } from 'node:path';
import type { Catalog } from '../catalog/catalog.ts';
import type { DocumentHead } from '../catalog/match-set.ts';
import { overridesElements, type Scope } from '../catalog/scope.ts';
import { hasIslands } from '../config-schema/config.ts';
import { attempt, Diagnostic } from '../shared/diagnostic.ts';
import { isComponentName } from '../shared/identifiers.ts';
import { createCache } from '../shared/maps.ts';
import { Bindings, type BindingOptions } from './bindings.ts';
import { checkTags } from './check-tags.ts';
import { emptyFacts, type Facts } from './facts.ts';
import { Locator } from './locator.ts';
import { planIslands } from './plan-islands.ts';
import { planNames } from './plan-names.ts';
import { noOverrides, planOverrides } from './plan-overrides.ts';
import { planPictures } from './plan-pictures.ts';
import type { Plan } from './plan.ts';

export interface DocumentToPlan extends DocumentHead {
  /** The frontmatter before any plugin changed it, if the document's syntax was claimed by that. */
  writtenFrontmatter?: Record<string, unknown>;
}

interface PlanOptions extends Partial<BindingOptions> {
  /** The document's scope, if the caller has found it already. */
  scope?: Scope;
  /** Diagnostics need no line number. That saves time in `init`, which tries many plans. */
  isTrial?: boolean;
}

/** Works out the imports that a document needs for what it uses. */
export async function planImports(
  catalog: Catalog,
  document: DocumentToPlan,
  facts: Facts,
  options: PlanOptions = {},
): Promise<Plan> {
  const scope = options.scope ?? (await catalog.scopeOf(document));
  const planFor = (given: Facts): Promise<Plan> => planOnceForAll(catalog, document, scope, given, options);
  const asWritten = await planFor(facts);
  if (scope.error) return asWritten;
  const planning = { catalog, file: document.file, scope, facts };
  const plan = hasIslands(catalog.config) ? await planIslands(planning, asWritten, planFor) : asWritten;
  // A stranger's props are screened as the page is rendered, and that reports what it leaves out.
  const isChecked = !options.isTrial && !options.isForEject && !scope.isUntrusted;
  return isChecked ? { ...plan, warnings: await checkTags(planning, asWritten) } : plan;
}

const sharedPlans = createCache<Promise<Plan>>();

/** The documents of one folder that use the same names have the same plan, unless it has something to report. */
async function planOnceForAll(
  catalog: Catalog,
  document: DocumentToPlan,
  scope: Scope,
  facts: Facts,
  options: PlanOptions,
): Promise<Plan> {
  const planAlone = (): Promise<Plan> => planAsWritten(catalog, document, scope, facts, options);
  if (facts.own || facts.pictures.length > 0 || options.isForEject) return planAlone();
  const { file, writtenFrontmatter } = document;
  if (writtenFrontmatter && scope !== (await catalog.scopeOf({ file, frontmatter: writtenFrontmatter }))) {
    return planAlone();
  }
  const { importer = file } = options;
  const { uses, declared, syntax, elements, typedElements } = facts;
  const key = JSON.stringify([
    [posix.dirname(importer), posix.extname(importer)],
    [uses, [...declared], [...syntax]],
    overridesElements(scope) && [[...elements], [...typedElements]],
  ]);
  let own: Promise<Plan> | undefined;
  const plan = await sharedPlans(scope, key, () => (own = planAlone()));
  return own || plan.errors.length + plan.unknown.length === 0 ? plan : planAlone();
}

/** The plan for the tags as they are written, with no directive but their own. */
async function planAsWritten(
  catalog: Catalog,
  document: DocumentToPlan,
  scope: Scope,
  given: Facts,
  { importer = document.file, isForEject = false, isTrial = false }: PlanOptions,
): Promise<Plan> {
  const { file, writtenFrontmatter } = document;
  // With no scope, every name would be reported as unknown on top of the real error.
  const facts = scope.error ? emptyFacts() : given;
  const syntaxScope =
    writtenFrontmatter && (await catalog.scopeOf({ file, frontmatter: writtenFrontmatter }));
  const locator = new Locator(file, facts.uses, { text: isTrial ? '' : undefined });
  const bindings = new Bindings(catalog, facts, locator, { importer, isForEject });
  const context = { catalog, file, scope, facts, bindings, locator };

  const names = await planNames(context);
  const planned = await attempt(() => planOverrides(context, syntaxScope ?? scope));
  const overrides = planned instanceof Diagnostic ? noOverrides() : planned;
  const renderedBy: ReadonlyMap<string, string> = overrides.syntax;
  const ofComponents = facts.pictures.filter(({ tag }) => isComponentName(renderedBy.get(tag) ?? 'Tag'));
  const { pictures, errors } = await planPictures(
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
    warnings: [],
    imports: bindings.imports,
    constants: bindings.constants,
    islandNames: bindings.islandNames,
    islands: new Map(),
    overridesElements: overridesElements(scope),
    errors: [
      ...(scope.error ? [scope.error] : []),
      ...names.errors,
      ...(planned instanceof Diagnostic ? [planned.orAt({ file })] : []),
      ...errors,
    ],
  });
}
