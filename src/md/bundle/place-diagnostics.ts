import { htmlTagNames } from 'html-tag-names';
import type { Catalog, Scope } from '../../catalog/catalog.ts';
import { findClaims } from '../../plan/find-claims.ts';
import { explainUnknownSyntax } from '../../plan/unknown-syntax.ts';
import { closeNames, cureForUnknown } from '../../plan/unknown-tag.ts';
import type { StoredDiagnostic } from '../../runtime/page/markers.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';

type StoredUnknown = NonNullable<StoredDiagnostic['unknown']>;
type Words = Pick<StoredDiagnostic, 'message' | 'hint'>;

/** What the render of a document has found wrong, by severity. */
export async function placeDiagnostics(
  catalog: Catalog,
  scope: Scope,
  file: string,
  stored: StoredDiagnostic[],
): Promise<Record<'error' | 'warning', Diagnostic[]>> {
  const placed = { error: [] as Diagnostic[], warning: [] as Diagnostic[] };
  const { ignore = [] } = catalog.config.markdown || {};
  for (const { severity, line, column, unknown, ...own } of stored) {
    if (ignore.some((name) => name === unknown?.name || name === unknown?.written)) continue;
    const words = unknown
      ? await (unknown.kind === 'tag' ? explainTag : explainSyntax)(catalog, scope, unknown, file)
      : own;
    if (!words) continue;
    // A name that is missing from many documents is one mistake, which a build reports once.
    const options = unknown?.kind === 'tag' ? ({ code: 'unknown-tag', subject: unknown.name } as const) : own;
    // A component that is plainly meant would leave a hole in the page.
    const isMissing = unknown?.kind === 'tag' && unknown.looksUsed && !unknown.isTaken;
    const { unknownTags = 'error' } = catalog.config;
    placed[severity === 'error' || (isMissing && unknownTags === 'error') ? 'error' : 'warning'].push(
      new Diagnostic({ file, line, column }, words.message, words.hint, options),
    );
  }
  return placed;
}

async function explainTag(
  catalog: Catalog,
  scope: Scope,
  { name: tag, looksUsed, isIsland }: StoredUnknown,
  file: string,
): Promise<Words | undefined> {
  if (catalog.config.unknownTags === 'ignore' && !isIsland) return undefined;
  const name = String(tag).split('.')[0]!;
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

async function explainSyntax(catalog: Catalog, scope: Scope, unknown: StoredUnknown): Promise<Words> {
  const claims = await findClaims(catalog, scope, { tags: [], hasSyntax: true });
  const { message, hint } = explainUnknownSyntax(claims, {
    ...unknown,
    name: String(unknown.name),
    written: String(unknown.written),
  });
  return { message, hint: `${hint} ${toIgnore(unknown.name)}` };
}
