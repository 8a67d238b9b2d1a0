import { LIMITS } from '../../shared/limits.ts';
import type { Claims } from '../claims.ts';
import { Masks } from '../masks.ts';
import type { Piece, TextProblem } from '../scan/findings.ts';
import { PROBLEMS, unpairedTag } from '../scan/problems.ts';
import { BREAKS_PROP, type Breaks } from '../tag-node.ts';
import type { Reparse, TreeNode } from '../tree.ts';
import { buildTag } from './build-tag.ts';
import { flattenDeepTags } from './deep-tags.ts';
import { isOpener, isToken, type Token } from './tokens.ts';

/** Makes a tag of each token and its partner. `isPhrasing` says that they stand in a line of text, and not among blocks. */
export class TokenPairs {
  readonly diagnostics: TextProblem[] = [];
  readonly #masks: Masks;
  readonly #claims: Claims;
  readonly #reparse: Reparse;

  constructor(masks: Masks, claims: Claims, reparse: Reparse) {
    this.#masks = masks;
    this.#claims = claims;
    this.#reparse = reparse;
  }

  /** Pairs the tokens among the children of one parent. Only those of tags may be left over. */
  pair(items: TreeNode[], isPhrasing: boolean): TreeNode[] {
    if (!items.some(isToken)) return items;
    const done: TreeNode[] = [];
    /** The indexes in `done` of the tokens that open something. */
    const openers: number[] = [];
    let deepest = 0;
    for (const item of items) {
      if (!isToken(item)) {
        done.push(item);
        continue;
      }
      const { kind, role, isBlock } = item.piece;
      if (kind === 'comment') continue;
      if (isPhrasing && isBlock && kind !== 'tag') {
        // The parser has put a line such as `:::tip` inside a paragraph after all.
        done.push(this.#asProse(item, true));
      } else if (role === 'whole') {
        done.push(this.toTag(item, [], isPhrasing));
      } else if (role === 'open') {
        deepest = Math.max(deepest, openers.push(done.length));
        done.push(item);
      } else {
        const depth = openers.findLastIndex((at) => opens((done[at] as Token).piece, item.piece));
        done.push(
          depth === -1 ? item : this.#close(done.splice(openers.splice(depth)[0]!), item, isPhrasing),
        );
      }
    }
    const settled = this.#settle(done, isPhrasing);
    // Lists and quotes add to the depth too. Walking them costs time, so it is done only if the tags alone are deep.
    const deep = deepest > LIMITS.nesting / 4 ? flattenDeepTags(settled) : undefined;
    if (deep) this.diagnostics.push({ offset: deep.start, ...PROBLEMS.tooDeep });
    return settled;
  }

  toTag({ piece, label = [], position, breaks }: Token, children: TreeNode[], isPhrasing: boolean): TreeNode {
    const hasBreaks = breaks?.some((count) => count !== null);
    const whole = hasBreaks ? { ...piece, props: new Map([...piece.props, [BREAKS_PROP, breaks]]) } : piece;
    const context = { claims: this.#claims, format: this.#masks.format, reparse: this.#reparse };
    const tag = buildTag(whole, { label, children }, context);
    tag.position = position;
    if (isPhrasing) tag.type = 'mdxJsxTextElement';
    return tag;
  }

  /** For nodes whose tokens can find no partner any more. Each is reported, and stays raw HTML. */
  withoutTokens(nodes: TreeNode[]): TreeNode[] {
    return nodes.map((node) => {
      if (!isToken(node)) return node;
      const { piece, position } = node;
      const severity = piece.isLenient ? 'warning' : 'error';
      this.diagnostics.push({ offset: piece.start, ...unpairedTag(piece), severity });
      return { type: 'html', value: this.#masks.textOf(piece), position };
    });
  }

  /** `nodes` are the opener and all that has come after it. */
  #close(nodes: TreeNode[], closer: Token, isPhrasing: boolean): TreeNode {
    const opener = nodes[0] as Token;
    const position = opener.position && { ...opener.position, end: (closer.position ?? opener.position).end };
    const breaks: Breaks = [opener.breaks?.[0] ?? null, closer.breaks?.[1] ?? null];
    const children = this.withoutTokens(this.#settle(nodes.slice(1), isPhrasing));
    return this.toTag({ ...opener, position, breaks }, children, isPhrasing);
  }

  /** A container that is never closed runs to the end of its parent. Any other half of a directive is prose. */
  #settle(nodes: TreeNode[], isPhrasing: boolean): TreeNode[] {
    if (!nodes.some(isToken)) return nodes;
    const reversed: TreeNode[] = [];
    for (const node of nodes.toReversed()) {
      if (!isToken(node) || node.piece.kind === 'tag') reversed.push(node);
      else if (!isOpener(node, 'container')) reversed.push(this.#asProse(node, isPhrasing));
      else reversed.push(this.toTag(node, this.withoutTokens(reversed.splice(0).reverse()), false));
    }
    return reversed.reverse();
  }

  #asProse({ piece, label = [], position }: Token, isPhrasing: boolean): TreeNode {
    const text = { type: 'text', value: this.#masks.textOf(piece), position };
    return isPhrasing ? text : { type: 'paragraph', children: [text, ...label], position };
  }
}

function opens(piece: Piece, closer: Piece): boolean {
  if (closer.kind !== 'tag') return piece === closer.opener;
  return piece.kind === 'tag' && piece.role === 'open' && piece.name === closer.name;
}
