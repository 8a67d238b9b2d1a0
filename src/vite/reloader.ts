import type { DevEnvironment, EnvironmentModuleNode, ViteDevServer } from 'vite';
import { remember } from '../shared/maps.ts';

/**
 * Sends documents through a hot update, so that Astro refreshes all that hangs on them, such as a page's CSS.
 * The update is for a made-up file: announcing a change to a page would make Astro rebuild its routes.
 */
export class Reloader {
  readonly #trigger: string;
  /** For each of Vite's environments, the documents that its next hot update is to carry. */
  readonly #waiting = new Map<string, Set<string>>();

  constructor(trigger: string) {
    this.#trigger = trigger;
  }

  reload(server: ViteDevServer, files: string[]): void {
    if (files.length === 0) return;
    for (const environment of Object.values(server.environments)) {
      const waiting = remember(this.#waiting, environment.name, () => new Set());
      for (const file of files) waiting.add(file);
      const seen = new Set<EnvironmentModuleNode>();
      for (const module of modulesOf(environment, files)) {
        environment.moduleGraph.invalidateModule(module, seen);
      }
    }
    server.watcher.emit('change', this.#trigger);
    // The page of a document that failed to compile shows the overlay, and no hot update would reach it.
    server.ws.send({ type: 'full-reload' });
  }

  /** For the `hotUpdate` hook. */
  modulesFor(environment: DevEnvironment, file: string): EnvironmentModuleNode[] | undefined {
    if (file !== this.#trigger) return undefined;
    const files = [...(this.#waiting.get(environment.name) ?? [])];
    this.#waiting.delete(environment.name);
    return modulesOf(environment, files);
  }
}

function modulesOf({ moduleGraph }: DevEnvironment, files: string[]): EnvironmentModuleNode[] {
  return files.flatMap((file) => [...(moduleGraph.getModulesByFile(file) ?? [])]);
}
