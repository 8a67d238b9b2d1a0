import type { Plugin } from 'vite';
import { emptyFacts } from './analyze/analyze.ts';
import { outlineOf, syntaxFault, toInspected, type Inspected } from '../plan/inspect.ts';
import { MdxJob } from './mdx-job.ts';
import { isMissingIsland, missingMdx, ownPipeline } from './pipeline-diagnostics.ts';
import { planDocument, type PlannedDocument } from '../plan/plan-document.ts';
import { report, warnOfShadowedProps } from '../plan/report.ts';
import type { Session } from '../plan/session.ts';
import { skimDocument } from '../plan/skim-document.ts';
import { changedInternal, throwIfAny, type Diagnostic } from '../shared/diagnostic.ts';
import { isAbsolute } from '../shared/paths.ts';
import { tagsOf, type Outline } from '../runtime/page/partial-headings.ts';
import { findPartials, importsIn } from '../plan/partials.ts';
import { isJsx, type TreeNode } from '../syntax/tree.ts';
import { printPartialHeadings } from '../astro/get-headings.ts';
import { findMdxPlugin, swapHook, type Hook } from '../astro/vite.ts';
import { withAstroErrors } from '../shared/to-astro-error.ts';
import { explainMissingTags } from './explain-missing-tags.ts';
import { MdxJobs } from './mdx-jobs.ts';
import { paceDocuments } from './pace-documents.ts';

/** Wraps the Vite plugin of @astrojs/mdx, to make a job for each document that goes in. */
export class MdxCompiler {
  readonly jobs: MdxJobs;
  /** Whether the site has the MDX integration. */
  isExpected = false;
  readonly #session: Session;
  #transform: Hook | undefined;

  constructor(session: Session) {
    this.#session = session;
    this.jobs = new MdxJobs(session);
  }

  attach(plugins: readonly Plugin[], isBuild: boolean): void {
    const plugin = findMdxPlugin(plugins);
    if (!plugin && this.isExpected) throw changedInternal("MDX plugin's name", 'compiles .mdx files');
    if (!plugin) return;
    const pace = isBuild ? paceDocuments() : undefined;
    const compilePage = this.#compilePage.bind(this);
    this.#transform = swapHook(
      plugin,
      'transform',
      (original) =>
        function (code, id, ...rest) {
          if (!id.endsWith('.mdx') || !isAbsolute(id)) return original.call(this, code, id, ...rest);
          const compile = (): ReturnType<Hook> =>
            compilePage(id, code, isBuild, (text) => original.call(this, text, id, ...rest));
          return pace ? pace(compile) : compile();
        },
    );
  }

  async inspect(file: string, text: string): Promise<Inspected | Diagnostic> {
    const transform = this.#transform;
    if (!transform) return missingMdx();
    let outline = '';
    let inspected: Inspected | undefined;
    const job = await MdxJob.start(this.#session, file, text, {
      onTree: (nodes) => (outline = outlineOf(nodes)),
      onPlanned(document, nodes) {
        inspected = toInspected(document, text, nodes, outline);
        leavePipeline();
      },
    });
    try {
      await this.jobs.run(file, job, () => transform.call(undefined, job.text, file));
    } catch (error) {
      return (
        inspected ?? (isMissingIsland(error as Error) ? ownPipeline() : syntaxFault(file, error as Error))
      );
    }
    const empty = await this.#planIfEmpty(file, text);
    return empty ? toInspected(empty, text) : ownPipeline();
  }

  /** The `outline` that an inspection would give, for a fraction of its time. Nothing if the text does not parse. */
  async outline(file: string, text: string): Promise<string | undefined> {
    let outline: string | undefined;
    const job = await MdxJob.start(this.#session, file, text, {
      onTree(nodes) {
        outline = outlineOf(nodes);
        leavePipeline();
      },
      onPlanned: leavePipeline,
    });
    return this.jobs
      .run(file, job, async () => this.#transform?.call(undefined, job.text, file))
      .then(
        () => '',
        () => outline,
      );
  }

  #compilePage(
    file: string,
    text: string,
    isBuild: boolean,
    transform: (text: string) => ReturnType<Hook>,
  ): ReturnType<Hook> {
    const session = this.#session;
    return withAstroErrors(session.site.root, async () => {
      let planned: PlannedDocument | undefined;
      let headings: ((code: string) => Promise<string>) | undefined;
      const job = await MdxJob.start(session, file, text, {
        onPlanned(document, nodes) {
          throwIfAny(report(session, (planned = document)));
          if (session.config.partialHeadings) headings = readHeadings(session, document, nodes);
        },
      });
      const result = await this.jobs
        .run(file, job, () => transform(job.text))
        .catch((error: Error) => {
          // Without its import, an island fails inside MDX.
          throw !planned && isMissingIsland(error) ? ownPipeline(file) : error;
        });
      planned ??= await this.#planIfEmpty(file, text);
      if (!planned) throw ownPipeline(file);
      if (isBuild) await warnOfShadowedProps(session, planned);
      return (
        result && {
          ...result,
          code:
            result.code +
            explainMissingTags(planned.plan.unknown, session.site.root) +
            ((await headings?.(result.code)) ?? ''),
        }
      );
    });
  }

  /** Sätteri 0.9 calls no plugin for a document that has nothing but blank lines and link definitions. */
  async #planIfEmpty(file: string, text: string): Promise<PlannedDocument | undefined> {
    const { frontmatter, bodyStart } = skimDocument(text, this.#session.config);
    const isEmpty = text
      .slice(bodyStart)
      .split('\n')
      .every((line) => /^\s*(?:$|\[.*\]:)/.test(line));
    return isEmpty ? planDocument(this.#session, { file, frontmatter }, emptyFacts()) : undefined;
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

/** An inspection has no use for the JavaScript that MDX would go on to make, and a plugin has no other way out. */
function leavePipeline(): never {
  throw new Error('The document has been read, and the rest of its compilation is not needed.');
}
