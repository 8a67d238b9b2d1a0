import type { AstroConfig, AstroIntegration, HookParameters } from 'astro';
import type { Plugin } from 'vite';
import { createUnifiedPlugin, type UnifiedPlugin } from '../remark/unified-plugin.ts';
import type { SatteriPlugin } from '../satteri/releases.ts';
import { handPlacedPlugin } from '../satteri/satteri-plugin.ts';
import { createInspector, type Inspect } from '../session/inspect.ts';
import { Session } from '../session/session.ts';
import { Fault } from '../shared/fault.ts';
import { describeCopy, NAME, thisCopy, type Copy } from '../shared/package.ts';
import type { MarkdownCompiler } from '../vite/markdown-compiler.ts';
import { MdxCompiler } from '../vite/mdx-compiler.ts';
import { ViteHost } from '../vite/vite-host.ts';
import { vitePlugins } from '../vite/vite-plugins.ts';
import { findMdx, runBeforeMdx } from './habits.ts';
import { installPlugins } from './install-plugins.ts';
import { siteOf } from './site-of.ts';
import { reportingFaults } from './to-astro-error.ts';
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
  readonly inspect: Inspect;
  readonly satteriPlugin: SatteriPlugin;
  /** Every warning so far, for a view that opens later. */
  readonly warnings: Fault[] = [];
  readonly #setup: Setup;
  readonly #mdx: MdxCompiler;
  #markdown: MarkdownCompiler | undefined;
  #install: (() => void) | undefined;

  constructor(setup: Setup) {
    this.#setup = setup;
    const session = new Session(siteOf(setup.config), this.host);
    session.on('warning', (fault) => {
      this.warnings.push(fault);
      setup.logger.warn(fault.describe(session.site.root));
    });
    this.session = session;
    this.#mdx = new MdxCompiler(session);
    this.inspect = createInspector(async (compilation, text) =>
      compilation.file.endsWith('.md')
        ? this.#markdown?.inspect(compilation, text)
        : this.#mdx.compile(compilation, text),
    );
    this.satteriPlugin = handPlacedPlugin(session);
  }

  createUnifiedPlugin(): UnifiedPlugin {
    return createUnifiedPlugin(this.session);
  }

  async join(options: unknown, from: Copy, { updateConfig }: Pick<Setup, 'updateConfig'>): Promise<void> {
    await reportingFaults(this.session.site.root, () => {
      try {
        this.session.addCall(options);
      } catch (error) {
        if (!(error instanceof Fault) || from.version === this.copy.version) throw error;
        const copies = `This call comes from ${NAME} ${describeCopy(from)}, but is served by ${describeCopy(this.copy)}.`;
        throw new Fault(error.place, error.message, `${error.hint}\n${copies} Update the older of the two.`);
      }
    });
    if (!this.session.config.markdown || this.#markdown) return;
    const { MarkdownCompiler } = await import('../vite/markdown-compiler.ts');
    this.#markdown = new MarkdownCompiler(this.session, this.#setup.command === 'dev');
    updateConfig({ vite: { plugins: [this.#markdown.plugin()] } });
  }

  vitePlugins(writeTypes: () => Promise<void>): Plugin[] {
    const { session, host } = this;
    const { command, logger } = this.#setup;
    const own: Plugin<Run> = {
      name: NAME,
      api: this,
      config: () => this.#install?.(),
    };
    return [own, ...vitePlugins({ session, host, mdx: this.#mdx, command, logger, writeTypes })];
  }

  /** For `astro:config:done`, when every call has joined. */
  async install(config: AstroConfig): Promise<void> {
    const { session } = this;
    const jsxFrameworks = config.integrations.filter(({ name }) =>
      /^@astrojs\/(?:p?react|solid-js)$/.test(name),
    );
    this.host.choosesRendererByPath = jsxFrameworks.length > 1;
    if (!session.config.markdown && !findMdx(config.integrations)) {
      this.#setup.logger.warn(
        'The MDX integration is missing, so there is nothing to import into. Run `npx astro add mdx`, or set `markdown: true` to serve .md files.',
      );
    }
    await reportingFaults(this.session.site.root, async () => {
      if (session.config.markdown) verifyMarkdownHost(config);
      await verifyProcessor(config);
    });
    // Other integrations may add plugins until MDX takes them, and newer releases of MDX see even later ones.
    this.#install = () => installPlugins(config, this.session);
    this.#install();
    runBeforeMdx(config.integrations, `${NAME}:plugins`, this.#install);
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
  throw new Fault(
    'integrations',
    `There are two copies of ${NAME}: ${describeCopy(thisCopy())}, and 0.1, which cannot work beside another.`,
    `Update the older one. \`npm ls ${NAME}\` shows what brings it.`,
  );
}
