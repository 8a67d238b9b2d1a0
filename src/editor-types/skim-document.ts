import { parse as parseToml } from 'smol-toml';
import { parse as parseYaml } from 'yaml';

/** What the editor types need of a document, found without compiling it. */
export interface Skim {
  frontmatter: Record<string, unknown>;
  /** Words that may be values in its expressions and exports. Too many do no harm. */
  words: string[];
}

const FRONTMATTER = /^\s*(---|\+\+\+)([^]*?\n)\1/;
const LAYOUT_FIELD = /^["']?layout["']?\s*[:=].*(?:\r?\n[ \t]+.*)*/m;

/** `wholeFrontmatter` is for sets with a `when`. Otherwise the layout is all that matters, and far cheaper. */
export function skimDocument(text: string, wholeFrontmatter: boolean): Skim {
  const [head = '', fence, fields = ''] = FRONTMATTER.exec(text) ?? [];
  const body = text.slice(head.length);
  const code = [
    body.slice(body.indexOf('{'), body.lastIndexOf('}') + 1),
    ...(body.match(/^export .*/gm) ?? []),
  ].join('\n');
  const words = new Set(
    code.match(/(?<![<./\p{ID_Continue}$])[\p{ID_Start}$_][\p{ID_Continue}$]*|(?<=\.\.\.)[\w$]+/gu),
  );
  // A second declaration of what the document exports would be an error in the document.
  for (const [, declared] of body.matchAll(
    /\b(?:const|let|var|function|class|as)\s+([\p{ID_Continue}$]+)/gu,
  )) {
    words.delete(declared!);
  }
  return {
    frontmatter: parseFields(wholeFrontmatter ? fields : LAYOUT_FIELD.exec(fields)?.[0], fence),
    words: [...words],
  };
}

function parseFields(fields: string | undefined, fence: string | undefined): Record<string, unknown> {
  if (!fields) return {};
  try {
    const value: unknown =
      fence === '+++'
        ? parseToml(fields)
        : parseYaml(fields, { customTags: ['timestamp'], merge: true, logLevel: 'error' });
    return typeof value === 'object' && value ? (value as Record<string, unknown>) : {};
  } catch {
    // Astro reports broken frontmatter itself.
    return {};
  }
}
