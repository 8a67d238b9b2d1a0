import type { Plan } from '../../plan/plan.ts';
import { endOf, startOf } from '../../shared/estree.ts';
import { pictureKey } from '../../shared/pictures.ts';
import { applyEdits, type TextEdit } from '../../shared/text.ts';
import { COMPONENTS_PROP } from '../../syntax/tree-editor.ts';
import { isEsm, type CodeHolder, type Snippet } from '../../syntax/tree.ts';
import { analyzeCode, nameParts, offsetShift, parseHolder, type CodeTag } from '../analyze/analyze-code.ts';
import { picturesOfCodeTag, picturesOfSnippet, type PictureInCode } from '../analyze/find-pictures.ts';
import { BLOCK_BREAK, mergeComponents, OWN_COMPONENTS, renameOwnComponents } from './merge-components.ts';
import type { MdxOutput } from './prepare-output.ts';

/** Whether our `components` export needs a name that the document has taken. */
export function displacesComponents(output: MdxOutput): boolean {
  const { facts } = output;
  return changesComponents(output) && facts.declared.has('components') && !facts.own?.isPlain;
}

function changesComponents({ entries, plan, facts: { own, declared } }: MdxOutput): boolean {
  if (entries.length > 0) return true;
  // Astro fails on an export with no variable of that name. That must not hang on which elements occur.
  const lacksVariable = own !== undefined && !own.isGenerated && !declared.has('components');
  return lacksVariable && plan.overridesElements;
}

/** The new text of a document's own code, as blocks, if the plan needs it changed. Most plans do not. */
export function rewriteCode(
  snippet: Partial<Snippet> & Pick<Snippet, 'holder'>,
  output: MdxOutput,
): string[] | undefined {
  const { plan, facts, entries } = output;
  const { holder } = snippet;
  const merges = changesComponents(output) && facts.own !== undefined && isEsm(holder);
  const displaces = displacesComponents(output);
  const renames =
    plan.tagNames.size + plan.memberRoots.size + plan.typedElements.size + plan.pictures.size > 0;
  if (!merges && !displaces && !renames) return undefined;
  const program = parseHolder(holder);
  if (!program) return undefined;

  const analysis = analyzeCode(program);
  const edits = [
    ...analysis.tags.flatMap((tag) => renameTag(tag, newRootName(tag, holder, plan, displaces))),
    ...replacePictures(
      [...analysis.tags.flatMap(picturesOfCodeTag), ...picturesOfSnippet(snippet, program.body)],
      plan,
    ),
    ...(displaces ? renameOwnComponents(program, analysis) : []),
    ...(merges ? mergeComponents(program, entries.join(', ')) : []),
  ];
  if (edits.length === 0) return undefined;
  const shift = offsetShift(holder);
  const shifted = edits.map(({ start, end, text }) => ({ start: start - shift, end: end - shift, text }));
  return applyEdits(holder.value ?? '', shifted)
    .split(BLOCK_BREAK)
    .map((block) => block.trim())
    .filter(Boolean);
}

function newRootName(
  { path, isOuter }: CodeTag,
  holder: CodeHolder,
  plan: Plan,
  displaces: boolean,
): string | undefined {
  const [root = ''] = path;
  if (isOuter && displaces && root === 'components') return OWN_COMPONENTS;
  if (isOuter) return plan.memberRoots.get(`${root}.${path[1]}`) ?? plan.tagNames.get(root);
  const follows = path.length === 1 && !isEsm(holder) && plan.typedElements.has(root) && !root.includes('-');
  return follows ? `${COMPONENTS_PROP}.${root}` : undefined;
}

function renameTag({ element }: CodeTag, text: string | undefined): TextEdit[] {
  if (text === undefined) return [];
  return [element.openingElement, element.closingElement]
    .flatMap((side) => (side ? nameParts(side.name).slice(0, 1) : []))
    .map((root) => ({ start: startOf(root), end: endOf(root), text }));
}

function replacePictures(found: PictureInCode[], { pictures }: Plan): TextEdit[] {
  return found.flatMap(({ picture, literal }) => {
    const variable = pictures.get(pictureKey(picture));
    if (!variable) return [];
    return [
      { start: startOf(literal), end: endOf(literal), text: picture.isInBraces ? variable : `{${variable}}` },
    ];
  });
}
