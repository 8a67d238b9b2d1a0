import { emptyFacts } from '../plan/facts.ts';
import { planDocument, type CurrentCatalog, type PlannedDocument } from '../plan/plan-document.ts';
import { skimDocument } from '../plan/skim-document.ts';

/** Sätteri 0.9 calls no plugin for a document that has nothing but blank lines and link definitions. */
export async function planIfEmpty(
  site: CurrentCatalog,
  file: string,
  text: string,
): Promise<PlannedDocument | undefined> {
  const { frontmatter, bodyStart } = skimDocument(text, site.catalog.config);
  const isEmpty = text
    .slice(bodyStart)
    .split('\n')
    .every((line) => /^\s*(?:$|\[.*\]:)/.test(line));
  return isEmpty ? planDocument(site, { file, frontmatter }, emptyFacts()) : undefined;
}
