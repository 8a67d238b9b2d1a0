import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { reportingFaults } from '../astro/to-astro-error.ts';
import { compileMarkdown, type CompiledMarkdown } from '../markdown/compile-markdown.ts';
import { rewriteModule } from '../markdown/rewrite-module.ts';
import type { Compilation } from '../session/compilations.ts';
import type { Session } from '../session/session.ts';
import { announce } from '../session/steps.ts';
import { Fault } from '../shared/fault.ts';
import { NAME } from '../shared/package.ts';
import { isFile, isInside, withoutQuery } from '../shared/paths.ts';
import {
  announceServerIslands,
  ASTRO_MODULES,
  DATA_MODULE,
  findContentPlugin,
  findMarkdownPlugin,
  OUR_MODULES,
  withOurModules,
} from './content-habits.ts';
import { swapHook, type Compiled, type Hook } from './habits.ts';
import { MarkdownEntries } from './markdown-entries.ts';

/** Stands around Astro's loading of `.md` files and of the collections' entries. */
export class MarkdownCompiler {
  readonly #session: Session;
  #plugins: readonly Plugin[] = [];
  #load: Hook | undefined;
  readonly #entries: MarkdownEntries;

  constructor(session: Session, isDev: boolean) {
    this.#session = session;
    this.#entries = new MarkdownEntries(session, isDev, (file, text) => this.#plan(file, text));
  }

  plugin(): Plugin {
    const id = `\0${OUR_MODULES}`;
    return {
      name: `${NAME}:markdown`,
      enforce: 'pre',
      configResolved: ({ plugins }) => reportingFaults(this.#session.site.root, () => this.#attach(plugins)),
      resolveId: {
        filter: { id: new RegExp(`^${OUR_MODULES}$`) },
        handler: (source) => (source === OUR_MODULES ? id : undefined),
      },
      load: {
        filter: { id: new RegExp(`${OUR_MODULES}$`) },
        handler: (other) => (other === id ? 'export default new Map();' : undefined),
      },
      transform: {
        filter: { id: ASTRO_MODULES },
        handler: (code, other) =>
          ASTRO_MODULES.test(other) ? { code: withOurModules(code), map: null } : undefined,
      },
    };
  }

  #attach(plugins: readonly Plugin[]): void {
    // A later call may have turned the option off again.
    if (!this.#session.config.markdown) return;
    this.#plugins = plugins;
    const [markdown, content] = [findMarkdownPlugin(plugins), findContentPlugin(plugins)];
    if (!markdown || !content) {
      throw new Fault(
        'markdown',
        'This release of Astro loads .md files in a way that we do not know.',
        'Update astro-mdx-auto-import, or turn the option off.',
      );
    }
    const [forPage, forEntries] = [this.#forPage.bind(this), this.#entries.rewrite.bind(this.#entries)];
    this.#load = swapHook(
      markdown,
      'load',
      (original) =>
        function (id, ...rest) {
          const load = (): ReturnType<Hook> => original.call(this, id, ...rest);
          return /\.md(?:\?astroMarkdown[^?]*)?$/.test(id) && isFile(withoutQuery(id))
            ? forPage(withoutQuery(id), load, this)
            : load();
        },
    );
    swapHook(
      content,
      'load',
      (original) =>
        async function (id, ...rest) {
          const loaded = await original.call(this, id, ...rest);
          return id === DATA_MODULE && loaded?.code
            ? { ...loaded, code: await forEntries(loaded.code) }
            : loaded;
        },
    );
  }

  async inspect(compilation: Compilation, text: string): Promise<void> {
    compilation.found = { ...(await this.#plan(compilation.file, text)), nodes: [] };
  }

  #plan(file: string, text: string): Promise<CompiledMarkdown<Compiled | undefined>> {
    return compileMarkdown(this.#session, file, text, async () => this.#load?.call(undefined, file));
  }

  #forPage(file: string, load: () => ReturnType<Hook>, context: unknown): ReturnType<Hook> {
    const session = this.#session;
    return reportingFaults(session.site.root, async () => {
      const { marked, ...document } = await compileMarkdown(session, file, readFileSync(file, 'utf8'), load);
      announce(session, document);
      // Rendered afresh, so that a document that uses nothing is Astro's own work to the byte.
      if (!marked?.module) return load();
      // Astro 5 and 6 load an entry as they do a page, and would apply its `layout`.
      const keepsLayout = !this.#entries.has(file) || isInside(`${session.site.srcDir}/pages`, file);
      const { code, islands } = rewriteModule(marked.module.code, marked.markers, document, keepsLayout);
      const meta = { ...marked.module.meta, astro: { ...marked.module.meta?.astro, ...islands } };
      if (islands.serverComponents.length > 0) {
        await announceServerIslands(this.#plugins, context, file, meta);
      }
      return { code, meta };
    });
  }
}
