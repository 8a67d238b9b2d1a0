import { VOID_ELEMENT } from '../../shared/html.ts';
import { rootOf } from '../../shared/identifiers.ts';
import { append } from '../../shared/maps.ts';
import { isOurKey } from '../../shared/prop-lookups.ts';
import type { Claims } from '../claims.ts';
import type { Props } from '../tag-node.ts';
import { readTagAttributes } from './attributes.ts';
import type { Findings, Piece } from './findings.ts';
import { PROBLEMS } from './problems.ts';
import { matchAt, mayReadAhead } from './reading-budget.ts';

/** A tag of any name, in a `.md` file. */
export interface Tag {
  name: string;
  role: Piece['role'];
  props: Props;
  /** The props that only MDX could run. */
  expressions: string[];
  hasBraces: boolean;
  length: number;
}

export const TAG_START = /<(\/?)([\p{L}_][\p{L}\p{N}_.-]*)/uy;

export function readTag(text: string, start: number, frontmatter?: object): Tag | undefined {
  const [opening, slash, name] = matchAt(TAG_START, text, start) ?? [];
  if (!opening || !name || !mayReadAhead()) return undefined;
  const { end, ...attributes } = readTagAttributes(
    text,
    start + opening.length,
    /^[a-z]/.test(name),
    frontmatter,
  );
  const close = matchAt(/\s*(\/?)>/y, text, end);
  if (!close) return undefined;
  for (const prop of attributes.props.keys()) if (isOurKey(prop)) attributes.props.delete(prop);
  const role = slash ? 'close' : close[1] || VOID_ELEMENT.test(name) ? 'whole' : 'open';
  return { name, role, ...attributes, length: end + close[0].length - start };
}

interface OpenTag {
  name: string;
  start: number;
  /** Left out if the tag is not ours. */
  piece?: Piece;
}

/** Elements that hold blocks, and whose end tag cannot be left out. */
const HOLDS_BLOCKS =
  'article aside center details div figure footer header main nav ol section table ul'.split(' ');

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

  /** Gives the innermost directive or alert around the text that is being read, if it becomes a component. */
  readonly #findDirective: () => Piece | undefined;

  constructor(known: Claims['tags'], findings: Findings, findDirective: () => Piece | undefined) {
    this.#known = known;
    this.#findings = findings;
    this.#findDirective = findDirective;
  }

  /** Whether an element such as `<div>` is open. */
  get isInHtml(): boolean {
    return HOLDS_BLOCKS.some((name) => this.#openByName.get(name)?.length);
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
    return /^[a-z]/.test(name) && this.#fillsSlot(props);
  }

  #fillsSlot(props: Props): boolean {
    if (!props.has('slot')) return false;
    const [parent, directive] = [this.#parents.at(-1), this.#findDirective()];
    return parent && parent.start > (directive?.start ?? -1)
      ? this.isKnown(parent.name)
      : directive !== undefined;
  }

  /** Gives the tag's piece if it is ours. */
  add(tag: Tag, start: number, isGlued = false): Piece | undefined {
    const { name, role } = tag;
    const piece = this.wouldTake(tag) ? this.#take(tag, start) : undefined;
    if (role === 'open') {
      const open = { name, start, piece };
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
    const isLenient = this.#known.get(rootOf(owner)) !== 'strict';
    const piece: Piece = {
      start,
      end: start + length,
      kind: 'tag',
      role,
      name,
      props,
      isBlock: false,
      isLenient,
      fillsSlot: this.#fillsSlot(props),
    };
    this.#findings.pieces.push(piece);
    this.#findings.diagnostics.push(
      ...expressions.map((attribute) => ({ offset: start, ...PROBLEMS.expressionProp(name, attribute) })),
    );
    return piece;
  }
}
