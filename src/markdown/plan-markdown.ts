import type { Catalog } from '../catalog/catalog.ts';
import type { DocumentHead } from '../catalog/match-set.ts';
import type { SyntaxKey } from '../config-schema/config.ts';
import { addSyntax, emptyFacts, islandKind, type Facts } from '../pipeline/analyze/analyze.ts';
import { planDocument, type PlannedDocument, type Warning } from '../pipeline/plan/plan-document.ts';
import { scopeOrEmpty } from '../pipeline/plan/plan-imports.ts';
import type { Needs } from '../runtime/needs.ts';
import { Fault } from '../shared/fault.ts';
import { isElementName } from '../shared/identifiers.ts';
import { isAbsolute } from '../shared/paths.ts';

/** No import is needed for these. A directive may name an element, and a plugin may add one that fills a slot. */
export function isPlainTag(name: string): boolean {
  return name === 'Fragment' || isElementName(name);
}

export function isSyntaxKey(name: string): name is SyntaxKey {
  return /^(?:fence|directive|alert):/.test(name);
}

/** The second and third steps, for `.md`: from what its HTML needs to a plan. */
export async function planMarkdown(
  session: { readonly catalog: Catalog },
  document: DocumentHead,
  needs: Needs,
  importer?: string,
): Promise<PlannedDocument> {
  const { file } = document;
  const noted = needs.notes.map(({ message, hint, line, column, name, isError }) => ({
    fault: new Fault({ file, line, column }, message, hint),
    name,
    isError,
  }));
  const facts = analyzeNeeds(needs, await takesImages(session.catalog, document, needs));
  const planned = await planDocument(session, document, facts, { importer });
  // There is no prop that could still supply a tag, as those in `provided` are never unknown.
  const faults = [
    ...noted.filter(({ isError }) => isError).map(({ fault }) => fault),
    ...planned.faults,
    ...planned.plan.unknown.map(({ fault }) => fault),
  ];
  const warnings: Warning[] = noted.filter(({ isError }) => !isError);
  const plan = Object.freeze({ ...planned.plan, unknown: [] });
  // A slip in a CMS's text must not stop a build.
  return isAbsolute(file)
    ? { ...planned, plan, faults, warnings }
    : { ...planned, plan, faults: [], warnings: [...faults.map((fault) => ({ fault })), ...warnings] };
}

function analyzeNeeds({ components, elements, pictures }: Needs, withImages: boolean): Facts {
  const facts = emptyFacts();
  for (const { name: tag, directive = '' } of components) {
    const [name = '', ...members] = tag.split('.');
    const island = islandKind(directive);
    if (isSyntaxKey(tag)) addSyntax(facts, tag, island);
    else if (!isPlainTag(tag)) facts.uses.push({ name, members, isTag: true, inEsm: false, island });
  }
  return {
    ...facts,
    elements: new Set(elements),
    pictures: pictures.filter(({ tag }) => tag !== 'img' || withImages),
  };
}

/** Whether a component may render the images of Markdown's own `![](…)`. */
async function takesImages(catalog: Catalog, document: DocumentHead, { pictures }: Needs): Promise<boolean> {
  if (!catalog.config.images || !pictures.some(({ tag }) => tag === 'img')) return false;
  const { layers } = await scopeOrEmpty(catalog, document);
  return layers.some(({ elements }) => elements.has('img')) || (await catalog.passedComponents()).has('img');
}
