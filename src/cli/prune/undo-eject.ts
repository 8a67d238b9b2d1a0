import { OWN_COMPONENTS } from '../../mdx/emit/merge-components.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { escapeHtml } from '../../shared/html.ts';
import { withoutQuery } from '../../shared/paths.ts';
import { mayBePicture } from '../../shared/pictures.ts';
import { escapeRegExp } from '../../shared/text.ts';
import { HEAD } from '../eject/code-header.ts';
import { ejectImports } from '../eject/eject-imports.ts';
import type { OpenSite } from '../open-site.ts';
import { DEFAULT_STYLE, printString } from '../rewrite/code-style.ts';
import { handImports } from './hand-imports.ts';

// `eject` writes more than imports: constants, a `components` export or keys in the document's own, and variables in
// the place of pictures' paths. Nothing marks these as ours, and an author may have written the like. So we guess what
// the document was, and take a guess only if ejecting it gives this very text. A wrong guess is harmless.

/** The document as it was before `eject`, or as it is if `eject` wrote no more than named imports into it. */
export async function undoEject(site: OpenSite, document: InspectedDocument): Promise<InspectedDocument> {
  const pictures = importedPictures(document);
  const hasMore = document.blocks.some(({ value }) => /^(?:export const |import ['"])/m.test(value));
  if (!hasMore && pictures.size === 0) return document;
  for (const guess of guessEarlierTexts(document.text, pictures)) {
    const earlier = await site.inspect(document.file, guess);
    if (earlier instanceof Diagnostic || earlier.errors.length > 0) continue;
    if ((await ejectImports(site, earlier)).text === document.text) return earlier;
  }
  return document;
}

/** Those that take back the most come first. */
function guessEarlierTexts(text: string, pictures: Map<string, string>): string[] {
  const withoutCode = withoutHeader(text).flatMap((guess) => {
    const guesses = [...withoutSecondExport(guess), ...withoutAddedKeys(guess)];
    return [...guesses.flatMap((other) => [other, withoutGap(other)]), guess];
  });
  const all = new Set([...withoutCode.map((guess) => withPaths(guess, pictures)), ...withoutCode]);
  return [...all].filter((guess) => guess !== text);
}

/** An import, or a constant on one line. */
const HEADER_LINE = /^(?:import (?:(?:\{[^}]*\}|.*) from )?(['"]).*\1;?|export const \S+ = .*)\r?\n/;

/** The text less its first statement, less its first two, and so on. It comes last itself. */
function withoutHeader(text: string): string[] {
  const head = HEAD.exec(text)![0];
  const guesses = [text];
  let rest = text.slice(head.length);
  while (HEADER_LINE.test(rest)) {
    rest = rest.replace(HEADER_LINE, '').replace(/^\r?\n/, '');
    guesses.unshift(head + rest);
  }
  return guesses;
}

/** The ` a: Link,` or ` get Card() { return DefaultCard; },` at the start of `export const components = {`. */
const FIRST_KEY = /(?<=^export const components\s*=\s*\{) (?:get \S+\(\) \{ return \S+; \}|\S+: [^\s,]+),/m;
/** What is left of `{ a: Link, ...(theirs) }`, which was `theirs`. */
const ONLY_SPREAD = /(?<=^export const components\s*=\s*)\{ \.\.\.\(([^]*?)\) \}/m;

/** `eject` puts its keys first in the document's own `components`. */
function withoutAddedKeys(text: string): string[] {
  const guesses: string[] = [];
  for (let rest = text; FIRST_KEY.test(rest);) {
    rest = rest.replace(FIRST_KEY, '');
    guesses.unshift(rest.replace(ONLY_SPREAD, '$1'), rest);
  }
  return guesses;
}

/** `export const components = { a: Link, ...ownComponents };` */
const SECOND_EXPORT = /\s*^export const components = \{ .*\.\.\.\S+ \};(?: import .*;)?/m;

/** An export that is no plain constant gets another name, and ours follows it. */
function withoutSecondExport(text: string): string[] {
  if (!SECOND_EXPORT.test(text)) return [];
  const renamed = text.replace(SECOND_EXPORT, '').replaceAll(OWN_COMPONENTS, 'components');
  return [renamed.replace(/components(?: as |: )components/g, 'components')];
}

/** `eject` puts a blank line above the export. */
function withoutGap(text: string): string {
  return text.replace(/\r?\n(?=export const components\b)/, '');
}

/** By variable, the path of each picture that is imported under a name that `eject` may have given it. */
function importedPictures(document: InspectedDocument): Map<string, string> {
  const pictures = handImports(document).filter(
    ({ local, name, specifier }) =>
      name === 'default' &&
      /^(?:image|file)|(?:Image|File)\d*$/.test(local) &&
      mayBePicture('Tag', withoutQuery(specifier)),
  );
  return new Map(pictures.map(({ local, specifier }) => [local, withoutQuery(specifier)]));
}

/** The text with a path for each picture's variable, if its import is gone. */
function withPaths(text: string, pictures: Map<string, string>): string {
  let result = text;
  for (const [variable, path] of pictures) {
    const name = escapeRegExp(variable);
    if (new RegExp(`^import ${name} `, 'm').test(text)) continue;
    result = result
      .replace(
        new RegExp(String.raw`(?<==\s*)\{${name}\}`, 'g'),
        () => `"${path.replace(/[&"]/g, escapeHtml)}"`,
      )
      .replace(new RegExp(String.raw`(?<=[[,:{]\s*)${name}(?=\s*[\],}])`, 'g'), () =>
        printString(path, DEFAULT_STYLE),
      );
  }
  return result;
}
