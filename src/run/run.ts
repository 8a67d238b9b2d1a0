import type { AstroConfig, HookParameters } from 'astro';
import type { Plugin } from 'vite';
import { CompiledDocuments } from '../astro/dev/compiled-documents.ts';
import { GeneratedModules } from '../astro/generated-modules.ts';
import { IncrementalBuild, isIncremental } from '../astro/incremental-build.ts';
import { isAstroBefore } from '../astro/installed-astro.ts';
import { findMdx, runBeforeMdx } from '../astro/integrations.ts';
import { processorOf } from '../astro/markdown-config.ts';
import { siteOf } from '../astro/site-of.ts';
import { ViteHost } from '../astro/vite-host.ts';
import type { RenderedEntry } from '../md/bundle/plan-entry.ts';
import type { MarkdownHost } from '../md/markdown-host.ts';
import { componentsPlugin } from '../md/strings/components-plugin.ts';
import { propagatedAssetsPlugin } from '../md/vite/propagated-assets.ts';
import { inspectMdx, outlineMdx, type TransformFile } from '../mdx/inspect-mdx.ts';
import { MdxCompiler } from '../mdx/mdx-compiler.ts';
import { missingMdx } from '../mdx/pipeline-diagnostics.ts';
import { FRAMEWORKS } from '../modules/frameworks.ts';
import {
  readDocument,
  compileError,
  toInspected,
  type Inspect,
  type InspectedDocument,
} from '../plan/inspect.ts';
import { Session } from '../plan/session.ts';
import type { UnifiedPlugin } from '../remark/parse-masked.ts';
import { unifiedMdxPlugin } from '../remark/unified-mdx.ts';
import type { SatteriPlugin } from '../satteri/releases.ts';
import { handPlacedPlugin } from '../satteri/satteri-mdx.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { CLI_PLUGIN, NAME } from '../shared/names.ts';
import { describeCopy, thisCopy, type PackageCopy } from '../shared/package.ts';
import { isAbsolute } from '../shared/paths.ts';
import { withAstroErrors } from '../shared/to-astro-error.ts';
import { pathOfUrl } from '../shared/url-paths.ts';
import { installInOldLists, installPlugins } from './install-plugins.ts';
import { verifyMarkdownHost, verifyProcessor } from './verify-host.ts';
import { vitePlugins } from './vite-plugins.ts';

type Setup = HookParameters<'astro:config:setup'>;

/**
 * What the first `autoImport()` offers to later ones, on its Vite plugin. They may come from another release of
 * this package, so these members must keep their meaning.
 */
export interface SharedRun {
  readonly copy: PackageCopy;
  join(options: unknown, from: PackageCopy, setup: Setup): Promise<void>;
  createUnifiedPlugin(): UnifiedPlugin;
  readonly satteriPlugin: SatteriPlugin;
}

/** The run that an earlier call has started, if any. */
export function findRun(plugins: readonly unknown[] = []): SharedRun | undefined {
  const ours = plugins.flat(Infinity).find((plugin) => (plugin as Plugin | undefined)?.name === NAME);
  return (ours as Plugin<SharedRun> | undefined)?.api;
}

/** One run of Astro, from loading the config until it ends or restarts. All calls share it. */
export class Run implements SharedRun {
  readonly copy = thisCopy();
  readonly host: ViteHost;
  readonly session: Session;
  readonly satteriPlugin: SatteriPlugin;
  /** Every warning so far, for a view that opens later. */
  readonly warnings: Diagnostic[] = [];
  readonly #setup: Setup;
  readonly #mdx: MdxCompiler;
  readonly #generated: GeneratedModules;
  readonly #compiled: CompiledDocuments | undefined;
  #config: AstroConfig;
  #markdown: MarkdownHost | undefined;
  #incremental: IncrementalBuild | undefined;
  #hasMdx = false;
  readonly #notesRenders: boolean;

