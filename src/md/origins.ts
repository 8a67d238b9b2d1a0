import type { Catalog } from '../catalog/catalog.ts';
import type { DocumentHead } from '../catalog/match-set.ts';
import { servesLoaders } from '../config-schema/config.ts';
import { skimDocument } from '../plan/skim-document.ts';
import type { EntryName } from '../runtime/page/entry-tables.ts';
import { readText, resolvePath } from '../shared/paths.ts';

/** The document that a rendered text belongs to. */
export interface TextOrigin extends DocumentHead {
  /** The whole file, if there is one. The rendered text is its body, or what a loader made of that. */
  fileText?: string;
}

/** Astro renders these as Markdown too, but we do not serve them. */
const OTHER_MARKDOWN = /\.(?:markdown|mdown|mkdn|mkd|mdwn)$/;

/**
 * The origin of a text that is rendered with this path, by the loader of this collection. Gives nothing for text that
 * is none of our business.
 */
export function findOrigin(
  catalog: Catalog,
  path: string | undefined,
  collection: string | undefined,
): TextOrigin | undefined {
  const file = markdownFile(catalog, path);
  if (file) return catalog.servesMarkdown(file) ? originOf(catalog, file) : undefined;
  const isServed = collection !== undefined || servesLoaders(catalog.config);
  return isServed && !OTHER_MARKDOWN.test(path ?? '')
    ? { file: `${collection ?? ''}:`, frontmatter: {} }
    : undefined;
}

export function originOf({ config }: Catalog, file: string): TextOrigin {
  const fileText = readText(file);
  return { file, fileText, frontmatter: skimDocument(fileText, config).frontmatter };
}

/** The real path of a `.md` file, if there is one at this path from the root. */
export function markdownFile({ site, files }: Catalog, path: string | undefined): string | undefined {
  return path?.endsWith('.md') ? files.find(resolvePath(site.root, path)) : undefined;
}

/** An entry that has no `.md` file goes by `collection:id`. */
export function entryName(catalog: Catalog, { collection, id, filePath }: EntryName): string {
  return markdownFile(catalog, filePath) ?? `${collection}:${id}`;
}
