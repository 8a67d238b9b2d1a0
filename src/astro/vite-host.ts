import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import type { Host, Resolve } from '../modules/types.ts';
import { NAME } from '../shared/package.ts';
import { isTemporary } from './vite.ts';
import { viteResolver } from './vite-resolver.ts';

/**
 * Owns the resolver and the dev server. Astro runs our plugins in several instances of Vite, in an order that
 * differs between a start and a restart. We prefer the resolver of the dev server or the build to that of the
 * temporary server that Astro starts for a sync.
 */
export class ViteHost implements Host {
  #isBundling = false;
  #isTest = false;
  choosesRendererByPath = false;
  #resolver: { resolve: Resolve; isLasting: boolean } | undefined;
  readonly #listeners: ((server: ViteDevServer) => void)[] = [];

  readonly resolve: Resolve = (specifier, importer) => {
    if (!this.#resolver) throw new Error('A document was compiled before Vite started.');
    return this.#resolver.resolve(specifier, importer);
  };

  get isBundling(): boolean {
    return this.#isBundling;
  }

  get isTest(): boolean {
    return this.#isTest;
  }

  /** Tells of the server that serves pages, and again when Vite restarts it. */
  onDevServer(listener: (server: ViteDevServer) => void): void {
    this.#listeners.push(listener);
  }

  plugin(): Plugin {
    let config: ResolvedConfig;
    const offer = (resolve: Resolve, isLasting: boolean): void => {
      if (isLasting || !this.#resolver?.isLasting) this.#resolver = { resolve, isLasting };
    };
    const startBundling = (resolve: Resolve): void => {
      this.#isBundling = true;
      offer(resolve, true);
    };
    return {
      name: `${NAME}:host`,
      enforce: 'pre',
      configResolved: (resolved) => {
        config = resolved;
        this.#isTest ||= resolved.plugins.some(({ name }) => /^vitest\b/.test(name));
      },
      configureServer: (server) => {
        const { pluginContainer } = server.environments.ssr;
        const isLasting = !isTemporary(server);
        offer(
          viteResolver(server.config, (...args) => pluginContainer.resolveId(...args)),
          isLasting,
        );
        if (isLasting) for (const listener of this.#listeners) listener(server);
      },
      buildStart() {
        if (this.environment.mode !== 'build') return;
        startBundling(viteResolver(config, (...args) => this.resolve(...args)));
      },
    };
  }
}
