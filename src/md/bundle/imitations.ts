import type { Catalog } from '../../catalog/catalog.ts';
import { findClaims, mentionsSyntax } from '../../plan/find-claims.ts';
import type { NeededComponent, Needs } from '../../runtime/page/needs.ts';
import { isElementName, rootOf } from '../../shared/identifiers.ts';
import { isAbsolute, readText } from '../../shared/paths.ts';
import { isSyntaxKey, mentionedTags } from '../../syntax/claims.ts';
import type { Journal } from '../loaders/journal.ts';

/** Any other directive may fail the whole build, which a stranger's text must not be able to do. */
const BUILT_IN_DIRECTIVE = /^client:(?:load|idle|visible|media|only)$/;

/** Stored HTML may hold a stranger's, with comments that imitate our markers. Those get a warning and no component. */
export async function withoutImitations(
  catalog: Catalog,
  journal: Journal,
  file: string,
  stored: Needs,
): Promise<Needs> {
  const needs: Needs = { ...stored, components: [], diagnostics: [...stored.diagnostics] };
  for (const component of stored.components) {
    if (await isGiven(catalog, journal, file, component)) needs.components.push(component);
    else {
      needs.diagnostics.push({
        message: `<${[component.name, component.directive].filter(Boolean).join(' ')}> is not given to this entry, so only its children show.`,
        hint: 'An entry has the names of the .md file in its `filePath`, or else those of `markdown: { loaders }`.',
      });
    }
  }
  return needs;
}

/** Whether the entry's own text could have made this marker: its file has the tag, or `markdown.loaders` allows it. */
async function isGiven(
  catalog: Catalog,
  journal: Journal,
  file: string,
  { name, directive }: NeededComponent,
): Promise<boolean> {
  if (name === 'Fragment' || (isElementName(name) && isAbsolute(file))) return true;
  const tag = isSyntaxKey(name) ? undefined : rootOf(name);
  if (isAbsolute(file)) {
    if (journal.hasAsked(file, tag)) return true;
    const text = readText(file);
    if (tag === undefined ? mentionsSyntax(catalog.config, text) : mentionedTags(text).includes(tag)) {
      return true;
    }
  }
  if (directive && !BUILT_IN_DIRECTIVE.test(directive)) return false;
  const scope = await catalog.scopeOf({ file: isAbsolute(file) ? '' : file, frontmatter: {} });
  const claims = await findClaims(catalog, scope, { tags: tag ? [tag] : [], hasSyntax: true });
  return isSyntaxKey(name) ? claims.syntax.has(name) : claims.tags.has(tag!);
}
