import { printHeader } from '../../mdx/emit/print-code.ts';
import { claimsIn } from '../../plan/find-claims.ts';
import type { Inspected } from '../../plan/inspect.ts';
import { planImports } from '../../plan/plan-imports.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { countExpressions } from '../check/find-obstacles.ts';
import type { OpenSite } from '../open-site.ts';
import type { Rewrite } from '../rewrite/rewrite-files.ts';
import { ejectImports, ejectOutput, insertHeader, namesUsedBy } from './eject.ts';
import { spellAsMdx, type Spelling } from './spell-as-mdx.ts';
import { syntaxToTags } from './syntax-to-tags.ts';

/** The braces of `:name{a=1}`, `:name[label]{a=1}` and `# Title {#id}`. */
const ATTRIBUTES = /\{(?:(?<=(?::[\p{L}\p{N}_-]+|\])\{)|[#.])(?:"[^"\n]*"|[^"}\n])*\}/gu;

/** Turns a `.md` file that uses components into an `.mdx` file that imports them. */
export async function toMdx(site: OpenSite, document: Inspected): Promise<Rewrite> {
  const { file, text, frontmatter, scope } = document;
  const { catalog } = site.session;
  const leaveAlone = (problem: string, hint: string): Rewrite => ({
    text,
    faults: [new Diagnostic({ file }, problem, hint)],
  });
  if (namesUsedBy(document).length === 0) return { text, faults: [] };
  const unclosed = document.warnings.find(({ code }) => code === 'never-closed');
  if (unclosed) return { text, faults: [unclosed] };

  // Tags, fences, directives and alerts get their imports here. The rest is then as for any `.mdx` file.
  const facts = { ...document.facts, elements: new Set<string>(), pictures: [] };
  const plan = await planImports(catalog, { file, frontmatter }, facts, { isForEject: true });
  const header = printHeader(await ejectOutput(catalog, plan, facts));
  const claims = await claimsIn(catalog, scope, text);
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
  const renameTo = `${file}x`;
  const converted = await convertForSite(text, { claims, lineEnd, keepsMaths: false }, (spelled) => {
    const body = syntaxToTags(spelled, { claims, lineEnd, names: plan.syntax });
    return site.inspect(renameTo, insertHeader(site, body, header));
  });
  if (converted instanceof Diagnostic) {
    return leaveAlone(
      `This file was left alone, as it would not work as MDX. ${converted.message}`,
      converted.hint,
    );
  }
  const ejected = await ejectImports(site, converted);
  return { ...ejected, renameTo, faults: [...plan.faults, ...converted.faults, ...ejected.faults] };
}

/**
 * Some braces belong to the site's plugins, and must not be escaped: those of maths, and a directive's or a heading's
 * attributes. So each is tried unescaped, and stays so if the site's MDX does not take it for an expression.
 */
async function convertForSite(
  text: string,
  plain: Spelling,
  inspect: (spelled: string) => Promise<Inspected | Diagnostic>,
): Promise<Inspected | Diagnostic> {
  const escaped = spellAsMdx(text, plain);
  let best = { spelling: plain, spelled: escaped, result: await inspect(escaped) };
  async function trySpelling(spelling: Spelling): Promise<void> {
    const spelled = spellAsMdx(text, spelling);
    if (spelled === best.spelled) return;
    const result = await inspect(spelled);
    if (addsNoExpression(result, best.result)) best = { spelling, spelled, result };
  }

  await trySpelling({ ...plain, keepsMaths: true });
  for (const { 0: found, index: start } of text.matchAll(ATTRIBUTES)) {
    const { kept = [] } = best.spelling;
    await trySpelling({ ...best.spelling, kept: [...kept, { start, end: start + found.length }] });
  }
  return best.result;
}

/** Whether the first conversion parses, and has no expression that the second has not. */
function addsNoExpression(one: Inspected | Diagnostic, other: Inspected | Diagnostic): boolean {
  return (
    !(one instanceof Diagnostic) &&
    (other instanceof Diagnostic || countExpressions(one.outline) === countExpressions(other.outline))
  );
}
