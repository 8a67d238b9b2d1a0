import type { DevEnvironment, EnvironmentModuleNode, ViteDevServer } from 'vite';

/**
 * Has the dev server treat documents as if they had been edited, so that Astro refreshes all that hangs on them,
 * such as a page's CSS. One of them is announced as changed, and the rest join its hot update.
 */
export class Reloader {
  readonly #batches = new Map<string, { files: string[]; waiting: Set<string> }>();

  reload(server: ViteDevServer, [first, ...rest]: string[]): void {
    if (first === undefined) return;
    for (const environment of Object.values(server.environments)) {
      const seen = new Set<EnvironmentModuleNode>();
      for (const module of modulesOf(environment, [first, ...rest]))
        environment.moduleGraph.invalidateModule(module, seen);
    }
    const files = [...new Set([...rest, ...(this.#batches.get(first)?.files ?? [])])];
    this.#batches.set(first, { files, waiting: new Set(Object.keys(server.environments)) });
    server.watcher.emit('change', first);
    // The page of a document that failed to compile shows the overlay, and no hot update would reach it.
    server.ws.send({ type: 'full-reload' });
  }

  /** For the `hotUpdate` hook. */
  modulesFor(
    environment: DevEnvironment,
    file: string,
    modules: EnvironmentModuleNode[],
  ): EnvironmentModuleNode[] | undefined {
    const batch = this.#batches.get(file);
    if (!batch?.waiting.delete(environment.name)) return undefined;
    if (batch.waiting.size === 0) this.#batches.delete(file);
    return [...modules, ...modulesOf(environment, batch.files)];
  }
}

function modulesOf({ moduleGraph }: DevEnvironment, files: string[]): EnvironmentModuleNode[] {
  return files.flatMap((file) => [...(moduleGraph.getModulesByFile(file) ?? [])]);
}
