import type { DevEnvironment, EnvironmentModuleNode, RunnableDevEnvironment, ViteDevServer } from 'vite';
import { remember } from '../../shared/maps.ts';
import { isRelative } from '../../shared/paths.ts';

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
      // Astro 5 has no environment of its own, and does not use the runners of the others.
      if ('astro' in server.environments) forgetEvaluated(environment, seen);
    }
    // Internal "made-up change": Vite's src/node/server/hmr.ts runs the `hotUpdate` hooks even if no such file exists.
    // `reloadModule` skips those hooks, and Astro would go on serving the page's old CSS.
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

/**
 * The documents in which Vite left an import unresolved. It never tries again, and if the file was away for
 * just an instant, no plan shows a difference.
 */
export function withMissingImports(server: ViteDevServer, files: string[]): string[] {
  return Object.values(server.environments)
    .flatMap((environment) => modulesOf(environment, files))
    .filter(({ importedModules }) => [...importedModules].some(({ id }) => id && isRelative(id)))
    .map(({ file }) => file!);
}

/**
 * Astro may compile a document for its CSS before the page asks for it, and Vite then tells the runner that
 * its old copy is current. Astro 6.4 drops such copies itself; 6.1 does not.
 */
function forgetEvaluated(
  environment: DevEnvironment | RunnableDevEnvironment,
  modules: Set<EnvironmentModuleNode>,
): void {
  if (!('runner' in environment)) return;
  for (const { id } of modules) {
    const evaluated = id && environment.runner.evaluatedModules.getModuleById(id);
    if (evaluated) environment.runner.evaluatedModules.invalidateModule(evaluated);
  }
}

function modulesOf({ moduleGraph }: DevEnvironment, files: string[]): EnvironmentModuleNode[] {
  return files.flatMap((file) => [...(moduleGraph.getModulesByFile(file) ?? [])]);
}
