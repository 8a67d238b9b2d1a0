import { mkdirSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { Catalog } from '../catalog/catalog.ts';
import { remember } from '../shared/maps.ts';
import { isFile, readTextOrNothing } from '../shared/paths.ts';
import { outlineDocument, type DocumentOutline } from './outline-document.ts';

const TYPES_FILE = 'types.d.ts';

/** What Astro is given to write. It points to our file, as Astro 5.0 and 5.1 would write over that. */
export const TYPES_ENTRY = { filename: 'index.d.ts', content: `/// <reference path="./${TYPES_FILE}" />\n` };

/** The generated files that tell an editor which names each document has. */
export class EditorTypes {
  readonly #folder: string;
  readonly #outlines = new Map<string, DocumentOutline>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Is told of each file that changes. */
  forget(file: string): void {
    this.#outlines.delete(file);
  }

  /** Astro refers to the file from the start, so it must exist even if the run stops early. */
  ensureFile(): void {
    if (!isFile(posix.join(this.#folder, TYPES_FILE))) this.#save(TYPES_FILE, 'export {};\n');
  }

  async write(catalog: Catalog): Promise<void> {
    // A build never comes here, and need not load this.
    const { printDeclarations, BRIDGE_FILE } = await import('./print-declarations.ts');
    const { config } = catalog;
    const documents = new Map<string, DocumentOutline>();
    for (const file of catalog.findDocuments().filter((path) => path.endsWith('.mdx'))) {
      documents.set(
        file,
        remember(this.#outlines, file, () => outlineDocument(readTextOrNothing(file), config)),
      );
    }
    const { text, map, bridge } = await printDeclarations(
      catalog,
      documents,
      posix.join(this.#folder, TYPES_FILE),
    );
    this.#save(BRIDGE_FILE, bridge);
    this.#save(`${TYPES_FILE}.map`, map);
    this.#save(TYPES_FILE, text);
  }

  /** An untouched file spares the editor a reload. */
  #save(name: string, text: string): void {
    const file = posix.join(this.#folder, name);
    if (readTextOrNothing(file) === text) return;
    mkdirSync(this.#folder, { recursive: true });
    writeFileSync(file, text);
  }
}
