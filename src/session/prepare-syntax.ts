import type { Catalog, Scope } from '../catalog/catalog.ts';
import { findKit } from '../catalog/kits.ts';
import { isReserved } from '../catalog/reserved-names.ts';
import type { Config } from '../config-schema/config.ts';
import { convertAlerts, mayHaveAlerts } from '../document/alerts.ts';
import type { Masks } from '../document/masks/masks.ts';
import { claims, splitKey, type SyntaxKind } from '../document/syntax.ts';
import type { CodeHolder, TreeNode } from '../document/tree.ts';
import { attempt } from '../shared/fault.ts';
import { LineIndex } from '../shared/text.ts';

/** What must happen just before a document is parsed and just after, ahead of the site's own plugins. */
export interface EarlySyntax {
  /** Takes the whole file or its body, and gives the text to parse. */
  mask(source: string, from?: number): string;
  convert(nodes: TreeNode[], reparse?: (holder: CodeHolder) => CodeHolder): TreeNode[];
  isConverted: boolean;
}

/** The names of one kind of syntax that any list claims. */
export function claimedNames({ lists }: Config, kind: SyntaxKind): string[] {
  return lists
    .flatMap(({ syntax }) => [...syntax.keys()].map(splitKey))
    .flatMap(([other, name]) => (other === kind ? [name] : []));
}

/** A quick look that spares most documents all the rest. */
export function mayHaveEarlySyntax(config: Config, text: string): boolean {
  if (config.lists.every(({ syntax }) => syntax.size === 0)) return false;
  return (
    claimedNames(config, 'directive').some((name) => text.includes(`:${name}`)) ||
    (claimedNames(config, 'alert').length > 0 && mayHaveAlerts(text))
  );
}

/** Which of some names are components in a scope. One with a fault counts, so that planning reports it. */
export async function knownTags(
  catalog: Catalog,
  scope: Scope,
  names: readonly string[],
): Promise<Set<string>> {
  const known = new Set<string>();
  for (const name of names.filter((other) => !isReserved(other) && !catalog.config.provided.has(other))) {
    const found = await attempt(
      async () => (await catalog.lookUp(scope, name)) ?? findKit(catalog, scope, name, undefined),
    );
    if (found) known.add(name);
  }
  return known;
}

export async function prepareSyntax(
  config: Config,
  scope: Scope,
  file: string,
  text: string,
  tags?: Set<string>,
): Promise<EarlySyntax> {
  const { maskSource, unmask } = await import('../document/masks/mask-source.ts');
  const directives = new Set(
    claimedNames(config, 'directive').filter((name) => claims(scope, `directive:${name}`)),
  );
  let parsed = text;
  let masks: Masks | undefined;
  const early: EarlySyntax = {
    isConverted: false,
    mask(source, from = 0) {
      masks = maskSource(source, from, { directives, tags });
      return (parsed = masks?.masked ?? source);
    },
    convert(nodes, reparse) {
      early.isConverted = true;
      const lines = new LineIndex(text);
      // The body is the end of the file.
      const shift = text.length - (masks?.source.length ?? 0);
      const unmasked = masks
        ? unmask(nodes, { masks, reparse, locate: (offset) => ({ file, ...lines.pointAt(offset + shift) }) })
        : nodes;
      return claims(scope, 'alert:*') ? convertAlerts(unmasked, parsed) : unmasked;
    },
  };
  return early;
}
