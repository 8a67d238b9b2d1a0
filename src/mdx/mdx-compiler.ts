import type { Plugin } from 'vite';
import { printOutline } from '../astro/print-outline.ts';
import { printRenderNote } from '../astro/runtime-files.ts';
import type { PlannedDocument } from '../plan/plan-document.ts';
import { Session } from '../plan/session.ts';
import { throwIfAny } from '../shared/diagnostic.ts';
import { quote } from '../shared/identifiers.ts';
import { remember } from '../shared/maps.ts';
import { NAME } from '../shared/names.ts';
import { isAbsolute } from '../shared/paths.ts';
import { withAstroErrors } from '../shared/to-astro-error.ts';
import type { FindMdxPasses, MdxPasses, Rewriter } from '../syntax/passes.ts';
import type { TreeNode } from '../syntax/tree.ts';
import { prepareOutput } from './emit/prepare-output.ts';
import { inspectionOf, leavePipeline } from './inspect-mdx.ts';
import { MdxFilePasses } from './mdx-passes.ts';
import { Pace } from './pace-documents.ts';
import { mayHaveOutline, outlineTree, partialsOfMdx } from './partials.ts';
import { isMissingIsland, ownPipeline } from './pipeline-diagnostics.ts';
import { planIfEmpty } from './plan-if-empty.ts';
import { asItIs, prepareMdx, type PreparedMdx } from './prepare-mdx.ts';

interface CompilerOptions {
  /** The dev toolbar is to learn when a document is rendered. */
  notesRenders?: boolean;
}

const MDX_FILE = /\.mdx$/;

/**
 * Stands on both sides of the Vite plugin of @astrojs/mdx. One plugin masks a file before MDX reads it, our passes
 * run inside MDX's processor, and a second plugin sees that they did.
 */
export class MdxCompiler {
  readonly #session: Session;
  readonly #options: CompilerOptions;
  readonly #passes = new WeakMap<object, MdxPasses>();
  /** By file: the text that MDX was last given, and the code to add to what it made of that. */
  readonly #prepared = new Map<string, PreparedMdx>();
  readonly #planned = new Map<string, (code: string) => string>();

  constructor(session: Session, options: CompilerOptions = {}) {
    this.#session = session;
    this.#options = options;
  }

  readonly findPasses: FindMdxPasses = (file, compilation) =>
    remember(this.#passes, compilation, () => this.#createPasses(file));

  plugins(): Plugin[] {
    const [pace, { root }] = [new Pace(), this.#session.site];
    const isDocument = (id: string): boolean => MDX_FILE.test(id) && isAbsolute(id);
    const [prepared, planned] = [this.#prepared, this.#planned];
    const [mask, finish] = [this.#mask.bind(this), this.#finish.bind(this)];
    const before: Plugin = {
      name: `${NAME}:before-mdx`,
      transform: {
        order: 'pre',
        filter: { id: MDX_FILE },
        async handler(text, id) {
          if (!isDocument(id)) return undefined;
          if (this.environment.mode === 'build') await pace.enter();
          const masked = await withAstroErrors(root, () => mask(id, text));
          return masked === text ? undefined : { code: masked, map: null };
        },
      },
      buildEnd: (error) => {
        // Without its import, an island fails inside MDX, and the second plugin is never reached.
        const [file] = [...prepared.keys()].filter((other) => !planned.has(other));
        if (error && file && isMissingIsland(error)) this.#session.warn(ownPipeline(file));
      },
    };
    const after: Plugin = {
      name: `${NAME}:after-mdx`,
      transform: {
        filter: { id: MDX_FILE },
        async handler(code, id) {
          if (!isDocument(id)) return undefined;
          const added = await withAstroErrors(root, () => finish(id, code));
          // The dev server may have a second compilation of the file under way.
          if (this.environment.mode === 'build') {
            prepared.delete(id);
            planned.delete(id);
            pace.leave();
          }
          return added ? { code: code + added, map: null } : undefined;
        },
      },
    };
    return [before, after];
  }

  async #mask(file: string, text: string): Promise<string> {
    const prepared = await prepareMdx(this.#session.catalog, file, text);
    const inspection = inspectionOf(file);
    if (inspection) inspection.prepared = prepared;
    else this.#prepared.set(file, prepared);
    return prepared.text;
  }

  #createPasses(file: string): MdxPasses {
    const session = this.#session;
    const inspection = inspectionOf(file);
    if (inspection?.prepared) return new MdxFilePasses(session, inspection.prepared, inspection);
    const { root } = session.site;
    const prepared = this.#prepared.get(file);
    return new MdxFilePasses(session, prepared ?? asItIs(file), {
      onPlanned: (document, nodes, editor) =>
        withAstroErrors(root, async () => {
          const { plan, facts } = document;
          throwIfAny(session.report(document));
          // Another tool may run MDX's processor by itself. Its documents get their imports, but nothing merges their maps.
          if (!prepared) return { output: prepareOutput(plan, facts, { mayBePassed: () => false }) };
          const rewrite = await this.#readPartials(document, nodes, prepared.source);
          session.emit('compiled', document);
          if (this.#options.notesRenders) editor.prependExpression(printRenderNote(quote(file)));
          return {
            output: prepareOutput(plan, facts, { mayBePassed: () => true, explainsFrom: root }),
            rewrite,
          };
        }),
    });
  }

  /** Notes that a document is planned. If it has partials or may be one, it gives the rewrite that reads its outline. */
  async #readPartials(
    document: PlannedDocument,
    nodes: readonly TreeNode[],
    source: string,
  ): Promise<Rewriter | undefined> {
    const { catalog, partials: graph } = this.#session;
    const { file } = document;
    const partials = await partialsOfMdx(catalog, document, nodes);
    graph.add(catalog.site.root, file, [...partials.values()]);
    if (!this.#planned.has(file) || partials.size === 0) this.#planned.set(file, () => '');
    if (partials.size === 0 && !mayHaveOutline(source)) return undefined;
    return (tree, reparse) => {
      const { outline, nodes: rewritten } = outlineTree(file, tree, partials, reparse);
      this.#planned.set(file, (code) =>
        printOutline(code, outline, partials, catalog.config.partialHeadings),
      );
      return rewritten;
    };
  }

  /** The code to put after a compiled document. */
  async #finish(file: string, code: string): Promise<string> {
    if (inspectionOf(file)) leavePipeline();
    const planned = this.#planned.get(file);
    if (planned) return planned(code);
    if (await planIfEmpty(this.#session, file, this.#prepared.get(file)?.source ?? '')) return '';
    throw ownPipeline(file);
  }
}
