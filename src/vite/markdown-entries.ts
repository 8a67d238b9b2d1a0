import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { overridesElements } from '../catalog/catalog.ts';
import { mentionsTags, plainlyUsesTags, type CompiledMarkdown } from '../markdown/compile-markdown.ts';
import { claimedNames, mayHaveEarlySyntax } from '../session/prepare-syntax.ts';
import type { Session } from '../session/session.ts';
import { announce } from '../session/steps.ts';
import { isFile, realPath, resolvePath } from '../shared/paths.ts';
import { deferEntries, readEntries, type StoredEntry } from './content-habits.ts';

type PlanMarkdown = (file: string, text: string) => Promise<CompiledMarkdown<unknown>>;

/**
 * Decides which `.md` entries of the collections need a module, each time the store is loaded. The store keeps
 * every entry's HTML as Astro rendered it, so nothing of ours is ever cached or gets into a feed.
 */
export class MarkdownEntries {
  readonly #session: Session;
  readonly #isDev: boolean;
  readonly #plan: PlanMarkdown;
  #deferred = new Set<string>();

  constructor(session: Session, isDev: boolean, plan: PlanMarkdown) {
    this.#session = session;
    this.#isDev = isDev;
    this.#plan = plan;
  }

  /** Whether a file is an entry that is rendered from its module. */
  has(file: string): boolean {
    return this.#deferred.has(file);
  }

  /** Takes the code of Astro's data module. */
  async rewrite(code: string): Promise<string> {
    const deferred = new Map<string, StoredEntry[]>();
    for (const entry of readEntries(code)) {
      const path = resolvePath(this.#session.site.root, entry.filePath);
      if (!entry.isDeferred && !(await this.#needsModule(path, entry))) continue;
      const file = realPath(path);
      deferred.set(file, [...(deferred.get(file) ?? []), entry]);
    }
    this.#deferred = new Set(deferred.keys());
    const ours = [...deferred.values()].flat().filter(({ isDeferred }) => !isDeferred);
    return ours.length > 0 ? deferEntries(code, ours) : code;
  }

  async #needsModule(path: string, { body, hasLayout }: StoredEntry): Promise<boolean> {
    const session = this.#session;
    // The dev server must know every entry, as any may come to use something.
    if (!this.#isDev && !hasLayout && body !== undefined && !(await this.#mayUse(path, body))) return false;
    const text = isFile(path) ? readFileSync(path, 'utf8') : undefined;
    // A loader that changed the text would lose its change in a module made from the file.
    if (text === undefined || !text.includes(body ?? '')) return false;
    const file = realPath(path);
    if (await plainlyUsesTags(session, file, text)) return true;
    const { marked, ...document } = await session.catalog.graph.once(this, `${path}\0${text}`, () =>
      this.#plan(file, text),
    );
    // A fault is thrown when the module is loaded, where it fails just the pages that show the entry.
    if (marked || document.plan.faults.length > 0) return true;
    announce(session, document);
    return false;
  }

  /** Whether an entry that names no layout is worth reading from the disk. */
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
