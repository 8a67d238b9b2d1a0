import { overridesElements } from '../catalog/catalog.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { LineIndex } from '../shared/text.ts';
import { findKey, type Claims } from '../syntax/claims.ts';
import { convertFences, shortenFences, renderedLang } from '../syntax/fences.ts';
import { maskText, NOT_MASKED } from '../syntax/mask-text.ts';
import type { Masks } from '../syntax/masks.ts';
import { withoutRepeats, type TextDiagnostic } from '../syntax/scan/diagnostics.ts';
import { descendants, type Reparse, type TextOf, type TreeNode } from '../syntax/tree.ts';
import { unwrapImages } from '../syntax/unwrap-images.ts';
import { unmask } from '../syntax/unmask.ts';
import { analyze } from './analyze/analyze.ts';
import { emitMdx } from './emit/emit-mdx.ts';
import type { TreeEditor } from '../syntax/tree-editor.ts';
import type { Job } from '../syntax/job.ts';
import { missedElements, missedSyntax } from './pipeline-diagnostics.ts';
import { overridesCode, planDocument, type PlannedDocument } from '../plan/plan-document.ts';
import type { Document } from '../plan/plan-imports.ts';
import { findClaims, mentionsSyntax } from '../plan/find-claims.ts';
import type { Session } from '../plan/session.ts';
import { bodyStartOf, skimDocument } from '../plan/skim-document.ts';
import { elementsOf } from './analyze/elements-of.ts';

interface MdxJobOptions {
  /** Is given the plan before it goes into the tree. What this throws ends the compilation. */
  onPlanned(document: PlannedDocument, nodes: readonly TreeNode[]): void;
  /** For an inspection, which wants a plan and no page: is given the earliest tree that we see, as a flat list. */
  onTree?: (nodes: readonly TreeNode[]) => void;
}

/** Where our last pass runs, if the site has placed it by hand or MDX has dropped one of our plugins. */
interface Placement {
  /** The pass for fences may not have run. */
  mayHaveMissedFences: boolean;
  /** Under `optimize`, Sätteri can spare an overridden element only at the HTML stage. */
  needsHtmlTree?: boolean;
}

/** The host's answer to a plugin, which knows only the file that it is run on. */
export type FindMdxJob = (file: string) => MdxJob;

/** Takes an `.mdx` file through the four steps. */
export class MdxJob implements Job {
  /** What to give MDX in the place of the file's text. */
  readonly text: string;
  readonly masks: Masks | undefined;
  readonly claims: Claims;
  readonly hasFences: boolean;
  readonly #session: Session;
  readonly #options: MdxJobOptions;
  readonly #document: Omit<Document, 'frontmatter'>;
  readonly #source: string;
  readonly #diagnostics: TextDiagnostic[];
  #isUnmasked = false;
  #onTree: MdxJobOptions['onTree'];

  static async start(session: Session, file: string, text: string, options: MdxJobOptions): Promise<MdxJob> {
    const { catalog, config } = session;
    if (!mentionsSyntax(config, text)) return new MdxJob(session, { file }, options, text);
    const { frontmatter, bodyStart } = skimDocument(text, config);
    const scope = await catalog.scopeOf({ file, frontmatter });
    const claims = await findClaims(catalog, scope, { tags: [], hasSyntax: true });
    const masked = maskText(text.slice(bodyStart), 'mdx', claims);
    return new MdxJob(session, { file, writtenFrontmatter: frontmatter }, options, text, masked);
  }

  constructor(
    session: Session,
    document: Omit<Document, 'frontmatter'>,
    options: MdxJobOptions,
    text = '',
    { claims, masks, diagnostics } = NOT_MASKED,
  ) {
    this.#session = session;
    this.#document = document;
    this.#options = options;
    this.#onTree = options.onTree;
    this.claims = claims;
    this.masks = masks;
    this.hasFences = session.hasFences || session.config.unwrapImages || options.onTree !== undefined;
    this.text = masks ? text.slice(0, bodyStartOf(text)) + masks.masked : text;
    this.#source = text;
    this.#diagnostics = [...diagnostics];
  }

