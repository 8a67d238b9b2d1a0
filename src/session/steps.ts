import { overridesElements } from '../catalog/catalog.ts';
import type { DocumentHead } from '../catalog/match-set.ts';
import { applyPlan } from '../document/apply-plan.ts';
import { planImports, type Plan } from '../document/plan-imports.ts';
import { readFacts, type Facts } from '../document/read-facts.ts';
import { findShadowedProps } from '../document/shadowed-props.ts';
import { claims, fencePlaceholder, renderedLang } from '../document/syntax.ts';
import { mapNodes, type CodeHolder, type TreeEditor, type TreeNode } from '../document/tree.ts';
import { attempt, Fault, throwIfAny } from '../shared/fault.ts';
import { NeedsPositions, type Compilation } from './compilations.ts';
import { missedSyntax } from './pipeline-faults.ts';
import { claimedNames } from './prepare-syntax.ts';
import type { PlannedDocument, Session } from './session.ts';
import { skimDocument } from './skim-document.ts';

// The steps that both processors run on a document, in this order.

/** Whether a pass has a document before it that is ours to work on. */
export function isServed({ compilations }: Session, file: string): boolean {
  return file.endsWith('.mdx') || compilations.of(file).markers !== undefined;
}

/** Straight after parsing: directives, alerts and the tags of `.md`. Gives the same list if nothing changes. */
export function convertEarly(
  session: Session,
  file: string,
  nodes: TreeNode[],
  reparse?: (holder: CodeHolder) => CodeHolder,
): TreeNode[] {
  const compilation = session.compilations.of(file);
  const { early, markers } = compilation;
  if (!early || early.isConverted) return nodes;
  try {
    const converted = early.convert(nodes, reparse);
    return markers?.lower(converted) ?? converted;
  } catch (error) {
    // Astro would print the stack of anything thrown through its Markdown pipeline.
    if (!(error instanceof Fault)) throw error;
    compilation.fault = error;
    return [];
  }
}

/** After the site's Markdown plugins, and before the highlighter. Gives the same list if nothing changes. */
export async function convertFences(
  session: Session,
  document: DocumentHead,
  nodes: TreeNode[],
): Promise<TreeNode[]> {
  // The last step reports a fault, along with any others.
  const scope = hasFences(session) ? await attempt(() => session.catalog.scopeOf(document)) : undefined;
  if (!scope || scope instanceof Fault) return nodes;
  const { markers } = session.compilations.of(document.file);
  return mapNodes(nodes, (node) => {
    if (node.type !== 'code' || !node.lang || !claims(scope, `fence:${node.lang}`)) return undefined;
    return markers?.lower([fencePlaceholder(node)]) ?? [fencePlaceholder(node)];
  });
}

export async function needsAllNodes(session: Session, document: DocumentHead): Promise<boolean> {
  if (session.compilations.of(document.file).isInspection) return true;
  const scope = await attempt(() => session.catalog.scopeOf(document));
  return !(scope instanceof Fault) && overridesElements(scope);
}

export function hasFences({ config }: Session): boolean {
  return claimedNames(config, 'fence').length > 0;
}

/** Adds what the document needs. `mayHaveMissedSyntax` says that the first step may not have run. */
export async function addImports(
  session: Session,
  document: DocumentHead,
  nodes: readonly TreeNode[],
  editor: TreeEditor,
  mayHaveMissedSyntax: boolean,
): Promise<Plan> {
  const compilation = session.compilations.of(document.file);
  const facts = readFacts(nodes);
  // A mask is not as long as what it hides, so only the line is sure.
  if (compilation.early) for (const use of facts.uses) use.start &&= { line: use.start.line, column: 1 };
  const plan = await planNow(session, document, facts);
  const isFence = (node: TreeNode): boolean => claims(plan.scope, `fence:${renderedLang(node)}`);
  if (mayHaveMissedSyntax && nodes.some(isFence)) plan.faults.push(missedSyntax(document.file, 'fences'));
  if (compilation.early?.isConverted === false) plan.faults.push(missedSyntax(document.file, 'directives'));
  const isUnplaced = plan.faults.length + plan.unknown.length > 0 && facts.uses.some(({ start }) => !start);
  if (compilation.skipsPositions && isUnplaced) throw new NeedsPositions();
  compilation.found = { frontmatter: document.frontmatter, nodes, facts, plan };
  if (compilation.isInspection) throw new Error('The rest of the compilation is not needed.');
  announce(session, { ...document, facts, plan });
  applyPlan(nodes, plan, facts, editor);
  return plan;
}

/** In the dev server a file may change while we plan. */
export async function planNow(session: Session, document: DocumentHead, facts: Facts): Promise<Plan> {
  for (;;) {
    const { catalog } = session;
    const plan = await planImports(catalog, document, facts);
    if (catalog === session.catalog) return plan;
  }
}

/** Sätteri 0.9 calls no plugin for a document that renders nothing. */
export async function planIfEmpty(
  session: Session,
  file: string,
  text: string,
): Promise<Compilation['found']> {
  const { frontmatter, bodyStart } = skimDocument(text, session.config);
  const lines = text.slice(bodyStart).split('\n');
  if (!lines.every((line) => /^\s*(?:$|\[.*\]:)/.test(line))) return undefined;
  const facts = readFacts([]);
  return { frontmatter, nodes: [], facts, plan: await planNow(session, { file, frontmatter }, facts) };
}

/** Tells of a document that is planned for a page, then throws its faults and says its warnings. */
export function announce(session: Session, document: PlannedDocument): void {
  const { plan } = document;
  session.emit('planned', document);
  throwIfAny([...plan.faults, ...fatalUnknown(session, plan)]);
  const unknown = session.config.unknownTags === 'warn' ? plan.unknown : [];
  // Once a name, and again after a change in the dev server.
  for (const { name, fault } of [...unknown, ...plan.nearMisses]) {
    session.catalog.graph.once(announce, name, () => session.emit('warning', fault));
  }
}

/** An island needs a real import, so no prop can come to its rescue. */
function fatalUnknown({ config }: Session, plan: Plan): Fault[] {
  return plan.unknown
    .filter(({ island }) => island || config.unknownTags === 'error')
    .map(({ fault }) => fault);
}

export async function warnOfShadowedProps(
  session: Session,
  { facts, plan }: Pick<PlannedDocument, 'facts' | 'plan'>,
): Promise<void> {
  for (const fault of await findShadowedProps(session.catalog, facts, plan)) session.warn(fault);
}
