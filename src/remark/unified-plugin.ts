import { isSet } from '../config-schema/config.ts';
import { fencePlaceholder } from '../document/syntax.ts';
import { descendants, mapNodes, type TreeNode } from '../document/tree.ts';
import type { Session } from '../session/session.ts';
import { addImports, convertEarly, convertFences, isServed } from '../session/steps.ts';
import { toPosix } from '../shared/paths.ts';
import { reparse, unifiedEditor } from './unified-editor.ts';

interface File {
  path?: string;
  value: unknown;
  data: { astro?: { frontmatter?: Record<string, unknown> } };
}

interface Processor {
  parser(source: string, file: File): TreeNode;
}

export type UnifiedPlugin = (this: Processor) => (root: TreeNode, file: File) => Promise<void>;

interface Role {
  /** It is our first pass in its pipeline. */
  isFirst: boolean;
  /** It is our last, and so sees the tags of all the plugins before it. */
  addsImports: boolean;
}

/** By pipeline, the role of the last pass that was attached to it. */
const lastRoles = new WeakMap<object, Role>();

/**
 * A plugin that fits the remark list and the rehype list, as MDX may inherit either, both or neither.
 * Every pass turns the fences it meets into tags. Roles are dealt when the pipeline is put together.
 */
export function createUnifiedPlugin(session: Session, list?: 'rehype'): UnifiedPlugin {
  return function autoImport() {
    const earlier = lastRoles.get(this);
    if (earlier) earlier.addsImports = false;
    const role: Role = { isFirst: !earlier, addsImports: true };
    lastRoles.set(this, role);
    if (role.isFirst) wrapParser(this, session, list === 'rehype');
    return (root, file) => runPass(session, role, root, file);
  };
}

async function runPass(
  session: Session,
  role: Role,
  root: TreeNode,
  { path = '', data }: File,
): Promise<void> {
  if (!isServed(session, toPosix(path))) return;
  const document = { file: toPosix(path), frontmatter: data.astro?.frontmatter ?? {} };
  root.children = await convertFences(session, document, root.children ?? []);
  if (!role.addsImports) return;

  const { markers } = session.compilations.of(document.file);
  if (markers) {
    root.children = mapNodes(root.children ?? [], (node) => markers.around(node)?.toSpliced(1, 0, node));
    return;
  }
  await addImports(session, document, descendants(root), unifiedEditor(root), role.isFirst);
}

/**
 * The parser is the one place that comes before every plugin, whichever list we are in.
 *
 * `mdx({ remarkPlugins })` drops our remark plugin, and by the rehype stage a fence is highlighted. The parser
 * cannot wait for a document's sets to be worked out, but the top-level `fences` apply to every document.
 */
function wrapParser(processor: Processor, session: Session, takesFences: boolean): void {
  const parse = processor.parser.bind(processor);
  const common = session.config.lists.filter((list) => !isSet(list) && list.syntax.size > 0);
  const isClaimed = ({ type, lang }: TreeNode): boolean =>
    type === 'code' && common.some(({ syntax }) => syntax.has(`fence:${lang}`));
  processor.parser = (source, file) => {
    const path = toPosix(file.path ?? '');
    if (!isServed(session, path)) return parse(source, file);
    // An MDX file was masked on its way in.
    const masked = path.endsWith('.md') ? session.compilations.of(path).early?.mask(source) : undefined;
    if (masked !== undefined) file.value = masked;
    const root = parse(masked ?? source, file);
    root.children = convertEarly(session, path, root.children ?? [], reparse);
    if (takesFences && common.length > 0) {
      root.children = mapNodes(root.children, (node) =>
        isClaimed(node) ? [fencePlaceholder(node)] : undefined,
      );
    }
    return root;
  };
}
