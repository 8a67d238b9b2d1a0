import type { Catalog } from '../catalog/catalog.ts';
import type { DocumentHead } from '../catalog/match-set.ts';
import { scopeOrEmpty } from '../pipeline/plan/plan-imports.ts';
import { closeNames } from '../pipeline/plan/unknown-tag.ts';
import { findClaims, type Mentions } from '../pipeline/prepare.ts';

/** All that one render of a `.md` text asked of the catalog. Its HTML is good for as long as the answer stays. */
export interface Question extends Mentions {
  /** The HTML elements that the author typed. */
  typed: string[];
  /** The capitalised tags outside code that are no component. */
  unknown: string[];
}

export function isEmptyQuestion({ tags, hasSyntax, typed }: Question): boolean {
  return tags.length === 0 && !hasSyntax && typed.length === 0;
}

/** The answer as text, to be compared with an earlier one. What a name means is no part of it. */
export async function answerTo(
  catalog: Catalog,
  document: DocumentHead,
  question: Question,
): Promise<string> {
  const { tags, syntax } = await findClaims(catalog, document, question);
  return JSON.stringify([
    [...tags],
    [...syntax],
    await overriddenAmong(catalog, document, question.typed),
    [...(await findNearMisses(catalog, document, question.unknown))],
  ]);
}

/** Which of some elements a component may replace, by the scope or by a `components` prop. */
export async function overriddenAmong(
  catalog: Catalog,
  document: DocumentHead,
  elements: string[],
): Promise<string[]> {
  if (elements.length === 0) return [];
  const { layers } = await scopeOrEmpty(catalog, document);
  const passed = await catalog.passedComponents();
  return elements.filter((name) => passed.has(name) || layers.some((layer) => layer.elements.has(name)));
}

/** For each unknown tag that is close to a component's name, the hint. */
export async function findNearMisses(
  catalog: Catalog,
  document: DocumentHead,
  unknown: string[],
): Promise<Map<string, string>> {
  const hints = new Map<string, string>();
  for (const name of catalog.config.unknownTags === 'ignore' ? [] : unknown) {
    const close = await closeNames(catalog, await scopeOrEmpty(catalog, document), name, []);
    if (close.length > 0) hints.set(name, `Did you mean ${close.join(' or ')}?`);
  }
  return hints;
}
