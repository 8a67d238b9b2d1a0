import { htmlTagNames } from 'html-tag-names';
import type { Catalog } from '../catalog/catalog.ts';
import { findKit } from '../catalog/kits.ts';
import { isReserved } from '../catalog/reserved-names.ts';
import type { Scope } from '../catalog/scope.ts';
import type { Config, SyntaxKey } from '../config-schema/config.ts';
import { attempt } from '../shared/diagnostic.ts';
import {
  mayHaveSyntax,
  mentionedTags,
  type Claims,
  type Mentions,
  type SyntaxRule,
} from '../syntax/claims.ts';

export function mentionsSyntax({ lists }: Config, body: string): boolean {
  return lists.some(({ syntax }) => mayHaveSyntax(syntax.keys(), body));
}

/** Which of the things that a text mentions are ours in its scope. */
export async function findClaims(
  catalog: Catalog,
  scope: Scope,
  { tags, hasSyntax }: Mentions,
): Promise<Claims> {
  const claimed = new Map<string, 'strict' | 'lenient'>();
  const { provided } = catalog.config;
  const { loaders } = scope;
  const hasFile = loaders === undefined;
  for (const name of tags.filter((tag) => !isReserved(tag))) {
    const isGiven = hasFile || loaders === true || (loaders && loaders.includes(name));
    const isOurs = provided.has(name) ? isGiven : await isInScope(catalog, scope, name);
    // A slip in a CMS's text must not stop a build.
    if (isOurs) claimed.set(name, hasFile ? 'strict' : 'lenient');
  }
  if (tags.includes('Fragment')) claimed.set('Fragment', 'lenient');
  return {
    tags: claimed,
    syntax: hasSyntax ? await syntaxRules(catalog, scope) : new Map(),
    isUntrusted: scope.isUntrusted,
  };
}

/** Everything in a text that is ours, for the commands that search or rewrite it. */
export async function claimsIn(catalog: Catalog, scope: Scope, text: string): Promise<Claims> {
  return findClaims(catalog, scope, { tags: mentionedTags(text), hasSyntax: true });
}

/** A name with an error counts, so that planning reports it. */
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
      const { value, props = {}, isOff } = list!.syntax.get(key)!;
      for (const other of isOff === 'all' ? rules.keys() : []) {
        if (other.startsWith('alert:')) rules.delete(other);
      }
      rules.set(key, {
        ...(isOff && { isOff: true }),
        props,
        isElement: htmlTagNames.includes(value) && !(await isInScope(catalog, scope, value)),
      });
    }
  }
  return rules;
}
