import { AsyncLocalStorage } from 'node:async_hooks';
import type { Plugin } from 'vite';
import type { Session } from '../plan/session.ts';
import { quote } from '../shared/identifiers.ts';
import { NAME, RENDER_NOTE } from '../shared/package.ts';
import type { Entry } from '../runtime/page/render-entry.ts';
import { entryName } from '../md/origins.ts';
import { realPath, withoutQuery } from '../shared/paths.ts';

// Internal "compiled names": @mdx-js/mdx calls its render function `_createMdxContent`, and the module of
// astro/dist/vite-plugin-markdown/index.js has this line.
const MARKDOWN_RENDER = /^\s*export const Content = createComponent\(.*$/m;

/** Learns which documents went into each page of the dev server. The page's HTML is not touched. */
export class RenderedDocuments {
  readonly #session: Session;
  readonly #request = new AsyncLocalStorage<Set<string>>();
  readonly #pages = new Map<string, Set<string>>();

  constructor(session: Session) {
    this.#session = session;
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
          [Symbol.for(RENDER_NOTE)]: (rendered: string | Entry) => this.#note(rendered),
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
      transform: {
        filter: { id: /\.mdx?(?:\?astroMarkdown.*)?$/ },
        handler: (code, id) => {
          const noted = this.#addNote(code, id);
          return noted === code ? undefined : { code: noted, map: null };
        },
      },
    };
  }

  #addNote(code: string, id: string): string {
    const note = `globalThis[Symbol.for(${quote(RENDER_NOTE)})]?.(${quote(withoutQuery(id))})`;
    if (id.endsWith('.mdx')) {
      return `${code}
if (typeof _createMdxContent === 'function') {
  const create = _createMdxContent;
  _createMdxContent = (...args) => (${note}, create(...args));
}`;
    }
    return this.#session.config.markdown ? code.replace(MARKDOWN_RENDER, (line) => `${line} ${note};`) : code;
  }

  /** Is given a module's file, or a collection's entry. */
  #note(rendered: string | Entry): void {
    const name =
      typeof rendered === 'string' ? realPath(rendered) : entryName(this.#session.catalog, rendered);
    this.#request.getStore()?.add(name);
  }
}
