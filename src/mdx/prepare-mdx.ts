import { Catalog } from '../catalog/catalog.ts';
import { findClaims, mentionsSyntax } from '../plan/find-claims.ts';
import type { DocumentToPlan } from '../plan/plan-imports.ts';
import { skimDocument } from '../plan/skim-document.ts';
import { maskText, NOT_MASKED, type MaskedText } from '../syntax/mask-text.ts';

/** An `.mdx` file, ready for MDX's parser. */
export interface PreparedMdx {
  document: Omit<DocumentToPlan, 'frontmatter'>;
  /** The file's own text. */
  source: string;
  /** What to give MDX in its place. */
  text: string;
  masked: MaskedText;
}

export function asItIs(file: string, source = ''): PreparedMdx {
  return { document: { file }, source, text: source, masked: NOT_MASKED };
}

/** Masks the directives and alerts of a file. */
export async function prepareMdx(catalog: Catalog, file: string, source: string): Promise<PreparedMdx> {
  if (!mentionsSyntax(catalog.config, source)) return asItIs(file, source);
  const { frontmatter, bodyStart } = skimDocument(source, catalog.config);
  const scope = await catalog.scopeOf({ file, frontmatter });
  const claims = await findClaims(catalog, scope, { tags: [], hasSyntax: true });
  const masked = maskText(source.slice(bodyStart), 'mdx', claims);
  const text = masked.masks ? source.slice(0, bodyStart) + masked.masks.masked : source;
  return { document: { file, writtenFrontmatter: frontmatter }, source, text, masked };
}
