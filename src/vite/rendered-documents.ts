import { AsyncLocalStorage } from 'node:async_hooks';
import type { Plugin } from 'vite';
import type { Session } from '../session/session.ts';
import { quote } from '../shared/identifiers.ts';
import { NAME } from '../shared/package.ts';
import { realPath, resolvePath, withoutQuery } from '../shared/paths.ts';

const NOTE = `${NAME}.rendered`;
const CALL = `globalThis[Symbol.for(${quote(NOTE)})]?.`;

// Render points: a compiled document and `astro:content` have these, which tests/e2e/toolbar.test.js holds.
const MARKDOWN_RENDER = /^\s*export const Content = createComponent\(.*$/m;
const ENTRY_RENDER = /^export const render = (.*);$/m;
const OLDER_ENTRY_RENDER = 'renderEntry as render';

/** Learns which documents went into each page of the dev server. The page's HTML is not touched. */
export class RenderedDocuments {
  readonly #session: Session;
  readonly #request = new AsyncLocalStorage<{ page: string; files: Set<string> }>();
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
        Object.assign(globalThis, { [Symbol.for(NOTE)]: (file: unknown) => this.#note(file) });
        middlewares.use((request, _, next) => {
          this.#request.run({ page: withoutQuery(request.originalUrl ?? ''), files: new Set() }, next);
        });
      },
      transform: {
        filter: { id: /\.mdx?(?:\?astroMarkdown.*)?$|astro:content$/ },
        handler: (code, id) => {
          const noted = this.#addNote(code, id);
          return noted === code ? undefined : { code: noted, map: null };
        },
      },
    };
  }

  #addNote(code: string, id: string): string {
    const note = `${CALL}(${quote(withoutQuery(id))})`;
    if (id.endsWith('.mdx')) {
      return `${code}
if (typeof _createMdxContent === 'function') {
  const create = _createMdxContent;
  _createMdxContent = (...args) => (${note}, create(...args));
}`;
    }
    if (!this.#session.config.markdown) return code;
    if (!id.endsWith('astro:content')) return code.replace(MARKDOWN_RENDER, (line) => `${line} ${note};`);
    // An entry that uses nothing of ours has no module.
    const noting = (render: string): string =>
      `export const render = ((render) => (entry, ...rest) => (${CALL}(entry?.filePath), render(entry, ...rest)))(${render});`;
    if (!code.includes(OLDER_ENTRY_RENDER)) {
      return code.replace(ENTRY_RENDER, (_, render: string) => noting(render));
    }
    return `${code.replace(OLDER_ENTRY_RENDER, 'renderEntry as __renderEntry')}
import { renderEntry as __render } from 'astro/content/runtime';
${noting('__render')}`;
  }

  #note(file: unknown): void {
    const request = this.#request.getStore();
    if (!request || typeof file !== 'string' || !this.#session.isDocument(file)) return;
    request.files.add(realPath(resolvePath(this.#session.site.root, file)));
    this.#pages.set(request.page, request.files);
  }
}
