import type { Program } from 'estree-jsx';
import type { SyntaxKey } from '../../config-schema/config.ts';
import { isComponentName } from '../../shared/identifiers.ts';
import { analyzeCode, parseHolder } from './analyze-code.ts';
import { picturesOfCodeTag, picturesOfSnippet, picturesOfTag } from './find-pictures.ts';
import type { Picture } from '../../shared/pictures.ts';
import { elementsOf } from './elements-of.ts';
import { placeholderKey } from '../../syntax/tag-node.ts';
import { readOwnComponents, type OwnComponents } from './own-components.ts';
import { isEsm, isJsx, isTypedTag, snippetsOf, type TreeNode } from '../../syntax/tree.ts';

/** `client` for `client:load` and its kin, and `server` for `server:defer`. */
export type IslandKind = 'client' | 'server';

/** One place where a document uses a name, as a tag or as a value in its code. */
export interface Use {
  name: string;
  isTag: boolean;
  /** `['Card']` for `<UI.Card>`. */
  members: string[];
  /** It is inside one of the document's own exports, where the `components` map does not reach. */
  inEsm: boolean;
  island?: IslandKind;
}

/** What one import must be fit for, if it serves all these uses. */
export function islandOf(uses: readonly { island?: IslandKind }[]): IslandKind | undefined {
  return uses.some(({ island }) => island === 'client')
    ? 'client'
    : uses.find(({ island }) => island)?.island;
}

export function islandKind(prop: string): IslandKind | undefined {
  if (prop.startsWith('client:')) return 'client';
  return prop === 'server:defer' ? 'server' : undefined;
}

/** All that planning needs to know of a document. It holds no nodes, so the dev server can keep it. */
export interface Facts {
  declared: Set<string>;
  uses: Use[];
  /** The elements that Markdown makes, and those typed as tags. */
  elements: Set<string>;
  typedElements: Set<string>;
  /** The fences, directives and alerts that await a component, and whether each is ever an island. */
  syntax: Map<SyntaxKey, IslandKind | undefined>;
  /** The props that look like the path of an image. */
  pictures: Picture[];
  /** Its own `export const components`. */
  own: OwnComponents | undefined;
}

export function emptyFacts(): Facts {
  return {
    declared: new Set(),
    uses: [],
    elements: new Set(),
    typedElements: new Set(),
    syntax: new Map(),
    pictures: [],
    own: undefined,
  };
}

/** The second step, for MDX. It takes the nodes of a tree as a flat list, in the order of the text. */
export function analyze(nodes: readonly TreeNode[]): Facts {
  const facts = emptyFacts();
  const blocks: { program: Program; hasText: boolean }[] = [];
  for (const node of nodes) {
    for (const element of elementsOf(node)) facts.elements.add(element);
    if (!node.type.startsWith('mdx')) continue;

    if (isJsx(node)) readTag(node, facts);
    for (const snippet of snippetsOf(node)) {
      const { holder } = snippet;
      const program = holder.data?.estree ?? parseHolder(holder);
      if (!program) continue;
      readCode(program, isEsm(holder), facts);
      facts.pictures.push(...picturesOfSnippet(snippet, program.body).map(({ picture }) => picture));
      if (isEsm(holder)) blocks.push({ program, hasText: Boolean(holder.value) });
    }
  }
  return { ...facts, own: readOwnComponents(blocks) };
}

/** Notes a fence, a directive or an alert. */
export function addSyntax({ syntax }: Facts, key: SyntaxKey, island: IslandKind | undefined): void {
  syntax.set(key, islandOf([{ island }, { island: syntax.get(key) }]));
}

function readTag(node: TreeNode, facts: Facts): void {
  if (!node.name) return;
  const [name = '', ...members] = node.name.split('.');
  const island = islandOf(
    (node.attributes ?? []).map((item) => ({ island: 'name' in item ? islandKind(item.name) : undefined })),
  );
  const key = placeholderKey(name);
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

function readCode(program: Program, inEsm: boolean, facts: Facts): void {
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
      uses.push({ name, members, isTag: true, inEsm });
    }
  }
  for (const { name } of references) uses.push({ name, members: [], isTag: false, inEsm });
}
