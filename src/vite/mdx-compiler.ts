import type { Plugin } from 'vite';
import { reportingFaults } from '../astro/to-astro-error.ts';
import { NeedsPositions, type Compilation } from '../session/compilations.ts';
import { isMissingIsland, missingMdx, ownPipeline } from '../session/pipeline-faults.ts';
import { mayHaveEarlySyntax, prepareSyntax } from '../session/prepare-syntax.ts';
import type { Session } from '../session/session.ts';
import { skimDocument } from '../session/skim-document.ts';
import { planIfEmpty, warnOfShadowedProps } from '../session/steps.ts';
import { attempt, Fault } from '../shared/fault.ts';
import { isAbsolute } from '../shared/paths.ts';
import { explainMissingTags } from './explain-missing-tags.ts';
import { findMdxPlugin, swapHook, type Hook } from './habits.ts';
import { paceDocuments } from './pace-documents.ts';

/** Stands around MDX's compiler, to see each document go in and come out. */
export class MdxCompiler {
  readonly #session: Session;
  #transform: Hook | undefined;
  #isBuild = false;
  /** A site with one unknown tag is likely to have more. */
  #hasReported = false;

  constructor(session: Session) {
    this.#session = session;
  }

  attach(plugins: readonly Plugin[], isBuild: boolean): void {
    const plugin = findMdxPlugin(plugins);
    if (!plugin) return;
    this.#isBuild = isBuild;
    const pace = isBuild ? paceDocuments() : undefined;
    const forPage = this.#forPage.bind(this);
    this.#transform = swapHook(
      plugin,
      'transform',
      (original) =>
        function (code, id, ...rest) {
          if (!id.endsWith('.mdx') || !isAbsolute(id)) return original.call(this, code, id, ...rest);
          const compile = (): ReturnType<Hook> => forPage(id, code, this);
          return pace ? pace(compile) : compile();
        },
    );
  }

  compile(compilation: Compilation, text: string, context?: unknown): ReturnType<Hook> {
    return this.#session.compilations.run(compilation, async () => {
      if (!this.#transform) throw missingMdx();
      const result = await this.#transform.call(
        context,
        await this.#mask(compilation, text),
        compilation.file,
      );
      compilation.found ??= await planIfEmpty(this.#session, compilation.file, text);
      return result;
    });
  }

  async #mask(compilation: Compilation, text: string): Promise<string> {
    const { catalog, config } = this.#session;
    if (!mayHaveEarlySyntax(config, text)) return text;
    const { file } = compilation;
    const { frontmatter, bodyStart } = skimDocument(text, config);
    const scope = await attempt(() => catalog.scopeOf({ file, frontmatter }));
    // Planning reports the fault.
    if (scope instanceof Fault) return text;
    compilation.skipsPositions = false;
    compilation.early = await prepareSyntax(config, scope, file, text);
    return compilation.early.mask(text, bodyStart);
  }

  #forPage(file: string, text: string, context: unknown): ReturnType<Hook> {
    const { root } = this.#session.site;
    const compilation: Compilation = {
      file,
      isInspection: false,
      skipsPositions: this.#isBuild && !this.#hasReported,
    };
    return reportingFaults(root, async () => {
      const result = await this.compile(compilation, text, context)
        .catch((error: Error) => {
          if (!(error instanceof NeedsPositions)) throw error;
          this.#hasReported = true;
          compilation.skipsPositions = false;
          return this.compile(compilation, text, context);
        })
        .catch((error: Error) => {
          // Without its import, an island fails inside MDX.
          throw !compilation.found && isMissingIsland(error) ? ownPipeline(file) : error;
        });
      if (!compilation.found) throw ownPipeline(file);
      if (this.#isBuild) await warnOfShadowedProps(this.#session, compilation.found);
      const { unknown } = compilation.found.plan;
      return result && { ...result, code: result.code + explainMissingTags(unknown, root) };
    });
  }
}
