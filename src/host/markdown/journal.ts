import { createHash, randomUUID } from 'node:crypto';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Catalog } from '../../catalog/catalog.ts';
import type { Config } from '../../config-schema/config.ts';
import type { Origin } from '../../markdown/markdown-job.ts';
import { answerTo, type Question } from '../../markdown/questions.ts';
import { scopeOrEmpty } from '../../pipeline/plan/plan-imports.ts';
import { skimDocument } from '../../pipeline/skim-document.ts';
import { createCache } from '../../shared/maps.ts';
import { thisCopy } from '../../shared/package.ts';
import { isFile, relativePath, resolvePath } from '../../shared/paths.ts';

/** One question that a stored render asked, with a hash of the answer. */
interface Line {
  /** From the root. It is empty for text with no file. */
  file: string;
  /** A hash of the file's text at the time. */
  stamp: string;
  layout: unknown;
  question: Question;
  answer: string;
}

interface Header {
  /** Changes whenever the store must be cleared. */
  epoch: string;
  /** A hash of this release, and of the options that decide what is asked. */
  form: string;
}

/** Many entries ask the same of the same scope. */
const answers = createCache<Promise<string>>();

/**
 * What the HTML in Astro's content store relies on, such as "`<Late>` is no component". It lies beside the store, as
 * a header and then one line of JSON for each render. The store is good for as long as every answer still holds, so a
 * new component that no entry mentions costs nothing.
 */
export class Journal {
  readonly #file: string;
  readonly #root: string;
  #header: Header;
  /** By file, and then by their JSON. */
  readonly #lines = new Map<string, Map<string, Line>>();
  #isOnDisk = false;

  constructor(folder: string, root: string, config: Config) {
    this.#file = `${folder}/auto-import-journal.jsonl`;
    this.#root = root;
    const syntax = config.lists.map((list) => [...list.syntax.keys()]);
    const form = hash(
      JSON.stringify([thisCopy().version, syntax.flat(), Boolean(config.images), config.loaders]),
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

  /** Whether a stored render of a file has asked about a tag or, with no name, about syntax. */
  hasAsked(file: string, name?: string): boolean {
    const lines = this.#lines.get(relativePath(this.#root, file))?.values() ?? [];
    return [...lines].some(({ question }) =>
      name === undefined ? question.hasSyntax : question.tags.includes(name),
    );
  }

  async record(catalog: Catalog, origin: Origin, question: Question): Promise<void> {
    const { file, fileText, frontmatter } = origin;
    const line: Line = {
      file: fileText === undefined ? '' : relativePath(this.#root, file),
      stamp: fileText === undefined ? '' : hash(fileText),
      layout: frontmatter.layout,
      question,
      answer: await hashedAnswer(catalog, origin, question),
    };
    if (!this.#add(line)) return;
    if (this.#isOnDisk) this.#append(line);
    else this.#write();
  }

  /** Asks every question again. If the store relies on an answer that has changed, a new epoch begins. */
  async verify(catalog: Catalog): Promise<void> {
    for (const line of this.#all()) {
      const file = line.file && resolvePath(this.#root, line.file);
      const readText = (): string => (isFile(file) ? readFileSync(file, 'utf8') : '');
      const needsText = file && catalog.config.lists.some(({ when }) => when);
      const frontmatter = needsText
        ? skimDocument(readText(), catalog.config).frontmatter
        : { layout: line.layout };
      if ((await hashedAnswer(catalog, { file, frontmatter }, line.question)) === line.answer) continue;
      this.#isOnDisk = false;
      // A file that has changed or gone is rendered again anyway, or dropped.
      if (file && hash(readText()) !== line.stamp) {
        this.#lines.get(line.file)?.delete(JSON.stringify(line));
        continue;
      }
      this.#header = { ...this.#header, epoch: randomUUID() };
      this.#lines.clear();
      break;
    }
    if (!this.#isOnDisk) this.#write();
  }

  #all(): Line[] {
    return [...this.#lines.values()].flatMap((lines) => [...lines.values()]);
  }

  /** Says whether the line is new. It replaces those for an earlier text of its file. */
  #add(line: Line): boolean {
    const earlier = this.#lines.get(line.file);
    const lines = earlier?.values().next().value?.stamp === line.stamp ? earlier : new Map<string, Line>();
    const { size } = lines;
    this.#lines.set(line.file, lines.set(JSON.stringify(line), line));
    return lines.size > size;
  }

  #append(line: Line): void {
    try {
      appendFileSync(this.#file, `${JSON.stringify(line)}\n`);
    } catch {
      // The cache was deleted under a running dev server.
      this.#write();
    }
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

async function hashedAnswer(catalog: Catalog, origin: Origin, question: Question): Promise<string> {
  const scope = await scopeOrEmpty(catalog, origin);
  const ask = async (): Promise<string> => hash(await answerTo(catalog, origin, question));
  // The empty scope is shared by all catalogs, so it can own no answers.
  return scope.layers.length > 0 ? answers(scope, JSON.stringify(question), ask) : ask();
}

/** A journal that is missing or cut short counts as none, which clears the store. */
function readLines(file: string): [Header?, ...Line[]] {
  try {
    return readFileSync(file, 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line) as unknown) as [Header, ...Line[]];
  } catch {
    return [];
  }
}

function hash(text: string): string {
  return createHash('sha1').update(text).digest('base64url').slice(0, 12);
}
