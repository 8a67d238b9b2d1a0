import type { Program } from 'estree-jsx';
import {
  addSyntax,
  emptyFacts,
  islandKind,
  islandOf,
  type Facts,
  type IslandKind,
} from '../../plan/facts.ts';
import { isComponentName } from '../../shared/identifiers.ts';
import { placeholderKey, tagOfNode, writtenTagOf } from '../../syntax/tag-node.ts';
import { descendants, isEsm, isJsx, isTypedTag, snippetsOf, type TreeNode } from '../../syntax/tree.ts';
import { analyzeCode, parseHolder } from './analyze-code.ts';
import { elementsOf } from './elements-of.ts';
import { picturesOfCodeTag, picturesOfSnippet, picturesOfTag } from './find-pictures.ts';
import { readOwnComponents } from './own-components.ts';

/** Finds what an `.mdx` file uses and declares. It takes the nodes of a tree as a flat list, in the order of the text. */
export function analyze(nodes: readonly TreeNode[], { readsNesting = false } = {}): Facts {
  const facts = emptyFacts();
  const blocks: { program: Program; hasText: boolean }[] = [];
  for (const node of nodes) {
    for (const element of elementsOf(node)) facts.elements.add(element);
    if (!node.type.startsWith('mdx')) continue;

    if (isJsx(node)) addTag(node, facts, readsNesting);
    for (const snippet of snippetsOf(node)) {
      const { holder } = snippet;
      const program = holder.data?.estree ?? parseHolder(holder);
      if (!program) continue;
      addCode(program, isEsm(holder), facts);
      facts.pictures.push(...picturesOfSnippet(snippet, program.body).map(({ picture }) => picture));
      if (isEsm(holder)) blocks.push({ program, hasText: Boolean(holder.value) });
    }
  }
  return { ...facts, own: readOwnComponents(blocks) };
}

function addTag(node: TreeNode, facts: Facts, readsNesting: boolean): void {
  if (!node.name) return;
  const [name = '', ...members] = node.name.split('.');
  const island = islandOfTag(node);
  const key = placeholderKey(name);
  if (key || members.length > 0 || isComponentName(name)) {
    facts.tags.push({ ...writtenTagOf(node), inner: readsNesting ? tagsInside(node) : undefined });
  }
  if (key) {
    addSyntax(facts, key, island);
  } else if (members.length > 0 || isComponentName(name)) {
    facts.uses.push({ name, members, isTag: true, inEsm: false, island });
  } else {
    // A lower-case tag that a plugin made follows the overrides as Markdown's own elements do.
    (isTypedTag(node) ? facts.typedElements : facts.elements).add(name);
  }
  facts.pictures.push(...picturesOfTag(node));
}

function addCode(program: Program, inEsm: boolean, facts: Facts): void {
  const { declarations, references, tags } = analyzeCode(program);
  for (const { name } of declarations) facts.declared.add(name);
  const { uses } = facts;
  for (const tag of tags) {
    const { path, isOuter } = tag;
    facts.pictures.push(...picturesOfCodeTag(tag).map(({ picture }) => picture));
    const [name = '', ...members] = path;
    if (members.length === 0 && !isComponentName(name)) {
      if (!inEsm) facts.typedElements.add(name);
    } else if (isOuter) {
      uses.push({ name, members, isTag: true, inEsm, inCode: true });
    }
  }
  for (const { name } of references) uses.push({ name, members: [], isTag: false, inEsm });
}

export function islandOfTag({ attributes = [] }: TreeNode): IslandKind | undefined {
  return islandOf(attributes.map((item) => ({ island: 'name' in item ? islandKind(item.name) : undefined })));
}

function tagsInside(node: TreeNode): string[] {
  const inner = descendants(node);
  const inText = inner.flatMap((child) => (!islandOfTag(child) && tagOfNode(child)) || []);
  const inCode = [node, ...inner].flatMap(snippetsOf).flatMap(({ holder }) => {
    const program = parseHolder(holder);
    return program ? analyzeCode(program).tags.map(({ path }) => path.join('.')) : [];
  });
  return [...inText, ...inCode];
}
