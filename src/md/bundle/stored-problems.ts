import { htmlTagNames } from 'html-tag-names';
import type { Catalog } from '../../catalog/catalog.ts';
import type { Scope } from '../../catalog/scope.ts';
import { closeNames, cureForUnknown, explainUnknownSyntax } from '../../plan/explain-unknown.ts';
import { findClaims } from '../../plan/find-claims.ts';
import type { StoredProblem } from '../../runtime/page/markers.ts';
import { addProblem, type Diagnostics } from '../../shared/diagnostic.ts';
import { rootOf } from '../../shared/identifiers.ts';
import type { Problem } from '../../shared/problem.ts';

type StoredUnknown = NonNullable<StoredProblem['unknown']>;

/** What the render of a document has found wrong, by severity. */
export async function placeDiagnostics(
  catalog: Catalog,
  scope: Scope,
  file: string,
  stored: StoredProblem[],
): Promise<Diagnostics> {
  const found: Diagnostics = { errors: [], warnings: [] };
  const { ignore = [] } = catalog.config.markdown || {};
  for (const { line, column, unknown, ...own } of stored) {
    if (ignore.some((name) => name === unknown?.name || name === unknown?.written)) continue;
    const problem = unknown ? await explainUnknown(catalog, scope, unknown, file) : own;
    if (problem) addProblem(found, { file, line, column }, problem);
  }
  return found;
}

/** Gives nothing for what is most likely prose, such as `<YOUR_KEY>`. */
async function explainUnknown(
  catalog: Catalog,
  scope: Scope,
  unknown: StoredUnknown,
  file: string,
): Promise<(Problem & { subject?: string }) | undefined> {
  if (unknown.kind !== 'tag') return explainSyntax(catalog, scope, unknown);
  const problem = await explainTag(catalog, scope, unknown, file);
  const { unknownTags = 'error' } = catalog.config;
  // A component that is plainly meant would leave a hole in the page.
  const severity = unknown.looksUsed && !unknown.isTaken && unknownTags === 'error' ? 'error' : 'warning';
  return problem && { ...problem, severity, code: 'unknown-tag', subject: unknown.name };
}

async function explainTag(
  catalog: Catalog,
  scope: Scope,
  { name: tag, looksUsed, isIsland }: StoredUnknown,
  file: string,
): Promise<Problem | undefined> {
  if (catalog.config.unknownTags === 'ignore' && !isIsland) return undefined;
  const name = rootOf(String(tag));
  if (scope.loaders !== undefined && scope.loaders !== true) {
    const { tags } = await findClaims(catalog, await catalog.loaderScope(true), {
      tags: [name],
      hasSyntax: false,
    });
    if (tags.has(name) && looksUsed) {
      return {
        message: `<${name}> is not among the components of text with no file, so it stays raw HTML.`,
        hint: `To allow it, list it: markdown: { loaders: ['${name}'] }. ${toIgnore(tag)}`,
      };
    }
    if (!scope.loaders) return undefined;
  }
  if (!looksUsed && (await closeNames(catalog, scope, name, [])).length === 0) return undefined;
  const cure = await cureForUnknown(catalog, scope, file, { declared: new Set() }, name);
  const asHtml = htmlTagNames.includes(name.toLowerCase())
    ? ` If HTML is meant, write <${name.toLowerCase()}>.`
    : '';
  return { message: `Nothing supplies <${name}>.`, hint: `${cure}${asHtml} ${toIgnore(tag)}` };
}

function toIgnore(name: string): string {
  return `If it is meant as it is, add '${name}' to \`markdown: { ignore }\`.`;
}

async function explainSyntax(catalog: Catalog, scope: Scope, unknown: StoredUnknown): Promise<Problem> {
  const claims = await findClaims(catalog, scope, { tags: [], hasSyntax: true });
  const { message, hint } = explainUnknownSyntax(claims, {
    ...unknown,
    name: String(unknown.name),
    written: String(unknown.written),
  });
  return { message, hint: `${hint} ${toIgnore(unknown.name)}` };
}
