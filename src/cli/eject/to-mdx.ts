import { claimsIn } from '../../plan/find-claims.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { isSuppliedAsPartial } from '../../plan/partials.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { lineEndOf } from '../../shared/text.ts';
import type { OpenSite } from '../open-site.ts';
import type { Rewrite } from '../rewrite/rewrite-files.ts';
import { ejectImports } from './eject-imports.ts';
import { syntaxAsTags } from './eject-syntax.ts';
import { spellAsMdx, type Spelling } from './spell-as-mdx.ts';

/** The braces of `:name{a=1}`, `:name[label]{a=1}` and `# Title {#id}`. */
const ATTRIBUTES = /\{(?:(?<=(?::[\p{L}\p{N}_-]+|\])\{)|[#.])(?:"[^"\n]*"|[^"}\n])*\}/gu;

/** Turns a `.md` file that relies on us into an `.mdx` file that does not. */
export async function toMdx(site: OpenSite, document: InspectedDocument): Promise<Rewrite> {
  const { file, text, scope } = document;
  const { catalog } = site.session;
  const leaveAlone = (problem: string, hint: string): Rewrite => ({
    text,
    errors: [new Diagnostic({ file }, problem, hint)],
  });
  const unclosed = document.warnings.find(({ code }) => code === 'never-closed');
  if (unclosed) return { text, errors: [unclosed] };

  const syntax = await syntaxAsTags(site, document);
  const claims = await claimsIn(catalog, scope, text);
  const lineEnd = lineEndOf(text);
  const renameTo = `${file}x`;
  // A partial's props stay expressions.
  const props = (await isSuppliedAsPartial(catalog, scope, file)) ? text.matchAll(/\{props\.[\w$.]+\}/g) : [];
  const kept = Array.from(props, ({ 0: found, index: start }) => ({ start, end: start + found.length }));
  const converted = await convertForSite(text, { claims, lineEnd, keepsMaths: false, kept }, (spelled) =>
    site.inspect(renameTo, syntax.convert(spelled)),
  );
  if (converted instanceof Diagnostic) {
    return leaveAlone(
      `This file was left alone, as it would not work as MDX. ${converted.message}`,
      converted.hint,
    );
  }
  const ejected = await ejectImports(site, converted);
  return { ...ejected, renameTo, errors: [...syntax.errors, ...converted.errors, ...ejected.errors] };
}

/**
 * Some braces belong to the site's plugins, and must not be escaped: those of maths, and a directive's or a heading's
 * attributes. So each is tried unescaped, and stays so if the site's MDX does not take it for an expression.
 */
async function convertForSite(
  text: string,
  plain: Spelling,
  inspect: (spelled: string) => Promise<InspectedDocument | Diagnostic>,
): Promise<InspectedDocument | Diagnostic> {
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
function addsNoExpression(
  one: InspectedDocument | Diagnostic,
  other: InspectedDocument | Diagnostic,
): boolean {
  return (
    !(one instanceof Diagnostic) &&
    (other instanceof Diagnostic || countExpressions(one.outline) === countExpressions(other.outline))
  );
}

function countExpressions(outline: string): number {
  return outline.match(/\bmdx(?:Flow|Text)Expression\b/g)?.length ?? 0;
}
