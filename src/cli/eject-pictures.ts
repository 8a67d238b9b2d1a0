import type { Inspected } from '../pipeline/inspect.ts';
import type { Plan } from '../pipeline/plan/plan.ts';
import { bodyStartOf } from '../pipeline/skim-document.ts';
import { pictureKey } from '../runtime/picture-key.ts';
import { Fault } from '../shared/fault.ts';
import type { TextEdit } from '../shared/text.ts';
import { blankCode } from '../syntax/blank-code.ts';
import { decodeAttribute } from '../syntax/scan/attributes.ts';

const TAG_OR_PROP =
  /<(?<tag>[\p{L}_$][\p{L}\p{N}_$.-]*)|(?<=\s)(?<head>(?<prop>[\w:-]+)\s*=\s*)(?<literal>"[^"]*"|'[^']*')/gu;

/** Turns `src="./chart.png"` into `src={chartImage}`. Import and export blocks are rewritten with the other code. */
export function ejectPictures(
  { file, text, blocks, facts }: Inspected,
  plan: Plan,
): { edits: TextEdit[]; faults: Fault[] } {
  const edits: TextEdit[] = [];
  const missing = facts.pictures.filter((picture) => plan.pictures.has(pictureKey(picture)));
  if (missing.length === 0) return { edits, faults: [] };
  let tag = '';
  for (const { groups = {}, index } of blankCode(text, bodyStartOf(text), 'mdx').matchAll(TAG_OR_PROP)) {
    const { head = '', prop = '', literal = '' } = groups;
    tag = groups.tag ?? tag;
    const key = pictureKey({ tag, prop, path: decodeAttribute(literal.slice(1, -1)) });
    const found = missing.findIndex((picture) => pictureKey(picture) === key);
    if (found === -1) continue;
    missing.splice(found, 1);
    const start = index + head.length;
    if (blocks.some((block) => start >= block.start && start < block.start + block.value.length)) continue;
    edits.push({ start, end: start + literal.length, text: `{${plan.pictures.get(key)}}` });
  }
  const faults = missing.map((picture) => {
    const hint = `Its import is written. Pass it by hand: ${picture.prop}={${plan.pictures.get(pictureKey(picture))}}.`;
    return new Fault(
      { file },
      `The prop with the picture '${picture.path}' was not found in the text.`,
      hint,
    );
  });
  return { edits, faults };
}
