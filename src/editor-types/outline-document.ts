import type { Config } from '../config-schema/config.ts';
import { skimDocument } from '../plan/skim-document.ts';
import { mentionedTags } from '../syntax/claims.ts';

/** What the editor types need to know of a document. Compiling every one would take too long. */
export interface DocumentOutline {
  frontmatter: Record<string, unknown>;
  /** Words that may be values in its expressions and exports. Too many do no harm. */
  words: string[];
  tags: string[];
}

const WORD = /(?<![<./\p{ID_Continue}$])[\p{ID_Start}$_][\p{ID_Continue}$]*|(?<=\.\.\.)[\w$]+/gu;
const DECLARATION = /\b(?:const|let|var|function|class|as)\s+([\p{ID_Continue}$]+)/gu;

export function outlineDocument(text: string, config: Config): DocumentOutline {
  const { frontmatter, bodyStart } = skimDocument(text, config);
  return { frontmatter, words: findWords(text.slice(bodyStart)), tags: mentionedTags(text) };
}

function findWords(body: string): string[] {
  const braced = body.slice(body.indexOf('{'), body.lastIndexOf('}') + 1);
  const code = [braced, ...(body.match(/^export .*/gm) ?? [])].join('\n');
  const words = new Set(code.match(WORD));
  // A second declaration of what the document exports would be an error in the document.
  for (const [, declared] of code.matchAll(DECLARATION)) words.delete(declared!);
  return [...words];
}
