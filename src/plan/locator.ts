import type { Location } from '../shared/diagnostic.ts';
import { remember } from '../shared/maps.ts';
import { isAbsolute, isFile, readText } from '../shared/paths.ts';
import { escapeRegExp, LineIndex } from '../shared/text.ts';
import { blankCode } from '../syntax/blank-code.ts';
import { isSyntaxKey, splitKey } from '../syntax/claims.ts';
import type { Use } from './facts.ts';
import { bodyStartOf, formatOf } from './skim-document.ts';

const STRING = String.raw`"[^"]*"|'[^']*'|\x60[^\x60]*\x60`;
/** Where `<Card` is only text: after a backslash, in a quoted prop, in a string in braces, and in a link's title. */
const NO_TAG = String.raw`\\.|(?=["'])(?<=\s[\w:-]+\s*=\s*|\]\(\S*\s+)(?:${STRING})|(?=["'\x60])(?<=\{[^{}<>]*)(?:${STRING})`;

/**
 * Finds a place in a document's text, once there is something to report. Positions in the tree would cost Sätteri
 * a twentieth of every build, and a `.md` entry has no tree by the time it is planned.
 */
export class Locator {
  readonly #file: string;
  readonly #uses: readonly Use[];
  readonly #text: string | undefined;
  readonly #found = new Map<string, number[]>();
  #source: { prose: string; lines: LineIndex } | undefined;

  /** `text` is searched in the place of the file's. A plan whose errors nobody will read gives an empty one. */
  constructor(file: string, uses: readonly Use[], { text }: { text?: string } = {}) {
    this.#file = file;
    this.#uses = uses;
    this.#text = text;
  }

  ofUse(use: Use): Location {
    return this.#at(this.offsetOfUse(use));
  }

  /** The third use of `<Card>` is the third `<Card` outside code, comments and strings. */
  offsetOfUse(use: Use): number | undefined {
    const { name, isTag } = use;
    const index = this.#uses.filter((other) => other.name === name && other.isTag === isTag).indexOf(use);
    const word = String.raw`${escapeRegExp(name)}(?![\p{ID_Continue}$])`;
    return this.#search(isTag ? asTag(word) : `(?<use>${asValue(word)})`)[Math.max(0, index)];
  }

  /** Every use of `Card`, or of `Card.Title`, as a tag or in an expression. */
  allOfName(name: string): Location[] {
    const word = String.raw`${escapeRegExp(name)}(?![\p{ID_Continue}$]${name.includes('.') ? '' : String.raw`|\.\p{Lu}`})`;
    const inBraces = String.raw`(?<=\{[^}]*)(?<!^import\b[^}]*)`;
    return this.allOf(
      `${NO_TAG}|(?<use><${word}${formatOf(this.#file) === 'mdx' ? `|(?=${word})${inBraces}${asValue(word)}` : ''})`,
    );
  }

  /** One of the uses of a tag such as `Card.Title`, or of a key such as `directive:tip`, counted from 0. */
  ofTag(tag: string, index: number): Location {
    if (!isSyntaxKey(tag)) {
      return this.#at(this.#search(asTag(`${escapeRegExp(tag)}(?![\\p{ID_Continue}$.])`))[index]);
    }
    const [kind, name] = splitKey(tag);
    const word = name === '*' ? '' : escapeRegExp(name);
    const pattern = {
      directive: String.raw`(?<![\w:]):+ *${word}(?![\w-])`,
      alert: String.raw`\[!${anyCase(word)}`,
      fence: undefined,
    }[kind];
    return this.#at(pattern === undefined ? undefined : this.#search(`(?<use>${pattern})`)[index]);
  }

  ofText(text: string): Location {
    return this.#at(this.#search(`(?<use>${escapeRegExp(text)})`)[0]);
  }

  /** Where the group `use` of a pattern matches, outside code and comments. */
  allOf(pattern: string): Location[] {
    return this.#search(pattern).map((offset) => this.#at(offset));
  }

  /** A tag that a plugin added is not in the text, and has no offset. */
  #at(offset: number | undefined): Location {
    return { file: this.#file, ...(offset !== undefined && this.#source!.lines.pointAt(offset)) };
  }

  #search(pattern: string): number[] {
    const file = this.#file;
    if (!this.#source) {
      const text = this.#text ?? (isAbsolute(file) && isFile(file) ? readText(file) : '');
      this.#source = {
        prose: blankCode(text, bodyStartOf(text), formatOf(file)),
        lines: new LineIndex(text),
      };
    }
    const { prose } = this.#source;
    return remember(this.#found, pattern, () =>
      [...prose.matchAll(new RegExp(pattern, 'gmu'))]
        .filter(({ groups }) => groups!.use)
        .map(({ index }) => index),
    );
  }
}

function asTag(word: string): string {
  return `${NO_TAG}|(?<use><${word})`;
}

function asValue(word: string): string {
  return String.raw`(?=${word})(?<![\p{ID_Continue}$<]|</)(?<=\{[^}]*|^export\b.*)${word}`;
}

function anyCase(word: string): string {
  return word.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}
