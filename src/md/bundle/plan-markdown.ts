import type { Catalog } from '../../catalog/catalog.ts';
import type { DocumentHead } from '../../catalog/match-set.ts';
import { elementTarget, overridesElements, type Scope } from '../../catalog/scope.ts';
import type { Config } from '../../config-schema/config.ts';
import { addSyntax, emptyFacts, islandKind, type Facts } from '../../plan/facts.ts';
import { findPartials } from '../../plan/partials.ts';
import { planDocument, type CurrentCatalog, type PlannedDocument } from '../../plan/plan-document.ts';
import type { ComponentTable } from '../../runtime/page/component-table.ts';
import { readNeeds, type Needs } from '../../runtime/page/needs.ts';
import type { Diagnostics } from '../../shared/diagnostic.ts';
import { isElementName } from '../../shared/identifiers.ts';
import { isSyntaxKey } from '../../syntax/claims.ts';
import type { Journal } from '../loaders/journal.ts';
import { withAllowances, withDeclaredIslands } from './allowances.ts';
import { emitTable } from './emit-table.ts';
import { withoutImitations } from './imitations.ts';
import { placeDiagnostics } from './stored-problems.ts';
import { TableModules } from './table-modules.ts';

/** A `.md` text after the first stage. */
export interface RenderedDocument extends DocumentHead {
  /** Its HTML or, where the dev server is asked by a running page, what that needs. */
  content: string | Needs;
  /** For HTML from the content store, which may imitate our markers. */
  journal?: Journal;
  /** It is the made-up document of `<Markdown>`, which has only what the site has declared. */
  isForAnyText?: boolean;
}

export interface PlannedMarkdown extends PlannedDocument {
  table: ComponentTable;
  /** The file behind each tag that is a partial. */
  partials: Map<string, string>;
}

/**
 * The second stage: from the markers of a rendered document to its plan and its table. Pages, entries, the dev server
 * and the command line all come through here.
 */
export async function planMarkdown(
  site: CurrentCatalog,
  { content, journal, isForAnyText, ...head }: RenderedDocument,
  modules: TableModules,
): Promise<PlannedMarkdown> {
  const { catalog } = site;
  const { config } = catalog;
  const scope = await catalog.scopeOf(head);
  const read = typeof content === 'string' ? readNeeds(content, overridesElements(scope)) : content;
  const given = journal ? await withoutImitations(catalog, journal, head.file, read) : read;
  const needs = scope.isUntrusted && !isForAnyText ? await withDeclaredIslands(catalog, scope, given) : given;
  const facts = analyzeNeeds(needs, await takesImages(catalog, scope, needs));
  const planned = await planDocument(site, head, facts, { importer: modules.importer });

  const stored = await placeDiagnostics(catalog, scope, head.file, needs.diagnostics);
  // There is no prop that could still supply a tag, as those in `provided` are never unknown.
  const errors = [
    ...stored.errors,
    ...planned.errors,
    ...planned.plan.unknown.map(({ diagnostic }) => diagnostic),
  ];
  const warnings = [...stored.warnings, ...planned.warnings];
  const partials = await findPartials(
    catalog,
    planned.plan,
    needs.components.map(({ name }) => name),
  );
  const indexes = Array.from(partials, ([tag, file]) => [tag, modules.ofPartial(file)] as const);
  const table = {
    ...emitTable(planned, needs.components, config.provided, modules),
    ...(partials.size > 0 && {
      partials: Object.fromEntries(indexes),
      listsPartials: config.partialHeadings,
    }),
    ...(scope.loaders !== undefined && { hasNoFile: true }),
  };
  return {
    ...planned,
    plan: Object.freeze({ ...planned.plan, unknown: [] }),
    partials,
    table: scope.isUntrusted ? await withAllowances(catalog, planned, table) : table,
    ...weigh({ errors, warnings }, config, scope),
  };
}

/** With `strict`, a warning fails the document too. Without it, a slip in a CMS's text must not stop a build. */
function weigh(found: Diagnostics, { markdown }: Config, { loaders }: Scope): Diagnostics {
  const all = [...found.errors, ...found.warnings];
  if (markdown && markdown.strict) return { errors: all, warnings: [] };
  return loaders === undefined ? found : { errors: [], warnings: all };
}

function analyzeNeeds({ components, elements, pictures, tags }: Needs, withImages: boolean): Facts {
  const facts = emptyFacts();
  for (const { name: tag, directive = '' } of components) {
    const [name = '', ...members] = tag.split('.');
    const island = islandKind(directive);
    if (isSyntaxKey(tag)) addSyntax(facts, tag, island);
    else if (tag !== 'Fragment' && !isElementName(tag)) {
      facts.uses.push({ name, members, isTag: true, inEsm: false, island });
    }
  }
  return {
    ...facts,
    tags: tags.filter((tag) => components.some(({ name }) => name === tag.name)),
    elements: new Set(elements),
    pictures: pictures.filter(({ tag }) => tag !== 'img' || withImages),
  };
}

/** Whether a component may render the images of Markdown's own `![](…)`. */
async function takesImages(catalog: Catalog, scope: Scope, { pictures }: Needs): Promise<boolean> {
  if (!pictures.some(({ tag }) => tag === 'img')) return false;
  return elementTarget(scope, 'img') !== undefined || (await catalog.passedComponents()).has('img');
}
