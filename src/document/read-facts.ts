import type { Program } from 'estree-jsx';
import type { SyntaxKey } from '../config-schema/config.ts';
import { isComponentName } from '../shared/identifiers.ts';
import type { Point } from '../shared/text.ts';
import { analyzeCode, parseHolder } from './analyze-code.ts';
import { elementsOf } from './elements-of.ts';
import { placeholderKey } from './syntax.ts';
import { readOwnComponents, type OwnComponents } from './own-components.ts';
import { isEsm, isJsx, isTypedTag, snippetsOf, type TreeNode } from './tree.ts';

/** `client` for `client:load` and its kin, and `server` for `server:defer`. */
export type IslandKind = 'client' | 'server';

/** A free reference to a name. */
export interface Use {
  name: string;
  isTag: boolean;
  /** `['Card']` for `<UI.Card>`. */
  members: string[];
  /** It is inside one of the document's own exports, where the `components` map does not reach. */
  inEsm: boolean;
  island?: IslandKind;
  /** Where its node starts, and how many tags of the same name that node holds before it. */
  start: Point | undefined;
  skip: number;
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
  own: OwnComponents | undefined;
  /** The imports are to be written into the file, so tags keep their names and no generated module is used. */
  isForEject?: boolean;
  /** In a `.md` file: the variables of the module that Astro makes of it. */
  hostNames?: readonly string[];
  /** In a `.md` file: each capitalised name that is written like a tag, known or not. */
  mentioned?: readonly string[];
}

export function readFacts(nodes: readonly TreeNode[]): Facts {
  const facts: Facts = {
    declared: new Set(),
    uses: [],
    elements: new Set(),
    typedElements: new Set(),
    syntax: new Map(),
    own: undefined,
  };
  const blocks: { program: Program; hasText: boolean }[] = [];
  for (const node of nodes) {
    for (const element of elementsOf(node)) facts.elements.add(element);
    if (!node.type.startsWith('mdx')) continue;

    const uses = isJsx(node) ? readTag(node, facts) : [];
    for (const { holder } of snippetsOf(node)) {
      const program = holder.data?.estree ?? parseHolder(holder);
      if (!program) continue;
      uses.push(...readCode(program, isEsm(holder), facts));
      if (isEsm(holder)) blocks.push({ program, hasText: Boolean(holder.value) });
    }
    const counts = new Map<string, number>();
    for (const use of uses) {
      const skip = counts.get(use.name) ?? 0;
      if (use.isTag) counts.set(use.name, skip + 1);
      facts.uses.push({ ...use, start: node.position?.start, skip });
    }
  }
  return { ...facts, own: readOwnComponents(blocks) };
}

type BareUse = Omit<Use, 'start' | 'skip'>;

function readTag(node: TreeNode, facts: Facts): BareUse[] {
  if (!node.name) return [];
  const [name = '', ...members] = node.name.split('.');
  const island = islandOf(
    (node.attributes ?? []).map((item) => ({ island: 'name' in item ? islandKind(item.name) : undefined })),
  );
  const key = placeholderKey(name);
  if (key) {
    facts.syntax.set(key, islandOf([{ island }, { island: facts.syntax.get(key) }]));
  } else if (members.length > 0 || isComponentName(name)) {
    return [{ name, members, isTag: true, inEsm: false, island }];
  } else {
    // A lower-case tag that a plugin made follows the overrides as Markdown's own elements do.
    (isTypedTag(node) ? facts.typedElements : facts.elements).add(name);
  }
  return [];
}

function readCode(program: Program, inEsm: boolean, facts: Facts): BareUse[] {
  const { declarations, references, tags } = analyzeCode(program);
  for (const { name } of declarations) facts.declared.add(name);
  const uses: BareUse[] = [];
  for (const { path, isOuter } of tags) {
    const [name = '', ...members] = path;
    if (members.length === 0 && !isComponentName(name)) {
      if (!inEsm) facts.typedElements.add(name);
    } else if (isOuter) {
      uses.push({ name, members, isTag: true, inEsm });
    }
  }
  for (const { name } of references) uses.push({ name, members: [], isTag: false, inEsm });
  return uses;
}
