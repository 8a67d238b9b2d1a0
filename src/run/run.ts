import type { AstroConfig, AstroIntegration, HookParameters } from 'astro';
import type { Plugin } from 'vite';
import { createUnifiedPlugin, type UnifiedPlugin } from '../remark/unified-plugin.ts';
import type { SatteriPlugin } from '../satteri/releases.ts';
import { handPlacedPlugin } from '../satteri/satteri-plugin.ts';
import { readDocument, syntaxFault, toInspected, type Inspect } from '../plan/inspect.ts';
import { Session } from '../plan/session.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { describeCopy, NAME, thisCopy, type Copy } from '../shared/package.ts';
import { isAbsolute } from '../shared/paths.ts';
import { CompiledDocuments } from '../astro/dev/compiled-documents.ts';
import { componentsPlugin } from '../md/strings/components-plugin.ts';
import { propagatedAssetsPlugin } from '../md/vite/propagated-assets.ts';
import { GeneratedModules } from '../astro/generated-modules.ts';
import type { MarkdownHost } from '../md/markdown-host.ts';
import { MdxCompiler } from '../mdx/mdx-compiler.ts';
import { ViteHost } from '../astro/vite-host.ts';
import { vitePlugins } from './vite-plugins.ts';
import { findMdx, runBeforeMdx } from '../astro/integrations.ts';
import { installPlugins } from './install-plugins.ts';
import { siteOf } from '../astro/site-of.ts';
import { withAstroErrors } from '../shared/to-astro-error.ts';
import { verifyMarkdownHost, verifyProcessor } from './verify-host.ts';

type Setup = HookParameters<'astro:config:setup'>;

/**
 * What the first `autoImport()` offers to later ones, on its Vite plugin. They may come from another release of
 * this package, so these members must keep their meaning.
 */
export interface SharedRun {
  readonly copy: Copy;
  join(options: unknown, from: Copy, setup: Pick<Setup, 'updateConfig'>): Promise<void>;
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
  readonly host = new ViteHost();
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
  #install: (() => void) | undefined;

  constructor(setup: Setup) {
    this.#setup = setup;
    this.#config = setup.config;
    const session = new Session(siteOf(setup.config), this.host);
    session.on('warning', (fault) => {
      this.warnings.push(fault);
      setup.logger.warn(fault.describe(session.site.root));
    });
    this.session = session;
    this.#mdx = new MdxCompiler(session);
    this.#generated = new GeneratedModules(session.site.root);
    this.#compiled = setup.command === 'dev' ? new CompiledDocuments() : undefined;
    this.satteriPlugin = handPlacedPlugin(this.#mdx.jobs.find);
  }

  readonly inspect: Inspect = async (file, given) => {
    if (!isAbsolute(file)) {
      const document = await this.loaderEntries().get(file)?.();
      return document
        ? toInspected(document, '')
        : new Diagnostic({ file }, 'There is no such entry.', 'Run `astro sync`.');
    }
    const text = given ?? readDocument(file);
    if (text instanceof Diagnostic) return text;
    if (!file.endsWith('.md') || !this.#markdown) return this.#mdx.inspect(file, text);
    return this.#markdown.modules.inspect(file, text).then(
      (document) => toInspected(document, text),
      (error: Error) => syntaxFault(file, error),
    );
  };

  readonly outline: MdxCompiler['outline'] = (file, text) => this.#mdx.outline(file, text);

  /** The stored entries that have no file, by `collection:id`. */
  loaderEntries(): ReturnType<MarkdownHost['loaderEntries']> {
    return this.#markdown?.loaderEntries() ?? new Map<never, never>();
  }

  createUnifiedPlugin(): UnifiedPlugin {
    return createUnifiedPlugin(this.#mdx.jobs.find, undefined);
  }

  async join(options: unknown, from: Copy, { updateConfig }: Pick<Setup, 'updateConfig'>): Promise<void> {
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
    if (!this.session.config.markdown || this.#markdown) return;
    const { MarkdownHost } = await import('../md/markdown-host.ts');
    this.#markdown = new MarkdownHost({
      session: this.session,
      generated: this.#generated,
      compiled: this.#compiled,
    });
    updateConfig({ vite: { plugins: this.#markdown.plugins() } });
  }

  vitePlugins(writeTypes: () => Promise<void>): Plugin[] {
    const { session, host } = this;
    const { command, logger } = this.#setup;
    const own: Plugin<Run> = {
      name: NAME,
      api: this,
      config: () => this.#install?.(),
    };
    return [
      own,
      componentsPlugin({ session, generated: this.#generated, compiled: this.#compiled }, () => this.#config),
      propagatedAssetsPlugin(),
      ...vitePlugins({
        session,
        host,
        mdx: this.#mdx,
        generated: this.#generated,
        compiled: this.#compiled,
        command,
        logger,
        writeTypes,
      }),
    ];
  }

  /** For `astro:config:done`, when every call has joined. */
  async install(config: AstroConfig): Promise<void> {
    const { session } = this;
    this.#config = config;
    const jsxFrameworks = config.integrations.filter(({ name }) =>
      /^@astrojs\/(?:p?react|solid-js)$/.test(name),
    );
    this.host.choosesRendererByPath = jsxFrameworks.length > 1;
    this.#mdx.isExpected = findMdx(config.integrations) !== undefined;
    if (!session.config.markdown && !this.#mdx.isExpected) {
      this.#setup.logger.warn(
        'The MDX integration is missing, so there is nothing to import into. Run `npx astro add mdx`, or set `markdown: true` to serve .md files.',
      );
    }
    await withAstroErrors(this.session.site.root, async () => {
      if (session.config.markdown) verifyMarkdownHost(config);
      await verifyProcessor(config);
    });
    const markdown = session.config.markdown ? this.#markdown : undefined;
    markdown?.configure(config);
    // Other integrations may add plugins until MDX takes them, and newer releases of MDX see even later ones.
    this.#install = () => installPlugins(config, this.#mdx.jobs.find, markdown?.renderer);
    this.#install();
    runBeforeMdx(config.integrations, `${NAME}:plugins`, this.#install);
  }

  onDevServer(server: HookParameters<'astro:server:setup'>): void {
    this.#markdown?.followContent(server);
  }
}

/** Marks the set-up hook of a call that can share a run, as those of 0.1 cannot. Astro copies all but the hooks. */
export const SHARES_RUN = Symbol.for(`${NAME}.shares-run`);

export function refuseOldCopy({ integrations }: { integrations: AstroIntegration[] }): void {
  if (
    integrations.every(
      (other) => other.name !== NAME || SHARES_RUN in Object(other.hooks['astro:config:setup']),
    )
  ) {
    return;
  }
  throw new Diagnostic(
    'integrations',
    `There are two copies of ${NAME}: ${describeCopy(thisCopy())}, and 0.1, which cannot work beside another.`,
    `Update the older one. \`npm ls ${NAME}\` shows what brings it.`,
  );
}
