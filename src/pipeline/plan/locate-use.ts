import { readFileSync } from 'node:fs';
import type { Location } from '../../shared/fault.ts';
import { remember } from '../../shared/maps.ts';
import { isAbsolute, isFile } from '../../shared/paths.ts';
import { escapeRegExp, LineIndex } from '../../shared/text.ts';
import { blankCode } from '../../syntax/blank-code.ts';
import type { Use } from '../analyze/analyze.ts';
import { bodyStartOf, formatOf } from '../skim-document.ts';

/**
 * Finds a place in a document's text, once there is something to report. Positions in the tree would cost Sätteri
 * a twentieth of every build, and a `.md` entry has no tree by the time it is planned.
 */
export class Locator {
  readonly #file: string;
  readonly #uses: readonly Use[];
  readonly #found = new Map<string, number[]>();
  #source: { prose: string; lines: LineIndex } | undefined;

  /** A plan whose faults nobody will read is spared the search. */
  constructor(file: string, uses: readonly Use[], { searches = true } = {}) {
    if (!searches) this.#source = { prose: '', lines: new LineIndex('') };
    this.#file = file;
    this.#uses = uses;
  }

  /** The third use of `<Card>` is the third `<Card` outside code and comments. */
  ofUse(use: Use): Location {
    const { name, isTag } = use;
    const index = this.#uses.filter((other) => other.name === name && other.isTag === isTag).indexOf(use);
    const word = String.raw`${escapeRegExp(name)}(?![\p{ID_Continue}$])`;
    const inCode = String.raw`(?=${word})(?<![\p{ID_Continue}$<]|</)(?<=\{[^}]*|^export\b.*)`;
    return this.#find(isTag ? `<${word}` : inCode + word, Math.max(0, index));
  }

  ofText(text: string): Location {
    return this.#find(escapeRegExp(text), 0);
  }

  #find(pattern: string, index: number): Location {
    const file = this.#file;
    if (!this.#source) {
      const text = isAbsolute(file) && isFile(file) ? readFileSync(file, 'utf8').replace(/^\uFEFF/, '') : '';
      this.#source = {
        prose: blankCode(text, bodyStartOf(text), formatOf(file)),
        lines: new LineIndex(text),
      };
    }
    const { prose, lines } = this.#source;
    const offsets = remember(this.#found, pattern, () =>
      Array.from(prose.matchAll(new RegExp(pattern, 'gmu')), (match) => match.index),
    );
    // A tag that a plugin added is not in the text.
    return offsets[index] === undefined ? { file } : { file, ...lines.pointAt(offsets[index]) };
  }
}