  constructor(setup: Setup) {
    this.#setup = setup;
    this.#config = setup.config;
    this.#notesRenders = setup.command === 'dev' && setup.config.devToolbar.enabled;
    const site = siteOf(setup.config);
    const isForCommand = setup.config.integrations.some(({ name }) => name === CLI_PLUGIN);
    this.host = new ViteHost(site.root, { isBundling: setup.command === 'build' && !isForCommand });
    const session = new Session(site, this.host);
    session.on('warning', (diagnostic) => {
      this.warnings.push(diagnostic);
      setup.logger.warn(diagnostic.describe(session.site.root));
    });
    this.session = session;
    this.#mdx = new MdxCompiler(session, { notesRenders: this.#notesRenders });
    this.#generated = new GeneratedModules(session.site.root);
    this.#compiled = setup.command === 'dev' ? new CompiledDocuments() : undefined;
    this.satteriPlugin = handPlacedPlugin(this.#mdx.findPasses);
  }

  readonly inspect: Inspect = async (file, given) => {
    if (!isAbsolute(file)) return this.inspectEntry(file, this.#markdown?.entriesWithoutFile().get(file));
    const text = given ?? readDocument(file);
    if (text instanceof Diagnostic) return text;
    if (!file.endsWith('.md') || !this.#markdown) {
      return this.#hasMdx ? inspectMdx(this.session, this.#transform, file, text) : missingMdx();
    }
    const load = async (): Promise<string> => {
      const loaded = await (await this.host.pluginsFor(file)).load(file);
      return typeof loaded === 'string' ? loaded : (loaded?.code ?? '');
    };
    return this.#markdown.modules.inspect(file, text, load).then(
      (document) => toInspected(document, text),
      (error: Error) => compileError(file, error),
    );
  };

  /** `name` is the `collection:id` of an entry that has no file. */
  async inspectEntry(
    name: string,
    entry: RenderedEntry | undefined,
  ): Promise<InspectedDocument | Diagnostic> {
    if (entry && this.#markdown) return toInspected(await this.#markdown.planEntry(entry), '');
    return new Diagnostic({ file: name }, 'There is no such entry.', 'Run `astro sync`.');
  }

  readonly outline = (file: string, text: string): Promise<string | undefined> =>
    outlineMdx(this.#transform, file, text);

  readonly #transform: TransformFile = async (file, text) =>
    (await this.host.pluginsFor(file)).transform(text, file);

  createUnifiedPlugin(): UnifiedPlugin {
    return unifiedMdxPlugin(this.#mdx.findPasses);
  }

  async join(options: unknown, from: PackageCopy): Promise<void> {
    await withAstroErrors(this.session.site.root, () => {
      try {
        this.session.addCall(options);
      } catch (error) {
        if (!(error instanceof Diagnostic) || from.version === this.copy.version) throw error;
        const copies = `This call comes from ${NAME} ${describeCopy(from)}, but is served by ${describeCopy(this.copy)}.`;
        throw new Diagnostic(
          error.place,
          error.message,
          `${error.hint}\n${copies} Update the older of the two.`,
        );
      }
    });
  }

  vitePlugins(writeTypes: () => Promise<void>): Plugin[] {
    const { session, host } = this;
    const { command, logger } = this.#setup;
    const own: Plugin<Run> = {
      name: NAME,
      api: this,
      // An integration may add a plugin even after the set-up, and newer releases of MDX see that.
      config: () => this.#installPlugins(this.#config),
    };
    return [
      own,
      componentsPlugin({ session, generated: this.#generated, compiled: this.#compiled }, () => this.#config),
      propagatedAssetsPlugin(this.#generated),
      ...vitePlugins({
        session,
        host,
        generated: this.#generated,
        compiled: this.#compiled,
        command,
        logger,
        writeTypes,
      }),
    ];
  }

  /** For when all integrations are set up, and so every call has joined. MDX has not taken its plugins yet. */
  async finishSetup({ config, updateConfig }: Setup): Promise<void> {
    const { session } = this;
    this.#hasMdx = findMdx(config.integrations) !== undefined;
    if (!session.config.markdown && !this.#hasMdx) {
      this.#setup.logger.warn(
        'The MDX integration is missing, so there is nothing to import into. Run `npx astro add mdx`, or set `markdown: true` to serve .md files.',
      );
    }
    await withAstroErrors(session.site.root, async () => {
      if (session.config.markdown) verifyMarkdownHost(config);
      await verifyProcessor(config);
    });
    if (session.config.markdown) {
      const { MarkdownHost } = await import('../md/markdown-host.ts');
      const parts = { session, generated: this.#generated, compiled: this.#compiled };
      this.#markdown = new MarkdownHost({ ...parts, notesRenders: this.#notesRenders });
    }
    if (this.host.isBundling && isIncremental(config)) {
      const incremental = new IncrementalBuild(session, pathOfUrl(config.cacheDir));
      session.on('compiled', (document) => incremental.add(document));
      this.#incremental = incremental;
    }
    this.#installPlugins(config);
    if (isAstroBefore('7')) {
      runBeforeMdx(config.integrations, (done) =>
        processorOf(done) ? installInOldLists(done, this.#mdx.findPasses) : this.#installPlugins(done),
      );
    }
    const plugins = [
      this.#hasMdx && this.#mdx.plugins(),
      this.#markdown?.plugins(),
      this.#incremental?.plugin(),
    ];
    updateConfig({ vite: { plugins } });
  }

  #installPlugins(config: AstroConfig): void {
    installPlugins(config, this.#mdx.findPasses, this.#markdown?.renderer);
  }

  onConfigDone(config: AstroConfig): void {
    this.#config = config;
    this.host.frameworks = FRAMEWORKS.filter((framework) =>
      config.integrations.some(({ name }) => name === `@astrojs/${framework}`),
    );
    this.#markdown?.configure(config);
  }

  async onBuildDone(): Promise<void> {
    await withAstroErrors(this.session.site.root, () => this.#incremental?.save());
  }

  onDevServer(server: HookParameters<'astro:server:setup'>): void {
    this.#markdown?.followContent(server);
  }
}
