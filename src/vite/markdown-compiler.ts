import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Plugin } from 'vite';
import { reportingFaults } from '../astro/to-astro-error.ts';
import { overridesElements } from '../catalog/catalog.ts';
import {
  compileMarkdown,
  mentionsTags,
  plainlyUsesTags,
  type CompiledMarkdown,
} from '../markdown/compile-markdown.ts';
import { rewriteModule } from '../markdown/rewrite-module.ts';
import { shortenImports } from '../modules/shorten-imports.ts';
import type { Compilation } from '../session/compilations.ts';
import { claimedNames, mayHaveEarlySyntax } from '../session/prepare-syntax.ts';
import type { Session } from '../session/session.ts';
import { announce } from '../session/steps.ts';
import { Fault } from '../shared/fault.ts';
import { NAME } from '../shared/package.ts';
import { isFile, isInside, realPath, withoutQuery } from '../shared/paths.ts';
import {
  announceServerIslands,
  ASTRO_MODULES,
  DATA_MODULE,
  deferEntries,
  findContentPlugin,
  findMarkdownPlugin,
  OUR_MODULES,
  readEntries,
  withOurModules,
  type StoredEntry,
} from './content-habits.ts';
import { swapHook, type Compiled, type Hook } from './habits.ts';

/** Stands around Astro's loading of `.md` files and of the collections' entries. */
export class MarkdownCompiler {
  readonly #session: Session;
  readonly #isDev: boolean;
  #plugins: readonly Plugin[] = [];
  #load: Hook | undefined;
  /** The files of the entries that we turned into modules. */
  #deferred = new Set<string>();

  constructor(session: Session, isDev: boolean) {
    this.#session = session;
    this.#isDev = isDev;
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
    const [forPage, forEntries] = [this.#forPage.bind(this), this.#forEntries.bind(this)];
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
      if (!this.#isDev) await shortenImports(session.catalog.graph, file, document.plan.bindings.imports);
      // Astro 5 and 6 load an entry as they do a page, and would apply its `layout`.
      const keepsLayout = !this.#deferred.has(file) || isInside(`${session.site.srcDir}/pages`, file);
      const { code, islands } = rewriteModule(marked.module.code, marked.markers, document, keepsLayout);
      const meta = { ...marked.module.meta, astro: { ...marked.module.meta?.astro, ...islands } };
      if (islands.serverComponents.length > 0) {
        await announceServerIslands(this.#plugins, context, file, meta);
      }
      return { code, meta };
    });
  }

  /**
   * The store keeps each entry's HTML as Astro rendered it, so nothing of ours is ever cached or gets into a feed.
   * Which entries need a module is decided here, each time the store is loaded.
   */
  async #forEntries(code: string): Promise<string> {
    const deferred = new Map<string, StoredEntry[]>();
    for (const entry of readEntries(code)) {
      const path = posix.resolve(this.#session.site.root, entry.filePath);
      if (!entry.isDeferred && !(await this.#needsModule(path, entry.body))) continue;
      const file = realPath(path);
      deferred.set(file, [...(deferred.get(file) ?? []), entry]);
    }
    this.#deferred = new Set(deferred.keys());
    const ours = [...deferred.values()].flat().filter(({ isDeferred }) => !isDeferred);
    return ours.length > 0 ? deferEntries(code, ours) : code;
  }

  async #needsModule(path: string, body: string | undefined): Promise<boolean> {
    const session = this.#session;
    // The dev server must know every entry, as any may come to use something.
    if (!this.#isDev && body !== undefined && !(await this.#mayUse(path, body))) return false;
    const text = isFile(path) ? readFileSync(path, 'utf8') : undefined;
    // A loader that changed the text would lose its change in a module made from the file.
    if (text === undefined || !text.includes(body ?? '')) return false;
    if (await plainlyUsesTags(session, realPath(path), text)) return true;
    const { marked, ...document } = await session.catalog.graph.once(this, `${path}\0${text}`, () =>
      this.#plan(realPath(path), text),
    );
    // A fault is thrown when the module is loaded, where it fails just the pages that show the entry.
    if (marked || document.plan.faults.length > 0) return true;
    announce(session, document);
    return false;
  }

  /** Whether an entry is worth reading from the disk. Only what the options or a directory file override is sought. */
  async #mayUse(file: string, body: string): Promise<boolean> {
    const { catalog, config } = this.#session;
    if (mentionsTags(body) || mayHaveEarlySyntax(config, body)) return true;
    if (claimedNames(config, 'fence').some((lang) => body.includes(lang))) return true;
    if (config.lists.some(({ elements }) => elements.size > 0)) return true;
    const layers = await catalog.graph.once(overridesElements, posix.dirname(file), () =>
      catalog.directoryLayers(file).catch(() => undefined),
    );
    return !layers || overridesElements({ layers });
  }
}
