import { posix } from 'node:path';
import { addMapping, GenMapping, toEncodedMap } from '@jridgewell/gen-mapping';
import type { Location } from '../shared/diagnostic.ts';
import { remember } from '../shared/maps.ts';
import { relativePath } from '../shared/paths.ts';

/** A declaration file and its map, which sends "go to definition" on to each component. */
export class DeclarationText {
  readonly #file: string;
  readonly #lines: string[] = [];
  readonly #map: GenMapping;
  readonly #ways = new Map<string, string>();

  constructor(file: string) {
    this.#file = file;
    this.#map = new GenMapping({ file: posix.basename(file) });
  }

  add(text: string): void {
    this.#lines.push(...text.split('\n'));
  }

  /** Adds the line `before + name + after`, with `name` mapped to its definition. */
  declare(before: string, name: string, after: string, definition: Location | undefined): void {
    const line = this.#lines.push(before + name + after);
    // A name with no mapping of its own would borrow its neighbour's, so it is mapped to itself.
    const {
      file,
      line: toLine = 1,
      column = 1,
    } = definition ?? { file: this.#file, line, column: before.length + 1 };
    const folder = posix.dirname(file);
    const way = remember(this.#ways, folder, () => relativePath(posix.dirname(this.#file), folder) || '.');
    const source = way + file.slice(folder.length);
    const original = { line: toLine, column: column - 1 };
    addMapping(this.#map, { generated: { line, column: before.length }, source, original });
    addMapping(this.#map, { generated: { line, column: before.length + name.length }, source, original });
  }

  text(): string {
    return `${this.#lines.join('\n')}\n//# sourceMappingURL=${posix.basename(this.#file)}.map\n`;
  }

  map(): string {
    return JSON.stringify({ ...toEncodedMap(this.#map), sourcesContent: undefined });
  }
}