  unmask(nodes: TreeNode[], reparse: Reparse, textOf?: TextOf): TreeNode[] {
    if (!this.masks || this.#isUnmasked) return nodes;
    this.#isUnmasked = true;
    const unmasked = unmask(nodes, this.masks, this.claims, reparse, textOf);
    this.#diagnostics.push(...unmasked.diagnostics);
    return unmasked.nodes;
  }

  async convertFences(
    nodes: TreeNode[],
    frontmatter: Record<string, unknown>,
    reparse: Reparse,
  ): Promise<TreeNode[]> {
    const unwrapped = this.#session.config.unwrapImages ? unwrapImages(nodes) : nodes;
    const converted = convertFences(unwrapped, await this.#lateClaims(frontmatter), reparse);
    if (!this.#options.onTree) return converted;
    this.#showTree(() => descendants({ type: 'root', children: nodes }));
    const scope = await this.#session.catalog.scopeOf({ ...this.#document, frontmatter });
    return overridesCode(scope) ? converted : shortenFences(converted);
  }

  /** If not, the MDX nodes are enough for `addImports`, and Sätteri need not hand over the whole tree. */
  async needsAllNodes(frontmatter: Record<string, unknown>): Promise<boolean> {
    if (this.#onTree || this.#session.config.partialHeadings) return true;
    return overridesElements(await this.#session.catalog.scopeOf({ ...this.#document, frontmatter }));
  }

  /** The last pass, after every plugin that may add a tag. */
  async addImports(
    nodes: readonly TreeNode[],
    frontmatter: Record<string, unknown>,
    editor: TreeEditor,
    { mayHaveMissedFences, needsHtmlTree }: Placement,
  ): Promise<void> {
    this.#showTree(() => nodes);
    const { file } = this.#document;
    const faults = this.masks && !this.#isUnmasked ? [missedSyntax(file, 'directives')] : [];
    if (mayHaveMissedFences && this.#session.hasFences) {
      const claims = await this.#lateClaims(frontmatter);
      const isClaimed = (lang: string | undefined): boolean =>
        Boolean(lang && findKey(claims, 'fence', lang));
      if (nodes.map(renderedLang).some(isClaimed)) faults.push(missedSyntax(file, 'fences'));
    }
    const document = await planDocument(this.#session, { ...this.#document, frontmatter }, analyze(nodes), {
      faults: [...faults, ...this.#placed('error')],
      warnings: this.#placed('warning'),
    });
    this.#options.onPlanned(document, nodes);
    const { plan, facts } = document;
    emitMdx(nodes, plan, facts, editor);
    const isExposed = (node: TreeNode): boolean =>
      !node.tagName && elementsOf(node).some((name) => plan.elements.has(name));
    if (needsHtmlTree && nodes.some(isExposed)) this.#session.warn(missedElements());
  }

  #placed(wanted: TextDiagnostic['severity']): Diagnostic[] {
    const found = withoutRepeats(this.#diagnostics.filter(({ severity = 'warning' }) => severity === wanted));
    if (found.length === 0) return [];
    const [lines, start] = [new LineIndex(this.#source), bodyStartOf(this.#source)];
    return found.map(
      ({ offset, message, hint }) =>
        new Diagnostic({ file: this.#document.file, ...lines.pointAt(start + offset) }, message, hint),
    );
  }

  #showTree(nodes: () => readonly TreeNode[]): void {
    this.#onTree?.(nodes());
    this.#onTree = undefined;
  }

  /** A plugin may have changed the frontmatter, and with it the sets that apply. */
  async #lateClaims(frontmatter: Record<string, unknown>): Promise<Claims> {
    const { catalog, hasFences } = this.#session;
    const scope = await catalog.scopeOf({ ...this.#document, frontmatter });
    return findClaims(catalog, scope, { tags: [], hasSyntax: hasFences });
  }
}
