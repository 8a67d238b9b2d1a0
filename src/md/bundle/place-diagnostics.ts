import type { Catalog, Scope } from '../../catalog/catalog.ts';
import { findClaims } from '../../plan/find-claims.ts';
import { closeNames, cureForUnknown } from '../../plan/unknown-tag.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { nearest } from '../../shared/nearest.ts';
import { splitKey } from '../../syntax/claims.ts';
import type { StoredDiagnostic } from '../../runtime/page/markers.ts';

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
    placed[severity === 'error' ? 'error' : 'warning'].push(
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
  return { message: `Nothing supplies <${name}>, so it stays raw HTML.`, hint: `${cure} ${toIgnore(tag)}` };
}

async function explainSyntax(
  catalog: Catalog,
  scope: Scope,
  { kind, name, written }: StoredUnknown,
): Promise<Words> {
  const { syntax } = await findClaims(catalog, scope, { tags: [], hasSyntax: true });
  const listed = [...syntax.keys()].map(splitKey).flatMap(([other, key]) => (other === kind ? key : []));
  const [meant] = nearest(String(name), listed);
  const cure = meant
    ? `Did you mean ${kind === 'alert' ? `[!${meant.toUpperCase()}]` : String(written).replace(name, meant)}?`
    : `Give it a component: ${kind}s: { '${name}': 'Callout' }.`;
  return {
    message: `\`${written}\` is not listed in \`${kind}s\`, so it gets no component.`,
    hint: `${cure} ${toIgnore(name)}`,
  };
}

function toIgnore(name: string): string {
  return `If it is meant as it is, add '${name}' to \`markdown: { ignore }\`.`;
}
