import { append } from '../../shared/maps.ts';
import type { Claims } from '../claims.ts';
import type { Props } from '../tag-node.ts';
import { matchAt, readTagAttributes } from './attributes.ts';
import type { Findings, Piece } from './findings.ts';
import { expressionProp, setDirective } from './problems.ts';

/** A tag of any name, in a `.md` file. */
export interface Tag {
  name: string;
  role: Piece['role'];
  props: Props;
  expressions: string[];
  length: number;
}

export const TAG_START = /<(\/?)([\p{L}_][\p{L}\p{N}_.-]*)/uy;
export const VOID = /^(?:area|br|embed|hr|img|input|link|meta|source|track|wbr)$/;

export function readTag(text: string, start: number): Tag | undefined {
  const [opening, slash, name] = matchAt(TAG_START, text, start) ?? [];
  if (!opening || !name) return undefined;
  const { props, end, expressions } = readTagAttributes(text, start + opening.length);
  const close = matchAt(/\s*(\/?)>/y, text, end);
  if (!close) return undefined;
  const role = slash ? 'close' : close[1] || VOID.test(name) ? 'whole' : 'open';
  return { name, role, props, expressions, length: end + close[0].length - start };
}

interface OpenTag {
  name: string;
  /** Left out if the tag is not ours. */
  piece?: Piece;
}

/** Is shown every tag in turn, and takes the components and the elements that fill their named slots. */
export class TagPicker {
  readonly #known: Claims['tags'];
  readonly #findings: Findings;
  readonly #openByName = new Map<string, OpenTag[]>();
  /** The open tags that a `slot` attribute could refer to: ours, and custom elements. */
  readonly #parents: OpenTag[] = [];
  readonly #closed = new Set<Piece>();
  /** Opening tags that follow a word at once, as in `Array<Item>`. */
  readonly #glued = new Set<Piece>();

  constructor(known: Claims['tags'], findings: Findings) {
    this.#known = known;
    this.#findings = findings;
  }

  isKnown(name: string): boolean {
    return this.#known.has(rootOf(name));
  }

  isClosed(opener: Piece): boolean {
    return this.#closed.has(opener);
  }

  /** The piece that `</name>` would close now. */
  openerOf(name: string): Piece | undefined {
    return this.#openByName.get(name)?.at(-1)?.piece;
  }

  wouldTake({ name, role, props }: Tag): boolean {
    if (this.isKnown(name)) return true;
    if (role === 'close') return this.openerOf(name) !== undefined;
    const parent = this.#parents.at(-1);
    const mayFillSlot = props.has('slot') && (name === 'Fragment' || /^[a-z]/.test(name));
    return mayFillSlot && parent !== undefined && this.isKnown(parent.name);
  }

  /** Gives the tag's piece if it is ours. */
  add(tag: Tag, start: number, isGlued = false): Piece | undefined {
    const { name, role } = tag;
    const piece = this.wouldTake(tag) ? this.#take(tag, start) : undefined;
    if (role === 'open') {
      const open = { name, piece };
      append(this.#openByName, name, open);
      if (piece && isGlued) this.#glued.add(piece);
      else if (piece || name.includes('-')) this.#parents.push(open);
    } else if (role === 'close') {
      const open = this.#openByName.get(name)?.pop();
      if (open?.piece) this.#closed.add(open.piece);
      const index = open && (open.piece || name.includes('-')) ? this.#parents.lastIndexOf(open) : -1;
      if (index !== -1) this.#parents.splice(index, 1);
    }
    return piece;
  }

  /** Whether a piece turned out to be the `<Item>` of `Array<Item>`, which nothing closes. */
  isTypeArgument(piece: Piece): boolean {
    return this.#glued.has(piece) && !this.#closed.has(piece);
  }

  #take({ name, role, props, expressions, length }: Tag, start: number): Piece {
    const owner = this.isKnown(name)
      ? name
      : (this.#parents.findLast((open) => this.isKnown(open.name))?.name ?? '');
    const isLenient = this.#known.get(rootOf(owner)) === 'lenient';
    const piece: Piece = {
      start,
      end: start + length,
      kind: 'tag',
      role,
      name,
      props,
      isBlock: false,
      isLenient,
    };
    this.#findings.pieces.push(piece);
    this.#findings.problems.push(...expressions.map((attribute) => expressionProp(start, name, attribute)));
    for (const prop of ['set:html', 'set:text']) {
      if (props.has(prop)) this.#findings.problems.push(setDirective(start, name, prop));
    }
    return piece;
  }
}

/** `Card` for `Card.Title`. */
function rootOf(name: string): string {
  return name.split('.', 1)[0]!;
}
