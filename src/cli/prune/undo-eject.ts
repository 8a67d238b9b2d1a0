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

// `eject` writes more than imports, and may edit a document's own `components`. Rather than judge each piece,
// we guess what the document was, and take a guess only if ejecting it gives this very text.

const WRITTEN_LINE = /^(?:import (?:(?:\{[^}]*\}|.*) from )?(['"]).*\1;?|export const \S+ = .*)\r?\n/;
const ENTRY = String.raw` (?:get \S+\(\) \{ return \S+; \}|\S+: [^\s,]+),`;
const ADDED_EXPORT = /\s*^export const components = \{ .*\.\.\.\S+ \};(?: import .*;)?/m;

/** The document as it was before `eject`, or as it is if `eject` wrote no more than named imports into it. */
export async function undoEject(site: OpenSite, document: InspectedDocument): Promise<InspectedDocument> {
  const pictures = importedPictures(document);
  const hasMore = document.blocks.some(({ value }) => /^(?:export const |import ['"])/m.test(value));
  if (!hasMore && pictures.size === 0) return document;
  const guesses = withoutHeader(document.text).flatMap(withoutEntries);
  for (const guess of new Set([...guesses.map((text) => withPaths(text, pictures)), ...guesses])) {
    const earlier = guess === document.text ? undefined : await site.inspect(document.file, guess);
    if (!earlier || earlier instanceof Diagnostic || earlier.errors.length > 0) continue;
    if ((await ejectImports(site, earlier)).text === document.text) return earlier;
  }
  return document;
}

/** The text less each number of the leading lines that `eject` may have written, most first. */
function withoutHeader(text: string): string[] {
  const head = HEAD.exec(text)![0];
  const guesses = [text];
  let rest = text.slice(head.length);
  while (WRITTEN_LINE.test(rest)) {
    rest = rest.replace(WRITTEN_LINE, '').replace(/^\r?\n/, '');
    guesses.unshift(head + rest);
  }
  return guesses;
}

/** The text less what `eject` may have added to the document's own `components`. */
function withoutEntries(text: string): string[] {
  const guesses: string[] = [];
  const firstEntry = new RegExp(String.raw`(?<=^export const components\s*=\s*\{)${ENTRY}`, 'm');
  for (let rest = text; firstEntry.test(rest);) {
    rest = rest.replace(firstEntry, '');
    guesses.unshift(rest.replace(/(?<=^export const components\s*=\s*)\{ \.\.\.\(([^]*?)\) \}/m, '$1'), rest);
  }
  if (ADDED_EXPORT.test(text)) {
    const renamed = text.replace(ADDED_EXPORT, '').replaceAll(OWN_COMPONENTS, 'components');
    guesses.unshift(renamed.replace(/components(?: as |: )components/g, 'components'));
  }
  const joined = (guess: string): string => guess.replace(/\r?\n(?=export const components\b)/, '');
  return [...guesses.flatMap((guess) => [guess, joined(guess)]), text];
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
