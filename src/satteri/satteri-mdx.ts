import { passesOf } from '../runtime/render/wrap-renderer.ts';
import { remember } from '../shared/maps.ts';
import { pathOfUrl } from '../shared/url-paths.ts';
import type { FindMdxPasses, MdxPasses, Rewriter } from '../syntax/passes.ts';
import type { TreeNode } from '../syntax/tree.ts';
import {
  MDX_TYPES,
  toPlugin,
  type SatteriDocument,
  type Pass,
  type SatteriPlugin,
  type SatteriTree,
} from './releases.ts';
import { reparse, satteriEditor } from './satteri-editor.ts';
import { syntaxPlugins, type SatteriPlugins } from './syntax-plugins.ts';

/** Each of our plugins asks for them. */
const passesByDocument = new WeakMap<object, MdxPasses | undefined>();

function mdxPassesOf({ fileURL, data }: SatteriDocument, findPasses: FindMdxPasses): MdxPasses | undefined {
  return remember(passesByDocument, data, () => {
    const isMdx = !passesOf(data) && fileURL?.protocol === 'file:' && fileURL.pathname.endsWith('.mdx');
    return isMdx ? findPasses(pathOfUrl(fileURL), data) : undefined;
  });
}

/** Our plugins for `.mdx` files. */
export function satteriMdxPlugins(findPasses: FindMdxPasses): SatteriPlugins {
  const { unmask, fences } = syntaxPlugins((given) => mdxPassesOf(given, findPasses));
  // At the end of `hastPlugins`, it sees the tags and elements of all the other plugins.
  const imports = toPlugin({
    stage: 'html',
    start(given) {
      const passes = mdxPassesOf(given, findPasses);
      return passes && { types: MDX_TYPES, run: (tree) => addImports(passes, tree, false) };
    },
  });
  return { mdastFirst: [unmask], mdastLast: [fences], hastLast: [imports, lastRewritePlugin(findPasses)] };
}

/** By document, what `addImports` has left to do. */
const lastRewrites = new WeakMap<object, Rewriter>();

/** Sätteri queues the changes of a pass, so a rewrite of the whole tree needs one to itself. */
function lastRewritePlugin(findPasses: FindMdxPasses): SatteriPlugin {
  async function run(tree: SatteriTree): Promise<void> {
    const rewrite = lastRewrites.get(tree.data);
    lastRewrites.delete(tree.data);
    if (rewrite) await tree.rewrite((nodes) => rewrite(nodes, reparse));
  }
  return toPlugin({ stage: 'html', start: (given) => mdxPassesOf(given, findPasses) && { run } });
}

/** The plugin that users place in MDX's own lists. It may be in either or both, so it cannot be told its stage. */
export function handPlacedPlugin(findPasses: FindMdxPasses): SatteriPlugin {
  /** By document: how many copies Sätteri has made, and whether the imports are in. */
  const copies = new WeakMap<object, number>();
  const done = new WeakSet<object>();
  const pluginFor = (
    run: (passes: MdxPasses, tree: SatteriTree) => Promise<void>,
    isNeeded?: (passes: MdxPasses) => unknown,
  ): SatteriPlugin => {
    const start: Pass['start'] = (given) => {
      const passes = mdxPassesOf(given, findPasses);
      return passes && (!isNeeded || isNeeded(passes)) ? { run: (tree) => run(passes, tree) } : undefined;
    };
    return toPlugin({ start });
  };
  return (given) => {
    const place = given && (copies.get(given.data) ?? 0) + 1;
    if (place) copies.set(given.data, place);
    const own = pluginFor(async (passes, tree) => {
      // Sätteri 0.9 makes its plugins one by one, so there the last copy is the one at the HTML stage.
      const isLast = place ? place === copies.get(tree.data) : !tree.nodes('all').some(isMarkdown);
      if (!isLast) return place ? undefined : convertSyntax(passes, tree);
      if (done.has(tree.data)) return;
      done.add(tree.data);
      await addImports(passes, tree, true);
    })(given);
    // The first copy may also be the last, so the syntax needs a pass to itself.
    if (!place) return own;
    const first =
      place === 1 ? [pluginFor(convertSyntax, (passes) => passes.masks ?? passes.hasFences)(given)] : [];
    return [...first, own, lastRewritePlugin(findPasses)(given)];
  };
}

function isMarkdown({ type }: TreeNode): boolean {
  return !/^(?:element|text|raw|comment|doctype|mdx)/.test(type);
}

async function convertSyntax(passes: MdxPasses, tree: SatteriTree): Promise<void> {
  if (tree.nodes('all').some(({ tagName }) => tagName)) return;
  await tree.rewrite((nodes) =>
    passes.convertFences(passes.unmask(nodes, reparse), tree.frontmatter, reparse),
  );
}

async function addImports(passes: MdxPasses, tree: SatteriTree, isHandPlaced: boolean): Promise<void> {
  const nodes = tree.nodes((await passes.needsAllNodes(tree.frontmatter)) ? 'all' : 'of its types');
  const placement = { mayHaveMissedFences: isHandPlaced, needsHtmlTree: isHandPlaced };
  const rewrite = await passes.addImports(nodes, tree.frontmatter, satteriEditor(tree), placement);
  if (rewrite) lastRewrites.set(tree.data, rewrite);
}
