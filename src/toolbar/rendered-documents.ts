import { AsyncLocalStorage } from 'node:async_hooks';
import type { Plugin } from 'vite';
import { entryName } from '../md/origins.ts';
import type { CurrentCatalog } from '../plan/plan-document.ts';
import type { ContentEntry } from '../runtime/page/render-entry.ts';
import { ANY_TEXT, NAME, RENDER_NOTE } from '../shared/names.ts';
import { realPath, withoutQuery } from '../shared/paths.ts';

/** Learns which documents went into each page of the dev server. The page's HTML is not touched. */
export class RenderedDocuments {
  readonly #site: CurrentCatalog;
  readonly #request = new AsyncLocalStorage<Set<string>>();
  readonly #pages = new Map<string, Set<string>>();

  constructor(site: CurrentCatalog) {
    this.#site = site;
  }

  /** In the order in which they were first rendered. */
  of(page: string): string[] {
    return [...(this.#pages.get(page) ?? [])];
  }

  plugin(): Plugin {
    return {
      name: `${NAME}:rendered-documents`,
      configureServer: ({ middlewares }) => {
        Object.assign(globalThis, {
          [Symbol.for(RENDER_NOTE)]: (rendered: string | ContentEntry) => this.#note(rendered),
        });
        middlewares.use((request, response, next) => {
          const [page, files] = [withoutQuery(request.originalUrl ?? ''), new Set<string>()];
          // The list is swapped when the answer is complete, so a page that has lost its last document has none.
          response.once('finish', () => {
            if (files.size > 0 || (request.method === 'GET' && this.#pages.has(page))) {
              this.#pages.set(page, files);
            }
          });
          this.#request.run(files, next);
        });
      },
    };
  }

  /** Is given a module's file, or a collection's entry. */
  #note(rendered: string | ContentEntry): void {
    if (rendered === ANY_TEXT) return void this.#request.getStore()?.add(rendered);
    const name = typeof rendered === 'string' ? realPath(rendered) : entryName(this.#site.catalog, rendered);
    this.#request.getStore()?.add(name);
  }
}
