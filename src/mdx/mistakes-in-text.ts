import { explainUnknownSyntax } from '../plan/explain-unknown.ts';
import type { Facts } from '../plan/facts.ts';
import { Locator } from '../plan/locator.ts';
import { bodyStartOf } from '../plan/skim-document.ts';
import { addProblem, type Diagnostics } from '../shared/diagnostic.ts';
import { escapeRegExp, LineIndex } from '../shared/text.ts';
import { isSyntaxKey } from '../syntax/claims.ts';
import type { MaskedText } from '../syntax/mask-text.ts';
import { misspeltDirective } from '../syntax/misspelt-words.ts';
import type { TextProblem, UnknownSyntax } from '../syntax/scan/findings.ts';
import { withoutRepeats } from '../syntax/scan/problems.ts';
import { descendants, type TreeNode } from '../syntax/tree.ts';

/** Gives the diagnostics of a document's body their lines in its file. */
export function placeInFile(file: string, source: string, problems: TextProblem[]): Diagnostics {
  const found: Diagnostics = { errors: [], warnings: [] };
  if (problems.length === 0) return found;
  const [lines, start] = [new LineIndex(source), bodyStartOf(source)];
  for (const problem of withoutRepeats(problems)) {
    addProblem(found, { file, ...lines.pointAt(start + problem.offset) }, problem);
  }
  return found;
}

/** The directives that are not listed, and that no other plugin has given a meaning by the end of the Markdown stage. */
export function findUnlisted(nodes: TreeNode[], { unknown, claims }: MaskedText): TextProblem[] {
  const directives = unknown.filter(({ kind }) => kind === 'directive');
  const all = directives.length > 0 ? descendants({ type: 'root', children: nodes }) : [];
  const isLeft = ({ name, written }: UnknownSyntax): boolean =>
    all.some(({ type, value, name: other, data }) =>
      type === 'text'
        ? new RegExp(String.raw`^${escapeRegExp(written)}(?![\w-])`, 'm').test(value!)
        : type === 'containerDirective' && other === name && !data?.hName,
    );
  return directives
    .filter(isLeft)
    .map((found) => ({ offset: found.offset, ...explainUnknownSyntax(claims, found) }));
}

/** The scanner has looked at those of directives already. */
export function addMisspeltDirectives(file: string, { tags, uses }: Facts, found: Diagnostics): void {
  const props = tags.flatMap((tag) => (isSyntaxKey(tag.name) ? [] : Object.keys(tag.props)));
  for (const prop of new Set(props)) {
    for (const problem of misspeltDirective(prop)) {
      addProblem(found, new Locator(file, uses).ofText(prop), problem);
    }
  }
}
