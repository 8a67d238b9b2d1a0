import { hash as digest, randomUUID } from 'node:crypto';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Catalog } from '../../catalog/catalog.ts';
import type { Config } from '../../config-schema/config.ts';
import { serializeLookups, type CatalogLookups } from '../../plan/lookups.ts';
import { skimDocument } from '../../plan/skim-document.ts';
import { createCache } from '../../shared/maps.ts';
import { thisCopy } from '../../shared/package.ts';
import { isFile, readText, relativePath, resolvePath } from '../../shared/paths.ts';
import type { TextOrigin } from '../origins.ts';

/** What one stored render looked up, with a hash of the results. */
interface JournalLine {
  /** From the root. For text with no file, it is its collection and a colon. */
  file: string;
  /** A hash of the file's text at the time. */
  stamp: string;
  layout: unknown;
  lookups: CatalogLookups;
  results: string;
}

export interface StaleRender {
  /** An absolute path, or `collection:`. */
  file: string;
  lookups: CatalogLookups;
}

interface Header {
  /** Changes whenever the store must be cleared. */
  epoch: string;
  /** A hash of this release, and of the options that decide what is asked. */
  form: string;
}

/** Many entries ask the same of the same scope. */
const hashes = createCache<Promise<string>>();

/**
 * What the HTML in Astro's content store relies on, such as "`<Late>` is no component". It lies beside the store, as
 * a header and then one line of JSON for each render. The store is good for as long as every result still holds, so a
 * new component that no entry mentions costs nothing.
 */
export class Journal {
  readonly #file: string;
  readonly #root: string;
  #header: Header;
  /** By file, and then by their JSON. */
  readonly #lines = new Map<string, Map<string, JournalLine>>();
  #isOnDisk = false;
  /** The lines that are waiting to be appended. */
  #unwritten = '';

  constructor(folder: string, root: string, config: Config) {
    this.#file = `${folder}/auto-import-journal.jsonl`;
    this.#root = root;
    const syntax = config.lists.map((list) => [...list.syntax.keys()]);
    const { loaders, trusted, files } = config.markdown || {};
    const form = hash(
      JSON.stringify([thisCopy().version, syntax.flat(), loaders, trusted, files, config.unwrapImages]),
    );
    const [header, ...lines] = readLines(this.#file);
    this.#isOnDisk = header?.form === form;
    this.#header = this.#isOnDisk ? header! : { epoch: randomUUID(), form };
    for (const line of this.#isOnDisk ? lines : []) this.#add(line);
    // Lines that later ones have replaced are dropped at the next write.
    this.#isOnDisk &&= this.#all().length === lines.length;
  }

  get epoch(): string {
    return this.#header.epoch;
  }

  hasRendered(file: string): boolean {
    return this.#lines.has(relativePath(this.#root, file));
  }

  /** Whether a stored render of a file has asked about a tag or, with no name, about syntax. */
  hasAsked(file: string, name?: string): boolean {
    const lines = this.#lines.get(relativePath(this.#root, file))?.values() ?? [];
    return [...lines].some(({ lookups }) =>
      name === undefined ? lookups.hasSyntax : lookups.tags.includes(name),
    );
  }

  async record(catalog: Catalog, origin: TextOrigin, lookups: CatalogLookups): Promise<void> {
    const { file, fileText, frontmatter } = origin;
    const line: JournalLine = {
      file: fileText === undefined ? file : relativePath(this.#root, file),
      stamp: fileText === undefined ? '' : hash(fileText),
      layout: frontmatter.layout,
      lookups,
      results: await hashResults(catalog, origin, lookups),
    };
    const json = this.#add(line);
    if (json === undefined) return;
    // Many renders end in one turn of the event loop, and Astro waits longer than that before it writes its store.
    if (!this.#unwritten) setImmediate(() => this.save());
    this.#unwritten += `${json}\n`;
  }

  /**
   * Repeats every look-up, and gives the renders that relied on a result which has changed. They are forgotten, so the
   * caller must have them made again, or call `clear`.
   */
  async takeStale(catalog: Catalog): Promise<StaleRender[]> {
    const stale: StaleRender[] = [];
    for (const line of this.#all()) {
      const hasFile = line.stamp !== '';
      const file = hasFile ? resolvePath(this.#root, line.file) : line.file;
      const textNow = (): string => (isFile(file) ? readText(file) : '');
      const needsText = hasFile && catalog.config.lists.some(({ when }) => when);
      const frontmatter = needsText
        ? skimDocument(textNow(), catalog.config).frontmatter
        : { layout: line.layout };
      if ((await hashResults(catalog, { file, frontmatter }, line.lookups)) === line.results) continue;
      this.#isOnDisk = false;
      this.#lines.get(line.file)?.delete(JSON.stringify(line));
      // A file that has changed or gone is rendered again anyway, or dropped.
      if (!hasFile || hash(textNow()) === line.stamp) stale.push({ file, lookups: line.lookups });
    }
    return stale;
  }

  /** Begins a new epoch, for which Astro clears its store. */
  clear(): void {
    this.#header = { ...this.#header, epoch: randomUUID() };
    this.#lines.clear();
    this.#isOnDisk = false;
  }

  save(): void {
    if (!this.#isOnDisk || !isFile(this.#file)) this.#write();
    else if (this.#unwritten) appendFileSync(this.#file, this.#unwritten);
    this.#unwritten = '';
  }

  #all(): JournalLine[] {
    return [...this.#lines.values()].flatMap((lines) => [...lines.values()]);
  }

  /** Gives the line's JSON if it is new. It replaces those for an earlier text of its file. */
  #add(line: JournalLine): string | undefined {
    const earlier = this.#lines.get(line.file);
    const lines =
      earlier?.values().next().value?.stamp === line.stamp ? earlier : new Map<string, JournalLine>();
    const json = JSON.stringify(line);
    if (lines.has(json)) return undefined;
    this.#lines.set(line.file, lines.set(json, line));
    return json;
  }

  #write(): void {
    mkdirSync(posix.dirname(this.#file), { recursive: true });
    writeFileSync(
      this.#file,
      [this.#header, ...this.#all()].map((line) => `${JSON.stringify(line)}\n`).join(''),
    );
    this.#isOnDisk = true;
  }
}

async function hashResults(catalog: Catalog, origin: TextOrigin, lookups: CatalogLookups): Promise<string> {
  const scope = await catalog.scopeOf(origin);
  const ask = async (): Promise<string> => hash(await serializeLookups(catalog, scope, lookups));
  return hashes(scope, JSON.stringify(lookups), ask);
}

/** A journal that is missing or cut short counts as none, which clears the store. */
function readLines(file: string): [Header?, ...JournalLine[]] {
  try {
    return readText(file)
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line) as unknown) as [Header, ...JournalLine[]];
  } catch {
    return [];
  }
}

function hash(text: string): string {
  return digest('sha1', text, 'base64url').slice(0, 12);
}
