import type { Plugin } from 'vite';
import { printPartialHeadings } from '../astro/get-headings.ts';
import { printRenderNote } from '../astro/runtime-files.ts';
import { findPartials, type OwnImport } from '../plan/partials.ts';
import type { PlannedDocument } from '../plan/plan-document.ts';
import { report } from '../plan/report.ts';
import { Session } from '../plan/session.ts';
import { tagsOf, type Outline } from '../runtime/page/partial-headings.ts';
import { importedName } from '../shared/estree.ts';
import { quote } from '../shared/identifiers.ts';
import { remember } from '../shared/maps.ts';
import { NAME } from '../shared/names.ts';
import { isAbsolute } from '../shared/paths.ts';
import { toAstroError, withAstroErrors } from '../shared/to-astro-error.ts';
import type { FindMdxJob, MdxJob } from '../syntax/job.ts';
import { isEsm, isJsx, type TreeNode } from '../syntax/tree.ts';
import { parseHolder } from './analyze/analyze-code.ts';
import { prepareOutput } from './emit/prepare-output.ts';
import { inspectionOf, leavePipeline } from './inspect-mdx.ts';
import { createMdxJob } from './mdx-job.ts';
import { Pace } from './pace-documents.ts';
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
  readonly #jobs = new WeakMap<object, MdxJob>();
  /** By file: the text that MDX was last given, and the code to add to what it made of that. */
  readonly #prepared = new Map<string, PreparedMdx>();
  readonly #planned = new Map<string, (code: string) => Promise<string> | string>();

  constructor(session: Session, options: CompilerOptions = {}) {
    this.#session = session;
    this.#options = options;
  }

  readonly findJob: FindMdxJob = (file, trip) => remember(this.#jobs, trip, () => this.#createJob(file));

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

  #createJob(file: string): MdxJob {
    const session = this.#session;
    const inspection = inspectionOf(file);
    if (inspection?.prepared) return createMdxJob(session, inspection.prepared, inspection);
    // Another tool may run MDX's processor by itself. Its documents get their imports, but nothing merges their maps.
    const prepared = this.#prepared.get(file);
    const isForAstro = prepared !== undefined;
    const { root } = session.site;
    return createMdxJob(session, prepared ?? asItIs(file), {
      onPlanned: (document, nodes, editor) => {
        const [fault, ...others] = report(session, document);
        if (fault) throw toAstroError(root, [fault, ...others]);
        if (isForAstro) {
          session.emit('compiled', document);
          this.#planned.set(
            file,
            session.config.partialHeadings ? readHeadings(session, document, nodes) : () => '',
          );
          if (this.#options.notesRenders) editor.prependExpression(printRenderNote(quote(file)));
        }
        return prepareOutput(document.plan, document.facts, {
          mayBePassed: () => isForAstro,
          explainsFrom: isForAstro ? root : undefined,
        });
      },
    });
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

/** Reads the tree before the plan goes into it. Gives a function from the compiled code to the code to add. */
function readHeadings(
  session: Session,
  document: PlannedDocument,
  nodes: readonly TreeNode[],
): (code: string) => Promise<string> {
  const outline = nodes.flatMap((node): Outline<{ tag: string }> => {
    if (node.type === 'heading' || /^h[1-6]$/.test(node.tagName ?? '')) return [null];
    return isJsx(node) && node.name ? [{ tag: node.name }] : [];
  });
  const own = importsIn(nodes);
  return async (code) =>
    printPartialHeadings(
      session,
      { file: document.file, code },
      outline,
      await findPartials(session.catalog, document, tagsOf(outline), { own }),
    );
}

/** The imports that an MDX file has written itself. */
function importsIn(nodes: readonly TreeNode[]): OwnImport[] {
  return nodes
    .filter(isEsm)
    .flatMap(({ value }) => parseHolder({ type: 'mdxjsEsm', value })?.body ?? [])
    .filter((statement) => statement.type === 'ImportDeclaration')
    .flatMap(({ source, specifiers }) =>
      specifiers.map((item) => ({
        local: item.local.name,
        name: importedName(item),
        specifier: String(source.value),
      })),
    );
}
