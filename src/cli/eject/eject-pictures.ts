import { picturesOfValue } from '../../mdx/analyze/find-pictures.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import type { Plan } from '../../plan/plan.ts';
import { bodyStartOf } from '../../plan/skim-document.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { endOf, startOf } from '../../shared/estree.ts';
import { parseExpressionAt } from '../../shared/parse-script.ts';
import { pictureKey, type Picture } from '../../shared/pictures.ts';
import type { TextEdit } from '../../shared/text.ts';
import { blankCode } from '../../syntax/blank-code.ts';
import { decodeAttribute } from '../../syntax/scan/attributes.ts';

const TAG_OR_PROP =
  /<(?<tag>[\p{L}_$][\p{L}\p{N}_$.-]*)|(?<=\s)(?<head>(?<prop>[\w:-]+)\s*=\s*)(?<literal>"[^"]*"|'[^']*'|\{)/gu;

interface Found {
  picture: Picture;
  start: number;
  end: number;
}

/** Turns `src="./chart.png"` into `src={chartImage}`. Import and export blocks are rewritten with the other code. */
export function ejectPictures(
  { file, text, blocks, facts }: InspectedDocument,
  plan: Plan,
): { edits: TextEdit[]; errors: Diagnostic[] } {
  const edits: TextEdit[] = [];
  const missing = facts.pictures.filter((picture) => plan.pictures.has(pictureKey(picture)));
  if (missing.length === 0) return { edits, errors: [] };
  let tag = '';
  for (const { groups = {}, index } of blankCode(text, bodyStartOf(text), 'mdx').matchAll(TAG_OR_PROP)) {
    const { head = '', prop = '', literal = '' } = groups;
    tag = groups.tag ?? tag;
    const start = index + head.length;
    const found: Found[] =
      literal === '{'
        ? picturesOfValue(tag, prop, parseExpressionAt(text, start + 1, 'tsx') ?? null).map(
            ({ picture, literal: node }) => ({ picture, start: startOf(node), end: endOf(node) }),
          )
        : [
            {
              picture: { tag, prop, path: decodeAttribute(literal.slice(1, -1)) },
              start,
              end: start + literal.length,
            },
          ];
    for (const { picture, ...range } of found) {
      const key = pictureKey(picture);
      const at = missing.findIndex((other) => pictureKey(other) === key);
      if (at === -1) continue;
      missing.splice(at, 1);
      if (blocks.some((block) => start >= block.start && start < block.start + block.value.length)) continue;
      const variable = plan.pictures.get(key)!;
      edits.push({ ...range, text: picture.isInBraces ? variable : `{${variable}}` });
    }
  }
  const errors = missing.map((picture) => {
    const hint = `Its import is written. Pass it by hand: ${picture.prop}={${plan.pictures.get(pictureKey(picture))}}.`;
    return new Diagnostic(
      { file },
      `The prop with the picture '${picture.path}' was not found in the text.`,
      hint,
    );
  });
  return { edits, errors };
}
