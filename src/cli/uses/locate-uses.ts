import type { Catalog } from '../../catalog/catalog.ts';
import { claimsIn } from '../../plan/find-claims.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { Locator } from '../../plan/locator.ts';
import { bodyStartOf, formatOf } from '../../plan/skim-document.ts';
import type { Location } from '../../shared/diagnostic.ts';
import { LineIndex } from '../../shared/text.ts';
import { findKey } from '../../syntax/claims.ts';
import { readFence } from '../../syntax/fences.ts';
import { scan } from '../../syntax/scan/scan.ts';
import type { UsedComponent } from './used-components.ts';

const LINE_START = String.raw`(?<=^[ \t>]*)`;

/** The Markdown that makes each element. The use of any other element is given with no line. */
const ELEMENT_SYNTAX: Record<string, string> = {
  a: String.raw`(?<!!)\[(?:[^\[\]]|\[[^\[\]]*\])*\][(\[]|(?<![("'\[]|\]: )\bhttps?://`,
  img: String.raw`!\[[^\]]*\][(\[]`,
  blockquote: String.raw`(?<!^[ \t]*>.*\r?\n)^[ \t]*>(?![ \t]*\[!)`,
  table: String.raw`${LINE_START}\S.*(?=\r?\n[ \t>]*\|?[ :]*-[-: ]*\|[-|: ]*$)`,
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((depth) => [`h${depth}`, `${LINE_START}#{${depth}} `])),
};

/** Gives a function that finds each place where a document uses a component. */
export function useLocator(
  catalog: Catalog,
  document: InspectedDocument,
): (used: UsedComponent) => Promise<Location[]> {
  const { file, text, scope } = document;
  const locator = new Locator(file, []);

  async function ofSyntax(via: Exclude<UsedComponent['via'], { name: string }>): Promise<Location[]> {
    const claims = await claimsIn(catalog, scope, text);
    const { pieces, blocks } = scan(text, bodyStartOf(text), formatOf(file), claims);
    const key = 'syntax' in via ? via.syntax : undefined;
    const fences = blocks.filter(
      (block) => block.kind === 'fence' && findKey(claims, 'fence', readFence(text, block).lang) === key,
    );
    const openers = pieces.filter((piece) => key && piece.key === key && piece.role !== 'close');
    const lines = new LineIndex(text);
    return [...openers, ...fences.map((block) => block.lines[0]!)].map(({ start }) => ({
      file,
      ...lines.pointAt(start),
    }));
  }

  return async ({ via }) => {
    const pattern = 'element' in via ? ELEMENT_SYNTAX[via.element] : undefined;
    const places =
      'name' in via
        ? locator.allOfName(via.name)
        : 'syntax' in via || via.element === 'pre'
          ? await ofSyntax(via)
          : pattern
            ? locator.allOf(`(?<use>${pattern})`)
            : [];
    // A plugin may have added it.
    return places.length > 0 ? places : [{ file }];
  };
}
