import { overridesElements, type Catalog } from '../catalog/catalog.ts';
import type { DocumentHead } from '../catalog/match-set.ts';
import { applyPlan } from '../document/apply-plan.ts';
import { claimsFence, renderedLang } from '../document/fences.ts';
import { planImports, type Plan } from '../document/plan-imports.ts';
import { readFacts } from '../document/read-facts.ts';
import { findShadowedProps } from '../document/shadowed-props.ts';
import type { TreeEditor, TreeNode } from '../document/tree.ts';
import { attempt, Fault, throwIfAny } from '../shared/fault.ts';
import { missedFences } from './pipeline-faults.ts';
import type { PlannedDocument, Session } from './session.ts';

// The two steps that both processors run on a document.

/** Which of these `code` nodes are to become components. */
export async function selectFences(
  session: Session,
  document: DocumentHead,
  nodes: TreeNode[],
): Promise<TreeNode[]> {
  if (nodes.length === 0) return [];
  // The second step reports a fault, along with any others.
  const scope = await attempt(() => session.catalog.scopeOf(document));
  return scope instanceof Fault ? [] : nodes.filter(({ lang }) => claimsFence(scope, lang));
}

export async function needsAllNodes(session: Session, document: DocumentHead): Promise<boolean> {
  if (session.compilations.of(document.file).isInspection) return true;
  const scope = await attempt(() => session.catalog.scopeOf(document));
  return !(scope instanceof Fault) && overridesElements(scope);
}

export function hasFences({ config }: Session): boolean {
  return config.lists.some(({ fences }) => fences.size > 0);
}

/** Adds what the document needs. `mayHaveMissedSyntax` says that the first step may not have run. */
export async function addImports(
  session: Session,
  document: DocumentHead,
  nodes: readonly TreeNode[],
  editor: TreeEditor,
  mayHaveMissedSyntax: boolean,
): Promise<Plan> {
  const facts = readFacts(nodes);
  let catalog: Catalog;
  let plan: Plan;
  // In the dev server a file may change while we plan.
  do {
    catalog = session.catalog;
    plan = await planImports(catalog, document, facts);
  } while (catalog !== session.catalog);

  if (mayHaveMissedSyntax && nodes.some((node) => claimsFence(plan.scope, renderedLang(node)))) {
    plan.faults.push(missedFences(document.file));
  }
  const compilation = session.compilations.of(document.file);
  compilation.found = { frontmatter: document.frontmatter, nodes, facts, plan };
  if (compilation.isInspection) throw new Error('The rest of the compilation is not needed.');
  session.emit('planned', { ...document, facts, plan });

  throwIfAny([...plan.faults, ...fatalUnknown(session, plan)]);
  if (session.config.unknownTags === 'warn') {
    // Once a name, and again after a change in the dev server.
    for (const { name, fault } of plan.unknown) {
      catalog.graph.once(addImports, name, () => session.emit('warning', fault));
    }
  }
  applyPlan(nodes, plan, facts, editor);
  return plan;
}

/** An island needs a real import, so no prop can come to its rescue. */
function fatalUnknown({ config }: Session, plan: Plan): Fault[] {
  return plan.unknown
    .filter(({ isIsland }) => isIsland || config.unknownTags === 'error')
    .map(({ fault }) => fault);
}

export async function warnOfShadowedProps(
  session: Session,
  { facts, plan }: Pick<PlannedDocument, 'facts' | 'plan'>,
): Promise<void> {
  for (const fault of await findShadowedProps(session.catalog, facts, plan)) session.warn(fault);
}
