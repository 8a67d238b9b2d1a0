import { htmlTagNames } from 'html-tag-names';
import type { Catalog, Scope } from '../catalog/catalog.ts';
import { findKit } from '../catalog/kits.ts';
import type { DocumentHead } from '../catalog/match-set.ts';
import { isReserved } from '../catalog/reserved-names.ts';
import type { Config, SyntaxKey } from '../config-schema/config.ts';
import { attempt } from '../shared/fault.ts';
import { isAbsolute } from '../shared/paths.ts';
import { mayHaveSyntax, NO_CLAIMS, type Claims, type SyntaxRule } from '../syntax/claims.ts';
import { Masks } from '../syntax/masks.ts';
import type { Findings } from '../syntax/scan/findings.ts';
import { scan } from '../syntax/scan/scan.ts';
import { scopeOrEmpty } from './plan/plan-imports.ts';
import { formatOf } from './skim-document.ts';

/** What a quick look at a text shows. Most documents mention nothing, and are spared the rest of this step. */
export interface Mentions {
  /** In `.md`: the capitalised names that are written like a tag. */
  tags: string[];
  /** It may have a fence, a directive or an alert that some list claims. */
  hasSyntax: boolean;
}

export interface Prepared extends Pick<Findings, 'problems' | 'otherTags'> {
  claims: Claims;
  /** Left out if the text can be parsed as it is. */
  masks?: Masks;
}

export const UNPREPARED: Prepared = { claims: NO_CLAIMS, problems: [], otherTags: new Map() };

export function mentionsSyntax({ lists }: Config, body: string): boolean {
  return lists.some(({ syntax }) => mayHaveSyntax(syntax.keys(), body));
}

export function mentionedTags(text: string): string[] {
  return [...new Set(text.match(/(?<=<\/?)\p{Lu}[\p{L}\p{N}_]*/gu))];
}

/** The first step: finds what is ours in a document's body, and masks it for the parser. */
export async function prepare(
  catalog: Catalog,
  document: DocumentHead,
  body: string,
  mentions: Mentions,
): Promise<Prepared> {
  const claims = await findClaims(catalog, document, mentions);
  const findings = scan(body, 0, formatOf(document.file), claims);
  const { pieces, problems, otherTags } = findings;
  return { claims, problems, otherTags, masks: pieces.length > 0 ? new Masks(body, findings) : undefined };
}

export async function findClaims(
  catalog: Catalog,
  document: DocumentHead,
  { tags, hasSyntax }: Mentions,
): Promise<Claims> {
  const scope = await scopeOrEmpty(catalog, document);
  const claimed = new Map<string, 'strict' | 'lenient'>();
  const { provided, loaders } = catalog.config;
  const hasFile = isAbsolute(document.file);
  for (const name of tags.filter((tag) => !isReserved(tag))) {
    const isGiven = hasFile || loaders === true || (loaders && loaders.includes(name));
    // A slip in a CMS's text must not stop a build, and neither must `<Button>` in prose that was valid before.
    if (provided.has(name)) {
      if (isGiven) claimed.set(name, 'lenient');
    } else if (await isInScope(catalog, scope, name)) claimed.set(name, hasFile ? 'strict' : 'lenient');
  }
  return { tags: claimed, syntax: hasSyntax ? await syntaxRules(catalog, scope) : new Map() };
}

/** A name with a fault counts, so that planning reports it. */
async function isInScope(catalog: Catalog, scope: Scope, name: string): Promise<boolean> {
  return Boolean(
    await attempt(
      async () => (await catalog.lookUp(scope, name)) ?? findKit(catalog, scope, name, undefined),
    ),
  );
}

async function syntaxRules(catalog: Catalog, scope: Scope): Promise<Map<SyntaxKey, SyntaxRule>> {
  const rules = new Map<SyntaxKey, SyntaxRule>();
  for (const { syntax, list } of scope.layers.toReversed()) {
    for (const key of syntax.keys()) {
      const { value, props = {} } = list!.syntax.get(key)!;
      rules.set(key, {
        props,
        isElement: htmlTagNames.includes(value) && !(await isInScope(catalog, scope, value)),
      });
    }
  }
  return rules;
}
