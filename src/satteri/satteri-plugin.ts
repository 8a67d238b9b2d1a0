import { fileURLToPath } from 'node:url';
import { fencePlaceholder } from '../document/fences.ts';
import type { TreeNode } from '../document/tree.ts';
import type { Session } from '../session.ts';
import { NAME } from '../shared/package-name.ts';
import { toPosix } from '../shared/paths.ts';
import { addImports, hasFences, selectFences } from '../transform-document.ts';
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
  after: Hook;
}

/** The plugins of ours that each document will pass, in order. Sätteri makes them all before it runs one. */
const passes = new WeakMap<object, Definition[]>();

/**
 * A plugin that fits the mdast list and the hast list. The first copy turns fences into tags;
 * the last one adds the imports, so that it sees the tags of all the plugins before it.
 */
export function createSatteriPlugin(getSession: () => Session) {
  return ({ fileURL, sourceFormat, data }: FactoryContext): Definition | undefined => {
    if (sourceFormat !== 'mdx' || !fileURL) return undefined;
    const session = getSession();
    const file = toPosix(fileURLToPath(fileURL));
    const all = passes.get(data) ?? [];
    passes.set(data, all);

    const replaceFences: Hook = async (root, context) => {
      const document = { file, frontmatter: context.data.astro?.frontmatter ?? {} };
      const code = descendants(root).filter(({ type }) => type === 'code');
      for (const node of await selectFences(session, document, code))
        context.replaceNode(node, fencePlaceholder(node));
    };
    const pass: Definition = {
      name: NAME,
      options: { position: true },
      before: all.length === 0 && hasFences(session) ? replaceFences : undefined,
      async after(root, context) {
        if (all.at(-1) !== pass) return;
        const document = { file, frontmatter: context.data.astro?.frontmatter ?? {} };
        await addImports(
          session,
          document,
          descendants(root),
          satteriEditor(root, context),
          all.length === 1,
        );
      },
    };
    all.push(pass);
    return pass;
  };
}

function descendants(node: TreeNode, found: TreeNode[] = []): TreeNode[] {
  for (const child of node.children ?? []) {
    found.push(child);
    descendants(child, found);
  }
  return found;
}
