import type { Stats } from 'node:fs';
import { Diagnostic, type Location } from '../shared/diagnostic.ts';
import { LIMITS } from '../shared/limits.ts';
import { remember } from '../shared/maps.ts';
import { errorOffset } from '../shared/parse-script.ts';
import { readText, stat } from '../shared/paths.ts';
import { LineIndex } from '../shared/text.ts';

type Reader<T> = (text: string, file: string) => T;

interface SourceFile {
  text: string;
  results: Map<Reader<unknown>, unknown>;
}

const indexLines: Reader<LineIndex> = (text) => new LineIndex(text);

function stampOf(stats: Stats | undefined): string {
  return `${stats?.mtimeMs} ${stats?.size}`;
}

/** The one place that reads source files. Each is read once, and each reader runs on it once. */
export class SourceFiles {
  readonly #files = new Map<string, SourceFile | Diagnostic>();
  readonly #stamps = new Map<string, string>();
  /** To be told of each file or folder before it is read, so that the dev server can watch it. */
  readonly onRead: (path: string) => void;

  constructor(onRead: (path: string) => void) {
    this.onRead = onRead;
  }

  /** What `reader` makes of a file. A syntax error becomes a diagnostic with its line. */
  read<T>(file: string, reader: Reader<T>): T {
    const source = remember(this.#files, file, () => this.#load(file));
    if (source instanceof Diagnostic) throw source;
    const result = remember(source.results, reader, () => {
      try {
        return reader(source.text, file);
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        const reason = error.message.replace(/\.? \(\d+:\d+\)$/, '');
        const visible = reason.replace(
          /\p{C}/gu,
          (unseen) => `U+${unseen.codePointAt(0)!.toString(16).padStart(4, '0')}`,
        );
        const problem = `This file does not parse: ${visible}.`;
        return new Diagnostic(
          this.locate(file, errorOffset(error)),
          problem,
          'Mend the syntax at this spot, and check that the file is saved as UTF-8.',
        );
      }
    });
    if (result instanceof Diagnostic) throw result;
    return result as T;
  }

  locate(file: string, offset: number): Location {
    return { file, ...this.read(file, indexLines).pointAt(offset) };
  }

  /** Drops a changed file, and says whether anything had read it. */
  forget(file: string): boolean {
    return this.#files.delete(file);
  }

  /** Whether a file has changed since it was read. */
  isStale(file: string): boolean {
    return this.#files.has(file) && this.#stamps.get(file) !== stampOf(stat(file));
  }

  #load(file: string): SourceFile | Diagnostic {
    this.onRead(file);
    const stats = stat(file);
    this.#stamps.set(file, stampOf(stats));
    if ((stats?.size ?? 0) > LIMITS.moduleBytes) {
      const problem = `This file is larger than the limit of ${LIMITS.moduleBytes / 1024 / 1024} MiB for a module.`;
      return new Diagnostic({ file }, problem, 'Split it, or import from it by hand.');
    }
    try {
      // After a byte-order mark, the lexer would lose the first export.
      return { text: readText(file), results: new Map() };
    } catch (error) {
      const problem = `This file cannot be read (${(error as NodeJS.ErrnoException).code}).`;
      return new Diagnostic({ file }, problem, 'Check that it exists and that you may read it.');
    }
  }
}
