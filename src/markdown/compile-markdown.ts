import type { Catalog, Scope } from '../catalog/catalog.ts';
import type { DocumentHead } from '../catalog/match-set.ts';
import { mayHaveAlerts } from '../document/alerts.ts';
import { findTags, maskSource, proseLines } from '../document/masks/mask-source.ts';
import type { Plan } from '../document/plan-imports.ts';
import { readFacts } from '../document/read-facts.ts';
import { claims } from '../document/syntax.ts';
import { closeNames } from '../document/unknown-tag.ts';
import type { Compilation } from '../session/compilations.ts';
import { claimedNames, knownTags, mayHaveEarlySyntax, prepareSyntax } from '../session/prepare-syntax.ts';
import type { PlannedDocument, Session } from '../session/session.ts';
import { skimDocument } from '../session/skim-document.ts';
import { planNow } from '../session/steps.ts';
import { attempt, Fault } from '../shared/fault.ts';
import { LineIndex } from '../shared/text.ts';
import { HOST_NAMES } from './habits.ts';
import { CommentMarkers } from './markers.ts';

export interface CompiledMarkdown<T> extends PlannedDocument {
  /** Left out if the document uses nothing of ours. */
  marked?: { markers: CommentMarkers; module: T };
}

const CAPITALISED_TAG = /<\/?(\p{Lu}[\p{L}\p{N}_]*)/gu;

export function mentionsTags(text: string): boolean {
  return text.search(CAPITALISED_TAG) !== -1;
}

/** Whether a document surely uses a tag, which can often be told without rendering it. */
export async function plainlyUsesTags(
  { catalog, config }: Session,
  file: string,
  text: string,
): Promise<boolean> {
  const { frontmatter, bodyStart } = skimDocument(text, config);
  const scope = await attempt(() => catalog.scopeOf({ file, frontmatter }));
  if (scope instanceof Fault) return false;
  const tags = await knownTags(catalog, scope, mentionedIn(text));
  return Boolean(maskSource(text, bodyStart, { directives: new Set(), tags })?.isPlainlyUsed);
}

function mentionedIn(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(CAPITALISED_TAG), (match) => match[1]!))];
}

/** Plans a `.md` file. `render` runs Astro's own pipeline on it, and is called only if its text may use something. */
export async function compileMarkdown<T>(
  session: Session,
  file: string,
  text: string,
  render: () => Promise<T>,
): Promise<CompiledMarkdown<T>> {
  const { catalog, config } = session;
  const { frontmatter, bodyStart } = skimDocument(text, config);
  const head: DocumentHead = { file, frontmatter };
  const mentioned = mentionedIn(text);
  const found = await attempt(() => catalog.scopeOf(head));
  // Planning reports the fault.
  const scope = found instanceof Fault ? { layers: [], missedSets: [] } : found;
  const known = await knownTags(catalog, scope, mentioned);

  const markers = new CommentMarkers(text, scope);
  const compilation: Compilation = {
    file,
    isInspection: false,
    markers,
    skipsPositions: !mayHaveAlerts(text),
  };
  if (known.size > 0 || mayHaveEarlySyntax(config, text)) {
    compilation.early = await prepareSyntax(config, scope, file, text, known);
  }
  const hasFence = claimedNames(config, 'fence').some(
    (lang) => text.includes(lang) && claims(scope, `fence:${lang}`),
  );
  const module =
    compilation.early || hasFence || markers.hasOverrides
      ? await session.compilations.run(compilation, render)
      : undefined;

  // An element that fills a slot is the author's own, like any other typed tag.
  const nodes = markers.marked.filter((node) => node.name !== 'Fragment' && !/^[a-z]/.test(node.name ?? ''));
  const facts = { ...readFacts(nodes), hostNames: HOST_NAMES, mentioned };
  const plan = await planNow(session, head, facts);
  if (compilation.fault) plan.faults.unshift(compilation.fault);
  // There is no prop that could still supply a tag.
  plan.faults.push(...plan.unknown.splice(0).map(({ fault }) => fault));
  const unknown = mentioned.filter((name) => !known.has(name) && !config.provided.has(name));
  if (config.unknownTags !== 'ignore') {
    plan.nearMisses = await findNearMisses(catalog, scope, file, text, bodyStart, unknown);
  }
  return { ...head, facts, plan, marked: module && nodes.length > 0 ? { markers, module } : undefined };
}

async function findNearMisses(
  catalog: Catalog,
  scope: Scope,
  file: string,
  text: string,
  bodyStart: number,
  names: string[],
): Promise<Plan['nearMisses']> {
  const misses: Plan['nearMisses'] = [];
  for (const name of names) {
    const close = await closeNames(catalog, scope, name, []);
    const tag =
      close.length > 0
        ? findTags(text, proseLines(text, bodyStart)).find((other) => other.name === name)
        : undefined;
    if (!tag) continue;
    const place = { file, ...new LineIndex(text).pointAt(tag.start) };
    misses.push({
      name,
      fault: new Fault(
        place,
        `Nothing supplies <${name}>, so it stays raw HTML.`,
        `Did you mean ${close.join(' or ')}?`,
      ),
    });
  }
  return misses;
}
