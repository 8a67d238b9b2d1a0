import type { Catalog } from '../catalog/catalog.ts';
import { elementTarget, type Scope } from '../catalog/scope.ts';
import type { Mentions } from '../syntax/claims.ts';
import { findClaims } from './find-claims.ts';

/** All that one render of a `.md` text looked up in the catalog. Its HTML is good for as long as the results stay. */
export interface CatalogLookups extends Mentions {
  /** The HTML elements that the author typed. */
  typed: string[];
}

/** The results as text, to be compared with earlier ones. Which component a name means is no part of it. */
export async function serializeLookups(
  catalog: Catalog,
  scope: Scope,
  lookups: CatalogLookups,
): Promise<string> {
  const { tags, syntax } = await findClaims(catalog, scope, lookups);
  return JSON.stringify([[...tags], [...syntax], await overriddenAmong(catalog, scope, lookups.typed)]);
}

/** Which of some elements a component may replace, by the scope or by a `components` prop. */
export async function overriddenAmong(catalog: Catalog, scope: Scope, elements: string[]): Promise<string[]> {
  if (elements.length === 0) return [];
  const passed = await catalog.passedComponents();
  return elements.filter((name) => passed.has(name) || elementTarget(scope, name));
}
