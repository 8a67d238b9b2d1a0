import { overridesCode, overridesElements, type Scope } from '../catalog/scope.ts';
import { hasIslands } from '../config-schema/config.ts';
import { findClaims } from '../plan/find-claims.ts';
import { planDocument, type CurrentCatalog, type PlannedDocument } from '../plan/plan-document.ts';
import type { Plan } from '../plan/plan.ts';
import { findKey, NO_CLAIMS, type Claims } from '../syntax/claims.ts';
import { claimsFences, convertFences, renderedLang, shortenFences } from '../syntax/fences.ts';
import { Masks } from '../syntax/masks.ts';
import type { MdxPasses, Placement, Rewriter } from '../syntax/passes.ts';
import type { TextProblem } from '../syntax/scan/findings.ts';
import type { TreeEditor } from '../syntax/tree-editor.ts';
import { descendants, type Reparse, type TextOf, type TreeNode } from '../syntax/tree.ts';
import { unmask } from '../syntax/unmask/unmask.ts';
import { unwrapImages } from '../syntax/unwrap-images.ts';
import { analyze } from './analyze/analyze.ts';
import { elementsOf } from './analyze/elements-of.ts';
import { emitMdx, newTagName } from './emit/emit-mdx.ts';
import type { MdxOutput } from './emit/prepare-output.ts';
import { rewriteIslands } from './islands/rewrite-islands.ts';
import { addMisspeltDirectives, findUnlisted, placeInFile } from './mistakes-in-text.ts';
import { missedElements, missedSyntax } from './pipeline-diagnostics.ts';
import type { PreparedMdx } from './prepare-mdx.ts';

export interface PassOptions {
  /** Is given the plan, and says how it goes into the tree. What this throws ends the compilation. */
  onPlanned(
    document: PlannedDocument,
    nodes: readonly TreeNode[],
    editor: TreeEditor,
  ): Promise<{ output: MdxOutput; rewrite?: Rewriter }>;
  /** For an inspection, which wants a plan and no page: is given each tree that we see, as a flat list. */
  onTree?: (nodes: readonly TreeNode[]) => void;
}

type Frontmatter = Record<string, unknown>;

/** Our passes over the tree of one `.mdx` file. A site's own pipeline may run one of them twice, or not at all. */
export class MdxFilePasses implements MdxPasses {
  readonly masks: Masks | undefined;
  readonly claims: Claims;
  readonly hasFences: boolean;
  readonly #site: CurrentCatalog;
  readonly #prepared: PreparedMdx;
  readonly #options: PassOptions;
  /** What each pass has found wrong, once it has run. */
  readonly #problems: { unmask?: TextProblem[]; fences?: TextProblem[] } = {};

  constructor(site: CurrentCatalog, prepared: PreparedMdx, options: PassOptions) {
    const { masks, claims, unknown } = prepared.masked;
    const { config } = site.catalog;
    this.#site = site;
    this.#prepared = prepared;
    this.#options = options;
    this.masks = masks;
    this.claims = claims;
    this.hasFences =
      config.lists.some(claimsFences) ||
      unknown.length > 0 ||
      config.unwrapImages ||
      options.onTree !== undefined;
  }

  unmask(parsed: TreeNode[], reparse: Reparse, textOf?: TextOf): TreeNode[] {
    if (!this.masks || this.#problems.unmask) return parsed;
    const { nodes, diagnostics } = unmask(parsed, this.masks, this.claims, reparse, textOf);
    this.#problems.unmask = diagnostics;
    return nodes;
  }

  async convertFences(nodes: TreeNode[], frontmatter: Frontmatter, reparse: Reparse): Promise<TreeNode[]> {
    const { onTree } = this.#options;
    this.#problems.fences ??= findUnlisted(nodes, this.#prepared.masked);
    const unwrapped = this.#site.catalog.config.unwrapImages ? unwrapImages(nodes) : nodes;
    const converted = convertFences(unwrapped, await this.#fenceClaims(frontmatter), reparse);
    if (!onTree) return converted;
    onTree(descendants({ type: 'root', children: nodes }));
    return overridesCode(await this.#scope(frontmatter)) ? converted : shortenFences(converted);
  }

  async needsAllNodes(frontmatter: Frontmatter): Promise<boolean> {
    return this.#options.onTree !== undefined || overridesElements(await this.#scope(frontmatter));
  }

  async addImports(
    nodes: readonly TreeNode[],
    frontmatter: Frontmatter,
    editor: TreeEditor,
    placement: Placement,
  ): Promise<Rewriter | undefined> {
    this.#options.onTree?.(nodes);
    const planned = await this.#plan(nodes, frontmatter, placement);
    const { plan } = planned;
    if (placement.needsHtmlTree && hasOverriddenMarkdown(nodes, plan)) {
      this.#site.catalog.warn(missedElements());
    }
    const { output, rewrite } = await this.#options.onPlanned(planned, nodes, editor);
    emitMdx(nodes, output, editor);
    if (plan.islands.size === 0) return rewrite;
    const ofIslands = rewriteIslands(plan, (tag, isIsland) => newTagName(output, tag, isIsland));
    return rewrite ? (tree, reparse) => rewrite(ofIslands(tree, reparse), reparse) : ofIslands;
  }

  async #plan(
    nodes: readonly TreeNode[],
    frontmatter: Frontmatter,
    placement: Placement,
  ): Promise<PlannedDocument> {
    const { document, source, masked } = this.#prepared;
    const { file } = document;
    const { unmask: ofUnmasking, fences: ofFences = [] } = this.#problems;
    const found = placeInFile(file, source, [...masked.diagnostics, ...(ofUnmasking ?? []), ...ofFences]);
    if (this.masks && !ofUnmasking) found.errors.unshift(missedSyntax(file, 'directives'));
    if (placement.mayHaveMissedFences && hasClaimedFence(nodes, await this.#fenceClaims(frontmatter))) {
      found.errors.unshift(missedSyntax(file, 'fences'));
    }
    const facts = analyze(nodes, { readsNesting: hasIslands(this.#site.catalog.config) });
    addMisspeltDirectives(file, facts, found);
    return planDocument(this.#site, { ...document, frontmatter }, facts, found);
  }

  /** A plugin may have changed the frontmatter, and with it the sets that apply. */
  #scope(frontmatter: Frontmatter): Promise<Scope> {
    return this.#site.catalog.scopeOf({ file: this.#prepared.document.file, frontmatter });
  }

  async #fenceClaims(frontmatter: Frontmatter): Promise<Claims> {
    const { catalog } = this.#site;
    if (!catalog.config.lists.some(claimsFences)) return NO_CLAIMS;
    return findClaims(catalog, await this.#scope(frontmatter), { tags: [], hasSyntax: true });
  }
}

/** Whether a node that is still Markdown will become an element that a component renders. */
function hasOverriddenMarkdown(nodes: readonly TreeNode[], { elements }: Plan): boolean {
  return nodes.some((node) => !node.tagName && elementsOf(node).some((name) => elements.has(name)));
}

/** Whether a code block that has already become HTML should have been a component. */
function hasClaimedFence(nodes: readonly TreeNode[], claims: Claims): boolean {
  return nodes.map(renderedLang).some((lang) => lang && findKey(claims, 'fence', lang));
}
