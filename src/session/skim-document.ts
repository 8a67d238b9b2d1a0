import { parse as parseToml } from 'smol-toml';
import { parse as parseYaml } from 'yaml';
import type { Config } from '../config-schema/config.ts';
import { remember } from '../shared/maps.ts';

/** What can be known of a document without compiling it. */
export interface Skim {
  frontmatter: Record<string, unknown>;
  /** Words that may be values in its expressions and exports. Too many do no harm. */
  words: string[];
  /** Where its frontmatter ends. */
  bodyStart: number;
}

const FRONTMATTER = /^\s*(---|\+\+\+)([^]*?\n)\1/;
const LAYOUT_FIELD = /^["']?layout["']?\s*[:=].*(?:\r?\n[ \t]+.*)*/m;
const WORD = /(?<![<./\p{ID_Continue}$])[\p{ID_Start}$_][\p{ID_Continue}$]*|(?<=\.\.\.)[\w$]+/gu;
const DECLARATION = /\b(?:const|let|var|function|class|as)\s+([\p{ID_Continue}$]+)/gu;

/** A site has few layouts and many documents. */
const layoutFields = new Map<string, Skim['frontmatter']>();

/** Only a set's `when` needs the whole frontmatter. Otherwise the layout is all that matters, and far cheaper. */
export function skimDocument(text: string, { lists }: Config): Skim {
  const [head = '', fence, fields = ''] = FRONTMATTER.exec(text) ?? [];
  const layout = LAYOUT_FIELD.exec(fields)?.[0] ?? '';
  const frontmatter = lists.some(({ when }) => when)
    ? parseFields(fields, fence)
    : remember(layoutFields, layout, () => parseFields(layout, fence));
  return { frontmatter, words: findWords(text.slice(head.length)), bodyStart: head.length };
}

function findWords(body: string): string[] {
  const braced = body.slice(body.indexOf('{'), body.lastIndexOf('}') + 1);
  const code = [braced, ...(body.match(/^export .*/gm) ?? [])].join('\n');
  const words = new Set(code.match(WORD));
  // A second declaration of what the document exports would be an error in the document.
  for (const [, declared] of code.matchAll(DECLARATION)) words.delete(declared!);
  return [...words];
}

function parseFields(fields: string, fence: string | undefined): Record<string, unknown> {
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
