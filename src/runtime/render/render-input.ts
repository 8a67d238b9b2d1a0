import type { Claims, Mentions } from '../../syntax/claims.ts';
import type { TreeNode } from '../../syntax/tree.ts';

/** What a render may ask about the names of its document. */
export interface RenderScope {
  claims(mentions: Mentions): Promise<Claims>;
  /** Which of these elements, which the author typed, a component would otherwise replace. */
  overridden(elements: string[]): Promise<string[]>;
  /** The whole file, for the line numbers of messages. */
  fileText?: string;
  /** The text gets no components and must stay as it is. It is read only to tell which ones it has asked for. */
  isOff?: boolean;
  /** It may be a stranger's, so its typed HTML stays as it is, unless that is screened. */
  isUntrusted?: boolean;
  /** No page is wanted, so most code blocks need not be highlighted. */
  shortensFences?: boolean;
}

export interface RenderInput {
  text: string;
  /** It may have a fence, a directive or an alert that the options list. */
  hasSyntax: boolean;
  isInspection?: boolean;
  unwrapsImages?: boolean;
  /** For a stranger's string: what is left of each piece of typed HTML, and of the tree before it is highlighted. */
  screen?: { html: (html: string) => string; tree: (nodes: TreeNode[]) => TreeNode[] };
  /** Is called only if the text turns out to need it. It gives nothing for text that we do not serve. */
  findScope: () => Promise<RenderScope | undefined>;
}

/** All that the scanner looks for, beside the syntax that the options list. */
const MAY_BE_OURS = new RegExp(
  [
    /<\/?\p{Lu}/u, // a capitalised tag
    /^import /,
    /^[ \t>]*::|>[ \t]*\[!/, // a directive or an alert of any name
    /\{\s*\/\*/, // a comment in braces
    /\{(?:frontmatter|getHeadings|['"] ['"]\})|>\s*\{\s*['"`]/, // an expression
    /<[a-z][\w-]*(?:\s[^<>\n]*)?(?:$|=\s*\{|className=)|"\s+[\w:-]+=\{/, // an element that is written as JSX
    /<(?:pre|script|style|textarea)\b[^<>]*\/>/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'mu',
);

/** Whether the scanner may find anything in a text. */
export function mayMask({ text, hasSyntax }: Pick<RenderInput, 'text' | 'hasSyntax'>): boolean {
  return hasSyntax || MAY_BE_OURS.test(text);
}
