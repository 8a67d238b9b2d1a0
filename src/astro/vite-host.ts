import type { DevEnvironment, Plugin, ViteDevServer } from 'vite';
import type { ModuleHost, Resolve } from '../modules/types.ts';
import { NAME } from '../shared/names.ts';
import { viteResolver } from './vite-resolver.ts';

/**
 * Knows which instance of Vite to ask. Astro runs our plugins in several: the dev server or the build, and short-lived
 * servers that load the content config. The oldest that is still open is the one that lasts.
 */
export class ViteHost implements ModuleHost {
  readonly isBundling: boolean;
  frameworks: readonly string[] = [];
  #isTest = false;
  readonly #root: string;
  /** Oldest first. The last one stays when it closes, as a loader may still render a text. */
  readonly #instances: { resolve: Resolve; server?: ViteDevServer; isClosed?: boolean }[] = [];

  constructor(root: string, { isBundling }: Pick<ModuleHost, 'isBundling'>) {
    this.#root = root;
    this.isBundling = isBundling;
  }

  readonly resolve: Resolve = (specifier, importer) => this.#current.resolve(specifier, importer);

  get isTest(): boolean {
    return this.#isTest;
  }

  /** Is left out while a build runs. */
  get server(): ViteDevServer | undefined {
    return this.#instances.length > 0 ? this.#current.server : undefined;
  }

  /** The plugins of the server, for one file. Vite keeps what they say of it in the module graph. */
  async pluginsFor(file: string): Promise<DevEnvironment['pluginContainer']> {
    const { moduleGraph, pluginContainer } = this.server!.environments.ssr;
    await moduleGraph.ensureEntryFromUrl(file);
    return pluginContainer;
  }

  get #current(): { resolve: Resolve; server?: ViteDevServer } {
    const current = this.#instances.find(({ isClosed }) => !isClosed) ?? this.#instances.at(-1);
    if (!current) throw new Error('A document was compiled before Vite started.');
    return current;
  }

  plugin(): Plugin {
    const [root, instances] = [this.#root, this.#instances];
    return {
      name: `${NAME}:host`,
      enforce: 'pre',
      configResolved: ({ plugins }) => {
        this.#isTest ||= plugins.some(({ name }) => /^vitest\b/.test(name));
      },
      configureServer(server) {
        const { ssr } = server.environments;
        const resolve = viteResolver(root, ssr, (...args) => ssr.pluginContainer.resolveId(...args));
        instances.push({ resolve, server });
      },
      buildStart() {
        if (this.environment.mode !== 'build') return;
        const resolve = viteResolver(root, this.environment, (...args) => this.resolve(...args));
        instances.splice(0, instances.length, { resolve });
      },
      // A server calls this as it closes.
      closeBundle() {
        for (const instance of instances) {
          const environments: unknown[] = Object.values(instance.server?.environments ?? {});
          instance.isClosed ||= environments.includes(this.environment);
        }
      },
    };
  }
}
