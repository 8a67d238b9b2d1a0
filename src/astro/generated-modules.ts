import type { Plugin } from 'vite';
import { GENERATED, type GeneratedModule } from '../modules/generated-module.ts';
import { NAME } from '../shared/names.ts';
import { toPosix, withoutQuery } from '../shared/paths.ts';

/** Serves the generated modules of the documents that have been compiled. */
export class GeneratedModules {
  readonly #root: string;
  readonly #code = new Map<string, string>();

  constructor(root: string) {
    this.#root = root;
  }

  get isEmpty(): boolean {
    return this.#code.size === 0;
  }

  add(modules: Iterable<GeneratedModule | undefined>): void {
    for (const module of modules) if (module) this.#code.set(module.id, module.code);
  }

  plugin(): Plugin {
    const filter = { id: GENERATED };
    return {
      name: `${NAME}:generated`,
      enforce: 'pre',
      resolveId: { order: 'pre', filter, handler: (source) => this.#resolve(source) },
      load: { order: 'pre', filter, handler: (id) => this.#code.get(withoutQuery(id)) },
    };
  }

  /** A module may be asked for by its whole path, or by its URL in the dev server. */
  #resolve(source: string): string | undefined {
    const path = toPosix(source).replace(/^\/@fs(?:\/(?=[a-z]:))?/i, '');
    return [path, this.#root + path].find((id) => this.#code.has(withoutQuery(id)));
  }
}
