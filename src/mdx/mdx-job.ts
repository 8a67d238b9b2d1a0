import { overridesElements, type Scope } from '../catalog/catalog.ts';
import { hasIslands } from '../config-schema/config.ts';
import { findClaims } from '../plan/find-claims.ts';
import {
  overridesCode,
  planDocument,
  type CurrentCatalog,
  type PlannedDocument,
} from '../plan/plan-document.ts';
import { findKey, type Claims } from '../syntax/claims.ts';
import { claimsFences, convertFences, renderedLang, shortenFences } from '../syntax/fences.ts';
import type { MdxJob, Rewriter } from '../syntax/job.ts';
import type { TextProblem } from '../syntax/scan/findings.ts';
import type { TreeEditor } from '../syntax/tree-editor.ts';
import { descendants, type TreeNode } from '../syntax/tree.ts';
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

export interface JobOptions {
  /** Is given the plan, and says how it goes into the tree. What this throws ends the compilation. */
  onPlanned(document: PlannedDocument, nodes: readonly TreeNode[], editor: TreeEditor): Promise<MdxOutput>;
  /** Is given the finished tree, and may give another. It is asked for only after `onPlanned`. */
  lastRewrite?: () => Rewriter | undefined;
  /** For an inspection, which wants a plan and no page: is given each tree that we see, as a flat list. */
  onTree?: (nodes: readonly TreeNode[]) => void;
}

/** Our passes over the tree of one `.mdx` file. */
export function createMdxJob(
  site: CurrentCatalog,
  { document, source, masked }: PreparedMdx,
  options: JobOptions,
): MdxJob {
  const { masks, claims } = masked;
  const { config } = site.catalog;
  const hasFences = config.lists.some(({ syntax }) => claimsFences({ syntax }));
  /** What unmasking has found wrong. It is left out until that has run. */
  let ofUnmasking: TextProblem[] | undefined;
  let unlisted: TextProblem[] | undefined;
  let rewriters: Rewriter[] = [];

  // A plugin may have changed the frontmatter, and with it the sets that apply.
  const scopeOf = (frontmatter: Record<string, unknown>): Promise<Scope> =>
    site.catalog.scopeOf({ ...document, frontmatter });
  const fenceClaims = async (frontmatter: Record<string, unknown>): Promise<Claims> =>
    findClaims(site.catalog, await scopeOf(frontmatter), { tags: [], hasSyntax: hasFences });

  return {
    masks,
    claims,
    lastRewrite: () =>
      rewriters.length > 0
        ? (nodes, reparse) => rewriters.reduce((tree, rewrite) => rewrite(tree, reparse), nodes)
        : undefined,
    hasFences: hasFences || masked.unknown.length > 0 || config.unwrapImages || options.onTree !== undefined,

    unmask(nodes, reparse, textOf) {
      if (!masks || ofUnmasking) return nodes;
      const unmasked = unmask(nodes, masks, claims, reparse, textOf);
      ofUnmasking = unmasked.diagnostics;
      return unmasked.nodes;
    },

    async convertFences(nodes, frontmatter, reparse) {
      unlisted ??= findUnlisted(nodes, masked);
      const unwrapped = config.unwrapImages ? unwrapImages(nodes) : nodes;
      const converted = convertFences(unwrapped, await fenceClaims(frontmatter), reparse);
      if (!options.onTree) return converted;
      options.onTree(descendants({ type: 'root', children: nodes }));
      return overridesCode(await scopeOf(frontmatter)) ? converted : shortenFences(converted);
    },

    async needsAllNodes(frontmatter) {
      return Boolean(options.onTree) || overridesElements(await scopeOf(frontmatter));
    },

    async addImports(nodes, frontmatter, editor, { mayHaveMissedFences, needsHtmlTree }) {
      options.onTree?.(nodes);
      const { file } = document;
      const { errors, warnings } = placeInFile(file, source, [
        ...masked.diagnostics,
        ...(ofUnmasking ?? []),
        ...(unlisted ?? []),
      ]);
      if (masks && !ofUnmasking) errors.unshift(missedSyntax(file, 'directives'));
      if (mayHaveMissedFences && hasFences && hasClaimedFence(nodes, await fenceClaims(frontmatter))) {
        errors.unshift(missedSyntax(file, 'fences'));
      }
      const facts = analyze(nodes, { readsNesting: hasIslands(config) });
      addMisspeltDirectives(file, facts, { errors, warnings });
      const planned = await planDocument(site, { ...document, frontmatter }, facts, {
        errors,
        warnings,
      });
      const isExposed = (node: TreeNode): boolean =>
        !node.tagName && elementsOf(node).some((name) => planned.plan.elements.has(name));
      if (needsHtmlTree && nodes.some(isExposed)) site.catalog.warn(missedElements());
      const output = await options.onPlanned(planned, nodes, editor);
      emitMdx(nodes, output, editor);
      const variableOf = (tag: string, isIsland: boolean): string => newTagName(output, tag, isIsland);
      const ofIslands = planned.plan.islands.size > 0 ? rewriteIslands(planned.plan, variableOf) : undefined;
      rewriters = [ofIslands, options.lastRewrite?.()].filter((rewrite) => rewrite !== undefined);
    },
  };
}

/** Whether a code block that has already become HTML should have been a component. */
function hasClaimedFence(nodes: readonly TreeNode[], claims: Claims): boolean {
  return nodes.map(renderedLang).some((lang) => lang && findKey(claims, 'fence', lang));
}
