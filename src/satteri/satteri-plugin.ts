import { fileURLToPath } from 'node:url';
import { AstroError } from 'astro/errors';
import type { DocumentHead } from '../catalog/match-set.ts';
import { elementsOf } from '../document/elements-of.ts';
import { fencePlaceholder } from '../document/fences.ts';
import type { TreeNode } from '../document/tree.ts';
import type { Session } from '../session.ts';
import { NAME } from '../shared/package-name.ts';
import { toPosix } from '../shared/paths.ts';
import { missedElements } from '../shared/pipeline-faults.ts';
import { addImports, hasFences, needsAllNodes, selectFences } from '../transform-document.ts';
import { satteriEditor, type SatteriContext } from './satteri-editor.ts';

interface FactoryContext {
  fileURL: URL | undefined;
  sourceFormat: string;
  data: object;
}

type Hook = (root: TreeNode, context: SatteriContext) => Promise<void>;

interface Definition {
  name: string;
  options: { position: boolean };
  before?: Hook;
  after?: Hook;
}

type Factory = (context?: FactoryContext) => Definition | undefined;

/** The plugins of ours that each document will pass, in order. Sätteri makes them all before it runs one. */
const passes = new WeakMap<object, Definition[]>();

/**
 * A plugin that fits the mdast list and the hast list. The first copy turns fences into tags;
 * the last one adds the imports, so that it sees the tags of all the plugins before it.
 *
 * Bringing a whole tree over from Rust is slow. A copy that knows it is in the hast list asks for the MDX nodes
 * alone, which are enough for a document with no element overrides.
 */
export function createSatteriPlugin(getSession: () => Session, list?: 'hast'): Factory {
  return (given) => {
    if (!given) {
      throw new AstroError(
        `${NAME} needs a newer Sätteri.`,
        'Update Astro to 7.5 or later, or use unified().',
      );
    }
    const { fileURL, sourceFormat, data } = given;
    if (sourceFormat !== 'mdx' || !fileURL) return undefined;
    const session = getSession();
    const file = toPosix(fileURLToPath(fileURL));
    const headOf = (context: SatteriContext): DocumentHead => ({
      file,
      frontmatter: context.data.astro?.frontmatter ?? {},
    });
    const all = passes.get(data) ?? [];
    passes.set(data, all);

    const replaceFences: Hook = async (root, context) => {
      const code = descendants(root).filter(({ type }) => type === 'code');
      for (const node of await selectFences(session, headOf(context), code)) {
        context.replaceNode(node, fencePlaceholder(node));
      }
    };
    const mdxNodes: TreeNode[] = [];
    const finish: Hook = async (root, context) => {
      const document = headOf(context);
      const nodes = list && !(await needsAllNodes(session, document)) ? mdxNodes : descendants(root);
      const plan = await addImports(session, document, nodes, satteriEditor(root, context), all.length === 1);
      // Only a node of the HTML tree can be kept from the optimiser.
      const isExposed = (node: TreeNode): boolean =>
        !node.tagName && elementsOf(node).some((element) => plan.elements.has(element));
      if (!list && nodes.some(isExposed)) session.warn(missedElements());
    };

    const pass: Definition = {
      name: NAME,
      options: { position: true },
      before: all.length === 0 && hasFences(session) ? replaceFences : undefined,
      after: finish,
      ...(list && mdxVisitors((node) => void mdxNodes.push(node))),
    };
    for (const earlier of all) delete earlier.after;
    all.push(pass);
    return pass;
  };
}

function mdxVisitors(visit: (node: TreeNode) => void): object {
  const everyTag = { filter: [], visit };
  return {
    mdxJsxFlowElement: everyTag,
    mdxJsxTextElement: everyTag,
    mdxFlowExpression: visit,
    mdxTextExpression: visit,
    mdxjsEsm: visit,
  };
}

function descendants(node: TreeNode, found: TreeNode[] = []): TreeNode[] {
  for (const child of node.children ?? []) {
    found.push(child);
    descendants(child, found);
  }
  return found;
}
